"""The comparison of the study on Irish flute music, leaving out one player at a time. It saves no weights.

It departs in taking cepstra from the bands of `mel-stack`, whose windows are 23, 46 and 93 ms and
not 20, 30 and 40; in pre-training on synthesised tunes and not on MusicNet; in the package's
optimiser; and in giving one network both tasks.
"""

import copy
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from scipy import fft, signal, stats
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array, BadInputError, Random
from neume_training.expression.fitting import fit
from neume_training.expression.tables import columns, labelled
from neume_training.learn.recipes import RECIPES
from neume_training.learn.train import Plan

FEATURES = ("window", "delta")
MEASURES = ("onset AUROC", "onset frame F", "segment F")
_RECIPE = RECIPES["cnn"]
_CEPSTRA, _CROP, _BATCH = 20, 100, 8
_OTHER, _NOTE, _ORNAMENT = range(3)


@dataclass(frozen=True)
class _Tune:
    player: str
    cepstra: Array
    onsets: Array
    classes: Array


class StudyNetwork(nn.Module):
    """The study's layers over 21 frames of 20 coefficients, applied to all frames at once."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            *(nn.Conv2d(3, 10, (5, 3), padding=(2, 0)), nn.ReLU(), nn.MaxPool2d((1, 3))),
            *(nn.Conv2d(10, 20, (3, 3), padding=(1, 0)), nn.ReLU(), nn.MaxPool2d((1, 2)), nn.Dropout(0.3)),
            *(nn.Conv2d(20, 256, (15, 2), padding=(7, 0)), nn.ReLU()),
        )
        self.head = nn.Conv2d(256, 4, 1)

    def forward(self, cepstra: Tensor) -> Tensor:
        """The logit of an onset, then those of the three classes."""
        return self.head(self.layers(cepstra))[..., 0]


def _cepstra(mel: Array, feature: str) -> Array:
    """Three windows, or the shortest with its first and second derivatives; standardised for each tune."""
    planes = fft.dct(mel.reshape(len(mel), 3, -1).astype(float), norm="ortho")[..., :_CEPSTRA].transpose(1, 0, 2)
    if feature == "delta":
        planes = np.stack([planes[0], *(signal.savgol_filter(planes[0], 9, n, deriv=n, axis=0) for n in (1, 2))])
    return np.asarray((planes - planes.mean(1, keepdims=True)) / (planes.std(1, keepdims=True) + 1e-6), np.float32)


def _tunes(folder: Path, feature: str) -> list[_Tune]:
    tunes = []
    for mel, path in labelled([folder], _RECIPE.feature, ".segments.csv"):
        if len(mel) <= _CROP:
            raise BadInputError(f"{path}: the recording is under a second long")
        table = columns(path, ["onset", "offset"], ["type"])
        onsets, classes = np.zeros(len(mel), np.float32), np.zeros(len(mel), int)
        for onset, offset, kind in zip(table["onset"], table["offset"], table["type"], strict=True):
            first, end = int(onset * _RECIPE.frame_rate), int(offset * _RECIPE.frame_rate)
            ornament = any(word in kind for word in ("cut", "strike", "shake", "roll", "crann"))
            onsets[first : first + 2] = 1
            classes[first:end] = _ORNAMENT if ornament else _NOTE if kind == "note" else _OTHER
        tunes.append(_Tune(path.name.partition("_")[0], _cepstra(mel, feature), onsets, classes))
    return tunes


def _trained(start: StudyNetwork, tunes: list[_Tune], plan: Plan) -> StudyNetwork:
    network = copy.deepcopy(start)

    def loss_of(random: Random) -> Tensor:
        crops = []
        for tune in (tunes[index] for index in random.integers(len(tunes), size=_BATCH)):
            span = slice(first := int(random.integers(len(tune.onsets) - _CROP)), first + _CROP)
            crops.append((tune.cepstra[:, span], tune.onsets[span], tune.classes[span]))
        cepstra, onsets, classes = (torch.from_numpy(np.stack(each)) for each in zip(*crops, strict=True))
        logits = network(cepstra)
        onset_loss = functional.binary_cross_entropy_with_logits(logits[:, 0], onsets)
        return onset_loss + functional.cross_entropy(logits[:, 1:], classes)

    fit(network, loss_of, plan)
    return network


def _f(truth: Array, guess: Array) -> float:
    return float(2 * np.sum(truth & guess) / max(1, truth.sum() + guess.sum()))


def _measures(network: StudyNetwork, training: list[_Tune], tests: list[_Tune]) -> list[float]:
    """The onset threshold has the highest Youden index on the training tunes."""

    def outputs(tunes: list[_Tune]) -> tuple[Array, Array]:
        with torch.no_grad():
            logits = torch.cat([network(torch.from_numpy(tune.cepstra[None]))[0] for tune in tunes], 1)
        return logits.numpy(), np.concatenate([tune.onsets for tune in tunes]) > 0

    known, truth = outputs(training)
    order = np.argsort(-known[0])
    youden = np.cumsum(truth[order]) / truth.sum() - np.cumsum(~truth[order]) / (~truth).sum()
    threshold = known[0, order[youden.argmax()]]
    logits, truth = outputs(tests)
    auroc = (stats.rankdata(logits[0])[truth].mean() - (truth.sum() + 1) / 2) / (~truth).sum()
    classes, guess = np.concatenate([tune.classes for tune in tests]), logits[1:].argmax(0)
    segment_f = sum(np.mean(classes == k) * _f(classes == k, guess == k) for k in (_OTHER, _NOTE, _ORNAMENT))
    return [float(auroc), _f(truth, logits[0] >= threshold), float(segment_f)]


def compare(folder: Path, synthesised: Path, plan: Plan) -> list[tuple[str, str, float, float, float]]:
    """(feature, start, each of MEASURES), as means over players. A file's player is its name up to a `_`."""
    results = []
    for feature in FEATURES:
        tunes = _tunes(folder, feature)
        if len(players := sorted({tune.player for tune in tunes})) < 2:
            raise BadInputError(f"{folder}: needs two players or more, in files named PLAYER_TUNE")
        torch.manual_seed(plan.seed)
        fresh = StudyNetwork().to(memory_format=torch.channels_last)
        pretrained = _trained(fresh, _tunes(synthesised, feature), Plan(3 * plan.steps, plan.rate, plan.seed))
        for name, start in (("scratch", fresh), ("fine-tuned", pretrained)):
            scores = []
            for player in players:
                training = [tune for tune in tunes if tune.player != player]
                tests = [tune for tune in tunes if tune.player == player]
                scores.append(_measures(_trained(start, training, plan), training, tests))
            auroc, onset_f, segment_f = np.mean(scores, axis=0)
            results.append((feature, name, auroc, onset_f, segment_f))
    return results
