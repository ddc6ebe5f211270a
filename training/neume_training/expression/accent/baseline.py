"""The study's accent detector: Schlüter and Böck's network, with each of three layouts of labels.

It departs in reading `mel-stack` (to 8 kHz, windows of 23 to 93 ms), in rectified hidden units, in
the package's optimiser, and in choosing thresholds on the validation fold. The study could not
score its multiclass layout; here an onset is one less the share of the class "no onset".
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array, BadInputError, Random
from neume_training.expression.accent.generator import FOLDS
from neume_training.expression.fitting import fit
from neume_training.expression.tables import labelled
from neume_training.labels import read_onsets
from neume_training.learn.networks import SchlueterBoeckNetwork
from neume_training.learn.recipes import RECIPES
from neume_training.learn.train import Plan
from neume_training.learn.validate import matches, peaks

LAYOUTS = ("multiclass", "multilabel-1", "multilabel-2")
"""Classes none, plain and accent; labels onset and accent; labels plain and accent."""
_RECIPE = RECIPES["cnn"]
_CROP, _BATCH = 100, 8
_THRESHOLDS = np.arange(0.05, 0.9, 0.05)


@dataclass(frozen=True)
class _Snippet:
    """`times` are those of onsets and of accents; `classes` has 0, 1 or 2 for each frame."""

    features: Array
    times: tuple[Array, Array]
    classes: Array


class Baseline(SchlueterBoeckNetwork):
    def __init__(self, layout: str) -> None:
        super().__init__()
        self.layout = layout
        self.head = nn.Conv2d(self.head.in_channels, 3 if layout == "multiclass" else 2, 1)

    def loss(self, features: Tensor, classes: Tensor) -> Tensor:
        logits = self(features)
        if self.layout == "multiclass":
            return functional.cross_entropy(logits, classes)
        first = classes > 0 if self.layout == "multilabel-1" else classes == 1
        return functional.binary_cross_entropy_with_logits(logits, torch.stack([first, classes == 2], 1).float())

    def curves(self, features: Array) -> Array:
        """How likely an onset is in each frame, and an accent."""
        with torch.no_grad():
            logits = self(torch.tensor(features[None]).float())[0]
        shares = logits.softmax(0)[1:] if self.layout == "multiclass" else logits.sigmoid()
        onset = shares[0] if self.layout == "multilabel-1" else shares.sum(0)
        return np.stack([np.convolve(curve.numpy(), (0.25, 0.5, 0.25), "same") for curve in (onset, shares[1])])


def _snippets(folder: Path) -> dict[str, _Snippet]:
    snippets = {}
    for features, path in labelled([folder], _RECIPE.feature, ".onsets"):
        times, classes = (read_onsets(path), read_onsets(path.with_suffix(".accents"))), np.zeros(len(features), int)
        for label, each in enumerate(times, 1):
            for frame in np.round(each * _RECIPE.frame_rate).astype(int):
                classes[max(0, frame - 1) : frame + 2] = label
        snippets[path.stem] = _Snippet(features, times, classes)
    return snippets


def _f_measures(network: Baseline, snippets: list[_Snippet]) -> Array:
    """Pooled F of onsets and of accents, at each threshold."""
    hits, events = np.zeros((2, 2, len(_THRESHOLDS)))
    for snippet in snippets:
        for kind, curve in enumerate(network.curves(snippet.features)):
            for index, threshold in enumerate(_THRESHOLDS):
                found = peaks(curve, threshold) / _RECIPE.frame_rate
                hits[kind, index] += 2 * matches(snippet.times[kind], found)
                events[kind, index] += len(snippet.times[kind]) + len(found)
    return np.asarray(hits / np.maximum(events, 1))


def _trained(layout: str, snippets: list[_Snippet], plan: Plan) -> Baseline:
    torch.manual_seed(plan.seed)
    network = Baseline(layout)
    network.to(memory_format=torch.channels_last)

    def loss_of(random: Random) -> Tensor:
        chosen = [snippets[index] for index in random.integers(len(snippets), size=_BATCH)]
        spans = [slice(first := int(random.integers(len(s.features) - _CROP)), first + _CROP) for s in chosen]
        features = np.stack([s.features[span] for s, span in zip(chosen, spans, strict=True)])
        classes = np.stack([s.classes[span] for s, span in zip(chosen, spans, strict=True)])
        return network.loss(torch.from_numpy(features).float(), torch.from_numpy(classes))

    fit(network, loss_of, plan)
    return network


def cross_validate(folder: Path, tests: list[Path], folds: int, plan: Plan) -> list[tuple[str, str, float, float]]:
    """(layout, test set, onset F, accent F), as means over the first `folds` turns of the eight."""
    snippets, others = _snippets(folder), {str(test): list(_snippets(test).values()) for test in tests}
    names = [(folder / "splits" / f"{FOLDS}-fold_{i}.fold").read_text(encoding="utf-8").split() for i in range(FOLDS)]
    split = [[snippets[name] for name in fold if name in snippets] for fold in names]
    if not all(split):
        raise BadInputError(f"{folder}: a fold has no snippet with features; generate from more scores")
    results = []
    for layout in LAYOUTS:
        scores: dict[str, list[Array]] = {}
        for turn in range(folds):
            test, validation, *rest = split[turn:] + split[:turn]
            network = _trained(layout, [snippet for fold in rest for snippet in fold], plan)
            best = _f_measures(network, validation).argmax(1)
            for name, each in {"test fold": test, **others}.items():
                scores.setdefault(name, []).append(_f_measures(network, each)[(0, 1), best])
        for name, turns in scores.items():
            onset_f, accent_f = np.mean(turns, axis=0)
            results.append((layout, name, onset_f, accent_f))
    return results
