"""Scores a graph's onset peaks on labelled features, to compare runs on held-out instruments."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from neume_training.common import LOWEST_PITCH, Array, BadInputError
from neume_training.labels import ONSET, PITCH
from neume_training.learn.data import load
from neume_training.learn.recipes import Recipe
from neume_training.learn.runtime import one_thread_session

THRESHOLD = 0.35
WINDOW_SECONDS = 0.05


def peaks(curve: Array, threshold: float) -> Array:
    """Positions, in frames, of the local maxima above the threshold, each read as the apex of a triangle."""
    padded = np.pad(curve, 1)
    before, at, after = padded[:-2], padded[1:-1], padded[2:]
    found = np.flatnonzero((at > threshold) & (at > before) & (at >= after))
    return np.asarray(found + (after - before)[found] / (2 * (at - np.minimum(before, after))[found]))


def matches(reference: Array, estimate: Array, window: float = WINDOW_SECONDS) -> int:
    """The size of the largest one-to-one matching of two sorted lists of times."""
    count = index = 0
    for time in reference:
        while index < len(estimate) and estimate[index] < time - window:
            index += 1
        if index < len(estimate) and estimate[index] <= time + window:
            count, index = count + 1, index + 1
    return count


def validate(recipe: Recipe, pitched: bool, model: Path, folders: list[Path]) -> dict[str, float]:
    """F for each kind of scene, pooled. With `pitched`, a match needs the right pitch too."""
    session = one_thread_session(model / "model.onnx" if model.is_dir() else model)
    output = "onset" if pitched else recipe.onsets_output
    hits: dict[str, int] = defaultdict(int)
    events: dict[str, int] = defaultdict(int)
    for passage in load(recipe, folders):
        first = max(0, passage.start - recipe.context) // 2 * 2
        curves = session.run([output], {recipe.feature: passage.features[None, first : passage.end]})[0][0]
        truths, steps = [passage.labels.onsets], 1 if pitched else curves.size // len(curves)
        if pitched:
            if (notes := passage.labels.notes) is None:
                raise BadInputError("a notes model is validated on NAME.notes.csv, which a recording lacks")
            truths = [notes[notes[:, PITCH] - LOWEST_PITCH == key, ONSET] for key in range(curves.shape[1])]
        start, end = (frame / recipe.frame_rate - WINDOW_SECONDS for frame in (passage.start, passage.end))
        for truth, curve in zip(truths, curves.reshape(steps * len(curves), -1).T, strict=True):
            found = (first + peaks(curve, THRESHOLD) / steps) / recipe.frame_rate
            reference, estimate = (times[(times >= start) & (times < end)] for times in (truth, found))
            hits[passage.kind] += 2 * matches(reference, estimate)
            events[passage.kind] += len(reference) + len(estimate)
    return {kind: hits[kind] / count for kind, count in sorted(events.items()) if count}
