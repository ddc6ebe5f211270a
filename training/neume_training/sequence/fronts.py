"""The thesis's layers between a spectrum and the encoder. Each gives logits [batch, frames, 2, keys]."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import PITCHES

_SPREAD = 24
"""About the standard deviation of the bytes in a frame."""


class Front(nn.Module):
    """Layers over [batch, 1, frames, bins] that leave `width` values a frame, then one that finds the keys."""

    def __init__(self, layers: nn.Module, width: int) -> None:
        super().__init__()
        self.layers, self.keys = layers, nn.Linear(width, 2 * PITCHES)
        nn.init.constant_(self.keys.bias, -3.0)

    def forward(self, features: Tensor) -> Tensor:
        centred = (features - features.mean(2, keepdim=True)) / _SPREAD
        spectra = centred[:, None].contiguous(memory_format=torch.channels_last)
        return self.keys(self.layers(spectra).permute(0, 2, 3, 1).flatten(2)).unflatten(2, (2, PITCHES))


class AtrousPyramid(nn.Module):
    """Four dilated convolutions and a mean, side by side, fused to one channel (Chen and others, 2017)."""

    def __init__(self, filters: int = 4) -> None:
        super().__init__()
        self.scales = nn.ModuleList(nn.Conv2d(1, filters, 3, padding=d, dilation=d) for d in (1, 6, 12, 18))
        self.fuse = nn.Sequential(nn.Conv2d(4 * filters + 1, 8, 1), nn.ReLU(), nn.Conv2d(8, 1, 1))

    def forward(self, spectra: Tensor) -> Tensor:
        scales = [functional.relu(scale(spectra)) for scale in self.scales]
        mean = spectra.mean((2, 3), keepdim=True).expand_as(spectra).to(scales[0].dtype)
        return spectra + self.fuse(torch.cat([*scales, mean], 1))


def learnt_front(name: str, bins: int) -> Front:
    """They depart from the thesis in having a quarter of its filters, and in keeping every frame."""
    if name == "convolutional":
        layers = [nn.Conv2d(1, 8, 3, (1, 2), 1), nn.ReLU(), nn.Conv2d(8, 8, 3, (1, 2), 1), nn.ReLU()]
        return Front(nn.Sequential(*layers), 8 * -(-bins // 4))
    return Front(AtrousPyramid() if name == "atrous" else nn.Identity(), bins)
