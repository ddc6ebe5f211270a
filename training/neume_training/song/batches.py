"""Labelled recordings, and the transposed, stretched and equalised crops that training draws from them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from neume_training.common import Array, Random, pick
from neume_training.learn.data import equalised, feature_files, transposed
from neume_training.learn.recipes import RECIPES
from neume_training.song.labels import UNKNOWN, Labels, read_labels
from neume_training.song.layout import FRAME_RATE, THIRDS
from neume_training.song.targets import targets_of, unknown_targets

CROP, BATCH = 352, 4
_SPECTRA = RECIPES["notes"]
"""The notes model reads the same features."""


@dataclass(frozen=True)
class Recording:
    features: Array
    labels: Labels


def load(folders: list[Path]) -> list[Recording]:
    return [Recording(features, read_labels(stem)) for stem, features in feature_files(_SPECTRA, folders)]


def _crop(random: Random, recording: Recording) -> tuple[Array, dict[str, Array]]:
    features, stretch = recording.features, pick(random, [1.0, random.uniform(0.82, 1.1)])
    spare = len(features) - 1 - (CROP - 1) * stretch
    at = int(random.integers(max(1, int(spare) + 1))) - 30 * (random.random() < 0.1) + stretch * np.arange(CROP)
    inside = (at >= 0) & (at <= len(features) - 1)
    bins = THIRDS * int(random.integers(-1, 3)) + pick(random, [0, -1, 1], [12, 1, 1])
    crop = transposed(features[at.round().astype(int).clip(0, len(features) - 1)], bins)
    targets = unknown_targets(CROP)
    for name, known in targets_of(recording.labels, at / FRAME_RATE, bins / THIRDS).items():
        targets[name][:] = known
        targets[name][~inside[:: CROP // len(known)]] = UNKNOWN
    return equalised(random, _SPECTRA, crop * inside[:, None]), targets


class Batches:
    """A batch depends only on the seed and its step, so a resumed run sees what it would have seen."""

    def __init__(self, recordings: list[Recording], seed: int) -> None:
        self._recordings, self._seed = recordings, seed
        self._edges = np.cumsum([len(recording.features) for recording in recordings])

    def at(self, step: int) -> tuple[Array, dict[str, Array]]:
        random = np.random.default_rng([self._seed, step])
        chosen = np.searchsorted(self._edges, random.random(BATCH) * self._edges[-1])
        inputs, targets = zip(*(_crop(random, self._recordings[index]) for index in chosen), strict=True)
        return np.stack(inputs), {name: np.stack([each[name] for each in targets]) for name in targets[0]}
