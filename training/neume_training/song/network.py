"""One network for the lines, parts, drums, chords and beats of a song."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import LOWEST_PITCH
from neume_training.harmony import QUALITIES
from neume_training.learn.layers import (
    SCALE,
    Residual,
    add_spread,
    add_to_every_pitch,
    change,
    convolution,
    over_time,
    paired,
)
from neume_training.song.layout import LOWEST, OUTPUTS, PARTS, PITCHES

_SEMITONES = 99
_INTERVALS = (-19, -12, 0, 12, 19, 24, 28, 31, 34, 36)
_LINE_COLUMNS = 10
"""Outputs at one pitch for each frame of a pair."""


class SongNetwork(nn.Module):
    """Three paths meet in a stack of dilated convolutions over time, and hear back from it.

    One has a column for each pitch, stacked at its harmonics; one reads the whole spectrum, for drums and
    timbre; one folds the pitches into twelve classes, and treats every root alike. All but the second run
    at half the frame rate, so the input must have an even length and start on an even frame.
    """

    def __init__(self, channels: int = 48, timbre: int = 96, harmony: int = 32) -> None:
        super().__init__()
        self._channels, self._timbre = channels, timbre
        self.peaks = nn.Conv2d(6, 16, (4, 1), (2, 1), (1, 0))
        self.stem = convolution(16 * len(_INTERVALS), channels, (1, 1))
        self.register = nn.Parameter(torch.zeros(1, channels, 1, PITCHES))
        self.early = nn.Sequential(Residual(channels, (1, 3)), Residual(channels, (3, 1)))
        self.octaves = Residual(channels, (1, 3), (1, 12))
        self.late = nn.Sequential(Residual(channels, (3, 1), (2, 1)), Residual(channels, (3, 1), (4, 1), keep=32))
        self.head_pitches = convolution(32, 32, (1, 1))

        self.spectrum = nn.Sequential(
            nn.Conv2d(4, 16, (3, 3), (1, 3), (1, 0)),
            nn.ReLU(),
            nn.Conv2d(16, 32, (3, 3), (1, 3), (1, 0)),
            nn.ReLU(),
            nn.Conv2d(32, timbre, (1, _SEMITONES // 9)),
            nn.ReLU(),
            over_time(timbre, 1, 2),
        )
        self.drums = over_time(timbre, 3, 1)
        self.head_drums = convolution(timbre, 16, (1, 1))

        self.classes = convolution(2 * channels, harmony, (1, 1))
        self.near_chords = over_time(harmony, 1, 3)
        self.intervals = nn.Conv2d(harmony, harmony, (1, 12))
        self.far_chords = over_time(harmony, 6, 12, 2)
        self.head_chords = convolution(harmony, 16, (1, 1))

        self.from_pitches = convolution(3 * channels, timbre, (1, 1))
        self.from_spectrum = nn.Conv2d(timbre, timbre, (2, 1), (2, 1))
        self.near = over_time(timbre, 1, 2, 4, 8)
        self.to_pitches = convolution(timbre, channels, (1, 1))
        self.to_drums = convolution(timbre, timbre, (1, 1))
        self.from_chords = convolution(harmony, timbre, (1, 1))
        self.far = over_time(timbre, 6, 12, 18, 3, 1)
        self.head_time = convolution(timbre, 16, (1, 1))
        with torch.no_grad():
            for head, bias in ((self.head_pitches, -4.5), (self.head_drums, -2.5), (self.head_chords, -2.0)):
                head.bias.fill_(bias)

    def _pitches(self, planes: Tensor) -> Tensor:
        first = LOWEST - LOWEST_PITCH
        below, above = -_INTERVALS[0] - first, first + _INTERVALS[-1] + PITCHES - _SEMITONES
        peaks = functional.pad(functional.relu(self.peaks(planes)), (below, above))
        stacked = torch.cat([peaks[..., i - _INTERVALS[0] :][..., :PITCHES] for i in _INTERVALS], 1)
        return self.octaves(self.early(functional.relu(self.stem(stacked) + self.register.to(planes.dtype))))

    def _harmony(self, pitches: Tensor) -> Tensor:
        low, high = (functional.max_pool2d(half, (1, 3), 1, 0, (1, 12)) for half in pitches.split(PITCHES // 2, 3))
        x = self.near_chords(functional.relu(self.classes(torch.cat([low, high], 1))))
        return functional.relu(x + self.intervals(torch.cat([x, x[..., :11]], 3)))

    def forward(self, features: Tensor) -> dict[str, Tensor]:
        """Features [batch, frames, width] give logits [batch, rows, columns] for each of OUTPUTS."""
        batch, width = features.shape[0], 3 * _SEMITONES
        spectra = (features * SCALE)[:, None]
        bins = [spectra[..., start + third : start + width : 3] for start in (0, width) for third in range(3)]
        planes = torch.cat(bins, 1).contiguous(memory_format=torch.channels_last)
        smooth = torch.cat([bins[0] + bins[1] + bins[2], bins[3] + bins[4] + bins[5]], 1) * (1 / 3)
        timbre = self.spectrum(
            torch.cat([smooth - 0.5, 3 * change(smooth)], 1).contiguous(memory_format=torch.channels_last)
        )
        pitches = self._pitches(planes)
        harmony = self._harmony(pitches)
        registers = torch.cat(functional.max_pool2d(pitches, (1, PITCHES // 3)).split(1, 3), 1)
        near = self.near(functional.relu(self.from_pitches(registers) + self.from_spectrum(timbre)))
        far = self.far(near + self.from_chords(functional.max_pool2d(harmony, (1, 12))))

        told = add_to_every_pitch(pitches, self.to_pitches(near), PITCHES, self._channels)
        grid = self.head_pitches(self.late(functional.relu(told)))
        drums = self.head_drums(
            self.drums(add_spread(timbre, self.to_drums(near), self._timbre, 2, (batch, 1, self._timbre)))
        )
        chords = self.head_chords(self.far_chords(harmony)).permute(0, 2, 3, 1)
        lines, notes = paired(grid[:, : 2 * _LINE_COLUMNS]), grid[:, 2 * _LINE_COLUMNS :].permute(0, 2, 3, 1)
        time, strokes = paired(self.head_time(far))[:, :, 0], drums[..., 0].transpose(1, 2)
        logits = [
            lines[..., :3], lines[..., 3:6], *lines[..., 6:].split(1, 3),
            strokes[..., :5], strokes[..., 5:10], time[..., :2], time[..., 2:4],
            notes[..., :1], notes[..., 1 : 1 + len(PARTS)],
            chords[..., : len(QUALITIES)], chords[..., len(QUALITIES) : len(QUALITIES) + 1],
        ]  # fmt: skip
        return {name: each.flatten(2) for name, each in zip(OUTPUTS, logits, strict=True)}
