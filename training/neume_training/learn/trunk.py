"""One network for notes, the sustain pedal and onsets."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import PITCHES
from neume_training.learn.layers import (
    SCALE,
    Residual,
    add_spread,
    add_to_every_pitch,
    change,
    convolution,
    level_of,
    over_time,
    paired,
)

_SEMITONES = 99
_INTERVALS = (-24, -19, -12, 0, 12, 19, 24, 28, 31, 34, 36, 40)
_REGISTERS = 4
_AT_EACH_PITCH = {"onset": -5.0, "frame": -3.5, "velocity": 0.0, "key": -4.0}
"""The outputs, and where their biases start."""


def _strongest(pitches: Tensor) -> Tensor:
    """Each channel's largest value in each register."""
    return torch.cat(functional.max_pool2d(pitches, (1, PITCHES // _REGISTERS)).split(1, 3), 1)


class TrunkNetwork(nn.Module):
    """One path has a column for each key, and one reads the whole spectrum. They tell each other what they hear.

    A key's column holds the spectra at its harmonics, after Bittner and others (2017), and at its sub-harmonics, so
    that it can tell when it is only a partial of a lower note. Most layers run at half the frame rate, so the input
    must have an even length and start on an even frame of the recording.
    """

    def __init__(self, channels: int = 48, whole: int = 96) -> None:
        super().__init__()
        self._channels, self._whole = channels, whole
        self.peaks = nn.Conv2d(6, 16, (4, 3), (2, 1), (1, 1))
        self.stem = convolution(16 * len(_INTERVALS), channels, (1, 1))
        self.register = nn.Parameter(torch.zeros(1, channels, 1, PITCHES))
        self.early = nn.Sequential(
            Residual(channels, (3, 1)), Residual(channels, (1, 3)), Residual(channels, (1, 3), (1, 12))
        )
        self.middle = nn.Sequential(
            Residual(channels, (3, 1), (2, 1)), Residual(channels, (1, 3), (1, 19)), Residual(channels, (3, 1), (4, 1))
        )
        self.late = nn.Sequential(
            Residual(channels, (3, 1), (7, 1)), Residual(channels, (1, 3), (1, 12)), Residual(channels, (3, 1), keep=32)
        )
        self.head_pitches = convolution(32, 16, (3, 1))

        self.spectrum = nn.Sequential(
            nn.Conv2d(4, 16, (3, 3), (1, 3), (1, 0)),
            nn.ReLU(),
            nn.Conv2d(16, 32, (3, 3), (1, 3), (1, 0)),
            nn.ReLU(),
            nn.Conv2d(32, whole, (1, _SEMITONES // 9)),
        )
        self.level = convolution(1, whole, (3, 1))
        self.quick = over_time(whole, 1)
        self.from_spectrum = nn.Conv2d(whole, whole, (2, 1), (2, 1))
        self.from_early = convolution(_REGISTERS * channels, whole, (1, 1))
        self.near = over_time(whole, 1, 2)
        self.to_middle = convolution(whole, channels, (1, 1))
        self.from_middle = convolution(_REGISTERS * channels, whole, (1, 1))
        self.far = over_time(whole, 3, 1)
        self.to_late = convolution(whole, channels, (1, 1))
        self.from_late = convolution(_REGISTERS * 32, whole, (1, 1))
        self.farthest = over_time(whole, 6, 2)
        self.to_time = convolution(whole, whole, (1, 1))
        self.time = over_time(whole, 2, 1)
        self.head_time = convolution(whole, 16, (1, 1))
        with torch.no_grad():
            self.head_pitches.bias[:8] = torch.tensor(2 * list(_AT_EACH_PITCH.values()))
            self.head_time.bias.fill_(-2.0)

    def _stacked(self, planes: Tensor) -> Tensor:
        below, above = -_INTERVALS[0], _INTERVALS[-1] + PITCHES - _SEMITONES
        peaks = functional.pad(functional.relu(self.peaks(planes)), (below, above))
        stacked = torch.cat([peaks[..., below + i : below + i + PITCHES] for i in _INTERVALS], 1)
        return functional.relu(self.stem(stacked) + self.register.to(planes.dtype))

    def _told(self, pitches: Tensor, news: Tensor) -> Tensor:
        return functional.relu(add_to_every_pitch(pitches, news, PITCHES, self._channels))

    def forward(self, features: Tensor) -> dict[str, Tensor]:
        """Features [batch, frames, width] give logits [batch, frames, columns].

        `attack` has two columns, 10 ms apart, and `pedal` one. The others have one for each key.
        """
        # Six planes of one value a semitone: the three bins of the long window, then of the short.
        spectra, width = (features * SCALE)[:, None], 3 * _SEMITONES
        bins = [spectra[..., start + third : start + width : 3] for start in (0, width) for third in range(3)]
        planes = torch.cat(bins, 1).contiguous(memory_format=torch.channels_last)
        smooth = torch.cat([bins[0] + bins[1] + bins[2], bins[3] + bins[4] + bins[5]], 1) * (1 / 3)
        broad = torch.cat([smooth - 0.5, 3 * change(smooth)], 1).contiguous(memory_format=torch.channels_last)
        quick = self.quick(functional.relu(self.spectrum(broad) + self.level(level_of(features))))

        pitches = self.early(self._stacked(planes - 0.5))
        near = self.near(functional.relu(self.from_spectrum(quick) + self.from_early(_strongest(pitches))))
        pitches = self.middle(self._told(pitches, self.to_middle(near)))
        far = self.far(functional.relu(near + self.from_middle(_strongest(pitches))))
        pitches = self.late(self._told(pitches, self.to_late(far)))
        news = self.to_time(self.farthest(far)) + self.from_late(_strongest(pitches))
        joined = add_spread(quick, news, self._whole, 2, (features.shape[0], 1, self._whole))
        time = self.head_time(self.time(functional.relu(joined)))[..., 0].transpose(1, 2)

        # The heads have 16 outputs because the quick 8-bit kernel needs as many.
        keys = paired(self.head_pitches(pitches)[:, :8]).unbind(3)
        return dict(zip(_AT_EACH_PITCH, keys, strict=True)) | {"attack": time[..., :2], "pedal": time[..., 2:3]}
