"""Trains each of the thesis's alternatives for the same processor time, and scores them alike."""

import contextlib
import sys
from dataclasses import replace
from pathlib import Path

from neume_training.common import BadInputError
from neume_training.sequence.recipe import Recipe
from neume_training.sequence.train import Budget, train
from neume_training.sequence.validate import validate

BASE = Recipe("piano", front="linear", warm_up=30, width=64, batch=8)
VARIANTS = {
    "base": BASE,
    "lstm": replace(BASE, core="lstm"),
    "convolutional": replace(BASE, front="convolutional"),
    "atrous": replace(BASE, front="atrous"),
    "notes-front": replace(BASE, front="notes"),
    "cfp": replace(BASE, feature="cfp"),
    "cqt-chroma": replace(BASE, feature="cqt-chroma"),
    "fewest-held": replace(BASE, segmentation="fewest-held"),
    "spec-augment": replace(BASE, spec_augment=True),
    "smoothing": replace(BASE, smoothing=0.1),
    "no-warm-up": replace(BASE, warm_up=0),
    "softmax": replace(BASE, output="softmax"),
}
"""Each differs from the base in one choice."""


def compare(data: Path, test: Path, runs: Path, budget: Budget, notes_model: Path, names: list[str]) -> None:
    """Prints each variant's name, the steps that it had time for, and its frame F on `test`."""
    if unknown := sorted(set(names) - set(VARIANTS)):
        raise BadInputError(f"no variant {unknown[0]}; choose from {', '.join(VARIANTS)}")
    if used := [name for name in names or VARIANTS if (runs / name).exists()]:
        raise BadInputError(f"{runs / used[0]} exists, and would have a head start; choose another --runs")
    for name in names or VARIANTS:
        with contextlib.redirect_stdout(sys.stderr):
            steps = train(VARIANTS[name], [data], runs / name, budget, notes_model)
        print(f"{name}\t{steps}\t{validate(runs / name, [test]):.3f}", flush=True)
