"""Layers over [batch, channels, frames, bins] that stay quick as 8-bit ONNX."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

SCALE = 1 / 128
_LOUDEST_LEVEL = 200


def convolution(
    inputs: int, outputs: int, size: tuple[int, int], dilation: tuple[int, int] = (1, 1), stride: int = 1
) -> nn.Module:
    """Over (time, frequency), keeping every frame. `stride` thins frequency only."""
    padding = (size[0] // 2 * dilation[0], size[1] // 2 * dilation[1])
    return nn.Conv2d(inputs, outputs, size, (1, stride), padding, dilation)


def change(spectra: Tensor) -> Tensor:
    """The next frame less the last, for [batch, channels, frames, bins]."""
    padded = functional.pad(spectra, (0, 0, 1, 1))
    return padded[:, :, 2:] - padded[:, :, :-2]


def level_of(features: Tensor) -> Tensor:
    return (features[:, None, :, -1:] - _LOUDEST_LEVEL) * SCALE


def add_spread(x: Tensor, part: Tensor, size: int, repeats: int, shape: tuple[int, int, int]) -> Tensor:
    """With channels last, adds each run of `size` values of `part` to so many runs of `x`.

    `shape` is the batch, pitches and channels of `x`. Left to broadcast or to upsample, ONNX Runtime's
    8-bit kernels would take five times as long.
    """
    total = x.permute(0, 2, 3, 1).reshape(-1, repeats, size) + part.permute(0, 2, 3, 1).reshape(-1, 1, size)
    return total.reshape(shape[0], -1, *shape[1:]).permute(0, 3, 1, 2)


def add_to_every_pitch(x: Tensor, frames: Tensor, pitches: int, channels: int) -> Tensor:
    return add_spread(x, torch.cat([frames] * 8, 1), 8 * channels, pitches // 8, (frames.shape[0], pitches, channels))


class _LineConvolution(torch.autograd.Function):
    """A convolution along one axis, whose weight's gradient is a few matrix products.

    On a CPU in single precision, that takes half the time of oneDNN's kernel, or less.
    """

    @staticmethod
    def forward(context: Any, x: Tensor, weight: Tensor, bias: Tensor, dilation: tuple[int, int]) -> Tensor:
        context.save_for_backward(x, weight)
        context.dilation = dilation
        return functional.conv2d(x, weight, bias, 1, "same", dilation)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, Tensor, Tensor, None]:
        x, weight = context.saved_tensors
        gradient = gradient.contiguous(memory_format=torch.channels_last)
        axis = 1 if weight.shape[2] == 3 else 2
        out, within, step = gradient.permute(0, 2, 3, 1), x.permute(0, 2, 3, 1), context.dilation[axis - 1]
        taps = []
        for shift in (-step, 0, step):
            size = out.shape[axis] - abs(shift)
            left, right = out.narrow(axis, max(-shift, 0), size), within.narrow(axis, max(shift, 0), size)
            taps.append(torch.bmm(left.flatten(1, 2).mT, right.flatten(1, 2)).sum(0))
        backwards = functional.conv2d(gradient, weight.flip(2, 3).transpose(0, 1), None, 1, "same", context.dilation)
        return backwards, torch.stack(taps, 2).view(weight.shape), out.flatten(0, 2).sum(0), None


class Residual(nn.Module):
    """relu(x + convolution(x)). The sum is made in the kernel, which saves a pass over x.

    With `keep`, only that many of the first channels come out.
    """

    def __init__(
        self, channels: int, size: tuple[int, int], dilation: tuple[int, int] = (1, 1), keep: int | None = None
    ) -> None:
        super().__init__()
        self.convolution = convolution(channels, keep or channels, size, dilation)
        identity = nn.init.dirac_(torch.empty(keep or channels, channels, *size))
        self.register_buffer("identity", identity, persistent=False)

    def forward(self, x: Tensor) -> Tensor:
        own = self.convolution
        plain = x.is_cpu and x.dtype == torch.float32 and not torch.compiler.is_compiling()
        if plain and x.requires_grad and self.training and own.kernel_size in ((3, 1), (1, 3)):
            return functional.relu(_LineConvolution.apply(x, own.weight + self.identity, own.bias, own.dilation))
        return functional.relu(functional.conv2d(x, own.weight + self.identity, own.bias, 1, own.padding, own.dilation))


def over_time(channels: int, *dilations: int) -> nn.Module:
    return nn.Sequential(*(Residual(channels, (3, 1), (dilation, 1)) for dilation in dilations))


def paired(logits: Tensor) -> Tensor:
    """[batch, 2 x columns, pairs of frames, bins] as [batch, frames, bins, columns]."""
    return logits.unflatten(1, (2, -1)).permute(0, 3, 1, 4, 2).flatten(1, 2)
