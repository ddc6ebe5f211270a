"""The networks. Each takes features [batch, frames, width] and gives logits [batch, outputs, frames, ...].

None has batch normalisation, so an exported graph holds the weights exactly as they were trained.
"""

from collections.abc import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import PITCHES
from neume_training.learn.layers import SCALE, Residual, add_spread, add_to_every_pitch, change, convolution, level_of
from neume_training.learn.recipes import Recipe
from neume_training.learn.trunk import TrunkNetwork


class AcrossPitches(nn.Module):
    """Tells every pitch what the strongest evidence at any pitch is, now and nearby in time."""

    def __init__(self, channels: int, near: int, far: int) -> None:
        super().__init__()
        self._channels = channels
        self.near = convolution(channels, 2 * channels, (3, 1), (near, 1))
        self.far = Residual(2 * channels, (3, 1), (far, 1))
        self.back = convolution(2 * channels, channels, (1, 1))

    def forward(self, x: Tensor) -> Tensor:
        strongest = functional.max_pool2d(x, (1, PITCHES))
        told = self.back(self.far(functional.relu(self.near(strongest))))
        return add_to_every_pitch(x, told, PITCHES, self._channels)


class NotesNetwork(nn.Module):
    """The network of notes models that have no pedal or onsets, so that those can still be fine-tuned.

    Its input must have an even length and start on an even frame of the recording.
    """

    INTERVALS = (-24, -19, -12, -7, -5, 0, 7, 12, 19, 24, 28, 31, 34, 36)
    SEMITONES = 99

    def __init__(self, channels: int = 32, wide: int = 48) -> None:
        super().__init__()
        self._channels = channels
        self.stem = convolution(8 * len(self.INTERVALS), channels, (1, 1))
        self.level = convolution(1, channels, (3, 1))
        self.register = nn.Parameter(torch.zeros(1, channels, 1, PITCHES))
        self.early = Residual(channels, (3, 3))
        self.slow = nn.Sequential(
            nn.Conv2d(channels, wide, (4, 1), (2, 1), (1, 0)),
            nn.ReLU(),
            Residual(wide, (1, 3), (1, 12)),
            Residual(wide, (3, 1)),
            AcrossPitches(wide, 1, 2),
            Residual(wide, (1, 3), (1, 19)),
            Residual(wide, (3, 1), (2, 1)),
            Residual(wide, (3, 3)),
            Residual(wide, (3, 1), (4, 1)),
            AcrossPitches(wide, 1, 4),
            Residual(wide, (1, 3), (1, 12)),
            Residual(wide, (3, 1), keep=channels),
        )
        self.late = Residual(channels, (3, 1))
        self.head = convolution(channels, 3, (3, 1))
        # The quick 8-bit kernel needs 16 outputs.
        self.register_buffer("spare_weight", torch.zeros(13, channels, 3, 1), persistent=False)
        self.register_buffer("spare_bias", torch.zeros(13), persistent=False)
        with torch.no_grad():
            self.head.bias.copy_(torch.tensor([-5.0, -3.5, 0.0]))

    def forward(self, features: Tensor) -> Tensor:
        # Six planes of one value a semitone: the three bins of the long window, then of the short.
        spectra, width = (features * SCALE)[:, None], 3 * self.SEMITONES
        bins = [spectra[..., start + third : start + width : 3] for start in (0, width) for third in range(3)]
        changes = 2 * change(torch.cat([bins[1], bins[4]], 1))
        below, above = -self.INTERVALS[0], self.INTERVALS[-1] + PITCHES - self.SEMITONES
        planes = functional.pad(torch.cat([*bins, changes], 1), (below, above))
        planes = planes.contiguous(memory_format=torch.channels_last)
        x = self.stem(torch.cat([planes[..., below + i : below + i + PITCHES] for i in self.INTERVALS], 1))
        x = add_to_every_pitch(x, self.level(level_of(features)), PITCHES, self._channels)
        x = self.early(functional.relu(x + self.register.to(x.dtype)))
        shape = features.shape[0], PITCHES, self._channels
        x = self.late(add_spread(x, self.slow(x), PITCHES * self._channels, 2, shape))
        weight, bias = torch.cat([self.head.weight, self.spare_weight]), torch.cat([self.head.bias, self.spare_bias])
        return functional.conv2d(x, weight, bias, padding=(1, 0))[:, :3]


class OnsetNetwork(nn.Module):
    """Convolutions that thin the frequency axis, then dilated ones along time."""

    def __init__(self) -> None:
        super().__init__()
        self.spectral = nn.Sequential(
            convolution(4, 16, (3, 5), stride=2),
            nn.ReLU(),
            Residual(16, (3, 3), (2, 1)),
            convolution(16, 48, (3, 3), stride=2),
            nn.ReLU(),
            Residual(48, (3, 1), (3, 1)),
            nn.MaxPool2d((1, 4)),
            nn.Conv2d(48, 96, (1, 5)),
        )
        self.level = convolution(1, 96, (3, 1))
        self.temporal = nn.Sequential(*(Residual(96, (3, 1), (d, 1)) for d in (1, 2, 4, 8, 14, 1)))
        self.head = convolution(96, 1, (1, 1))
        nn.init.constant_(self.head.bias, -2.0)

    def forward(self, features: Tensor) -> Tensor:
        spectra = (features[:, :, :-1] * SCALE).unflatten(2, (2, 80)).transpose(1, 2)
        x = self.spectral(torch.cat([spectra - 0.5, 3 * change(spectra)], 1))
        return self.head(self.temporal(functional.relu(x + self.level(level_of(features)))))[..., 0]


class SchlueterBoeckNetwork(nn.Module):
    """Schlüter and Böck (2014), "Improved musical onset detection with convolutional neural networks".

    Their layers, applied to all frames at once. It departs in using rectified units throughout,
    and no dropout, since synthesised data is plentiful.
    """

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            nn.Conv2d(3, 10, (7, 3), padding=(3, 0)),
            nn.MaxPool2d((1, 3)),
            nn.ReLU(),
            nn.Conv2d(10, 20, (3, 3), padding=(1, 0)),
            nn.MaxPool2d((1, 3)),
            nn.ReLU(),
            nn.Conv2d(20, 256, (7, 8), padding=(3, 0)),
            nn.ReLU(),
        )
        self.head = nn.Conv2d(256, 1, 1)
        nn.init.constant_(self.head.bias, -2.0)

    def forward(self, features: Tensor) -> Tensor:
        spectra = (features * (2 * SCALE) - 1).unflatten(2, (3, 80)).transpose(1, 2)
        return self.head(self.layers(spectra))[..., 0]


class RecurrentNetwork(nn.Module):
    """After Eyben and others (2010), "Universal onset detection with bidirectional LSTM networks".

    Mel spectra and their rises go through one narrowing layer, which the paper lacks, and then
    through two bidirectional layers.
    """

    def __init__(self) -> None:
        super().__init__()
        self.narrow = nn.Conv2d(480, 64, 1)
        self.memory = nn.LSTM(64, 32, num_layers=2, bidirectional=True)
        self.head = nn.Conv2d(64, 1, 1)
        nn.init.constant_(self.head.bias, -2.0)

    def forward(self, features: Tensor) -> Tensor:
        spectra = (features * SCALE)[:, None]
        both = torch.cat([spectra - 0.5, 4 * functional.relu(change(spectra))], 3)
        x = functional.relu(self.narrow(both.transpose(1, 3)))
        remembered, _ = self.memory(x[..., 0].permute(2, 0, 1))
        return self.head(remembered.permute(1, 2, 0)[..., None])[..., 0]


NETWORKS: dict[str, Callable[[], nn.Module]] = {
    "trunk": TrunkNetwork,
    "notes": NotesNetwork,
    "neural": OnsetNetwork,
    "cnn": SchlueterBoeckNetwork,
    "rnn": RecurrentNetwork,
}


def named_logits(recipe: Recipe, logits: Tensor | dict[str, Tensor]) -> dict[str, Tensor]:
    return logits if isinstance(logits, dict) else dict(zip(recipe.outputs, logits.unbind(1), strict=True))
