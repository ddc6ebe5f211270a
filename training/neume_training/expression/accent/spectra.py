"""What the accent network reads from `pitch-spectra`."""

import math

import torch
from torch import Tensor
from torch.nn import functional

from neume_training.common import LOWEST_PITCH
from neume_training.learn.data import COMPRESSION

_BINS, _SEMITONES, _BANDS = 297, 99, 11
_INTERVALS = (-12, -1, 0, 1, 12, 19, 24, 28, 31, 34, 36)
_RISE_EDGES = (21, 60, 72, 84, 94, 102, 110, 120)
"""Pitches between broad bands. A harder stroke is brighter, and rooms hardly colour a broad band."""
RISES = 2 * (len(_RISE_EDGES) - 1)


class Spectra:
    """One passage's features, from which patches are read at chosen frames and keys."""

    WIDTH = 2 * len(_INTERVALS) + 2 * _BANDS + 1

    def __init__(self, features: Tensor) -> None:
        spectra = features[0].float()
        self._last = torch.as_tensor(spectra.shape[0] - 1)
        self._levels, self._short = spectra[:, -1], spectra[:, _BINS : 2 * _BINS]
        self._semitones = functional.max_pool1d(spectra[None, :, : 2 * _BINS], 3).flatten()
        self._bands = functional.avg_pool1d(spectra[None, :, : 2 * _BINS], _BINS // _BANDS)[0]

    def levels(self, frames: Tensor) -> Tensor:
        return self._levels[frames.clamp(min=0).minimum(self._last)]

    def rises(self, frames: Tensor) -> Tensor:
        """The logarithm of the power that each broad band gains, by 20 and by 60 ms after each frame."""
        rows = (frames[:, None] + torch.tensor([-2, 1, 3])).clamp(min=0).minimum(self._last)
        gains = ((self._levels[rows][:, :, None] - 200) * (math.log(10) / 80)).exp()
        magnitudes = ((self._short[rows] / COMPRESSION).exp() - 1) * gains
        gained = functional.relu(magnitudes[:, 1:] - magnitudes[:, :1])
        pitches, edges = LOWEST_PITCH + torch.arange(_BINS)[:, None] // 3, torch.tensor(_RISE_EDGES)
        members = ((pitches >= edges[:-1]) & (pitches < edges[1:])).float()
        return (((gained * gained) @ members).flatten(1) + 1e-3).log() / 3 - 1

    def patches(self, frames: Tensor, keys: Tensor) -> Tensor:
        """For each key, its partials and broad bands at a row of frames, with the level that makes them absolute."""
        rows, wanted = frames.clamp(min=0).minimum(self._last), keys[:, None] + torch.tensor(_INTERVALS)
        inside = ((wanted >= 0) & (wanted < _SEMITONES)).repeat(1, 2)
        wanted = wanted.clamp(0, _SEMITONES - 1)
        places = rows[:, :, None] * (2 * _SEMITONES) + torch.cat([wanted, wanted + _SEMITONES], 1)[:, None]
        both = torch.cat([self._semitones[places] * inside[:, None], self._bands[rows]], 2)
        return torch.cat([both - 80, 3.45 * (self._levels[rows][:, :, None] - 180)], 2).flatten(1) / 64
