"""The encoder-decoders: the Transformer of Vaswani and others (2017), and LSTMs with attention.

Both work on [batch, positions, width]. `decode` takes any number of new positions, with the `past`
that its last call returned, so training and step-by-step decoding run the same code.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

HEADS, LAYERS = 4, 2
SLOPES = torch.tensor([0.5, 0.15, 0.04, 0.01]).view(1, HEADS, 1, 1)
"""How fast each head loses interest with distance, which stands in for positions (Press and others, 2022)."""


def normalised(x: Tensor) -> Tensor:
    return functional.layer_norm(x, [int(x.shape[-1])])


class Attention(nn.Module):
    def __init__(self, width: int) -> None:
        super().__init__()
        self.query, self.pairs, self.out = nn.Linear(width, width), nn.Linear(width, 2 * width), nn.Linear(width, width)
        self._size = width // HEADS

    def _split(self, x: Tensor, heads: int) -> Tensor:
        return x.reshape(x.shape[0], -1, heads, self._size).transpose(1, 2)

    def remember(self, x: Tensor) -> Tensor:
        """Keys, then values: [batch, twice the heads, positions, size]."""
        return self._split(self.pairs(x), 2 * HEADS)

    def forward(self, x: Tensor, remembered: Tensor, bias: Tensor) -> Tensor:
        keys, values = remembered.split(HEADS, 1)
        scores = self._split(self.query(x), HEADS) * self._size**-0.5 @ keys.transpose(2, 3)
        return self.out(((scores + bias.to(scores.dtype)).softmax(3) @ values).transpose(1, 2).flatten(2))


def _feed_forward(width: int) -> nn.Module:
    return nn.Sequential(nn.Linear(width, 3 * width), nn.ReLU(), nn.Linear(3 * width, width))


def _distances(count: int, last: int, device: torch.device) -> Tensor:
    """From each of the last positions back to every one."""
    positions = torch.arange(count, device=device).float()
    return positions[-last:, None] - positions


class Transformer(nn.Module):
    """Its past is the key-value cache of the decoder's self-attention."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.within, self.back, self.across = (nn.ModuleList(Attention(width) for _ in range(LAYERS)) for _ in range(3))
        self.encoding, self.decoding = (nn.ModuleList(_feed_forward(width) for _ in range(LAYERS)) for _ in range(2))
        self._size = width // HEADS

    def encode(self, x: Tensor) -> tuple[Tensor, Tensor]:
        """The encoding, and the keys and values that the decoder attends to."""
        bias = -SLOPES.to(x.device) * _distances(x.shape[1], x.shape[1], x.device).abs()
        for attention, feed_forward in zip(self.within, self.encoding, strict=True):
            seen = normalised(x)
            x = x + attention(seen, attention.remember(seen), bias)
            x = x + feed_forward(normalised(x))
        x = normalised(x)
        return x, torch.cat([attention.remember(x) for attention in self.across], 1)

    def no_past(self, memory: Tensor) -> Tensor:
        return memory.new_zeros(memory.shape[0], 2 * HEADS * LAYERS, 0, self._size)

    def decode(self, x: Tensor, memory: Tensor, nearness: Tensor, past: Tensor) -> tuple[Tensor, Tensor]:
        distances = _distances(past.shape[2] + x.shape[1], x.shape[1], x.device)
        bias, present = -SLOPES.to(x.device) * distances - 1e4 * (distances < 0), []
        for layer, (own, heard) in enumerate(zip(past.split(2 * HEADS, 1), memory.split(2 * HEADS, 1), strict=True)):
            seen = normalised(x)
            present.append(torch.cat([own, self.back[layer].remember(seen)], 2))
            x = x + self.back[layer](seen, present[-1], bias)
            x = x + self.across[layer](normalised(x), heard, nearness)
            x = x + self.decoding[layer](normalised(x))
        return normalised(x), torch.cat(present, 1)


class Lstm(nn.Module):
    """The thesis's other model: attention to a bidirectional encoder is added to the decoder's output."""

    def __init__(self, width: int) -> None:
        super().__init__()
        self.encoder = nn.LSTM(width, width // 2, LAYERS, batch_first=True, bidirectional=True)
        self.decoder = nn.LSTM(width, width, LAYERS, batch_first=True)
        self.across = Attention(width)

    def encode(self, x: Tensor) -> tuple[Tensor, Tensor]:
        x = normalised(self.encoder(x)[0])
        return x, self.across.remember(x)

    def no_past(self, memory: Tensor) -> Tensor:
        return memory.new_zeros(2 * LAYERS, memory.shape[0], self.decoder.hidden_size)

    def decode(self, x: Tensor, memory: Tensor, nearness: Tensor, past: Tensor) -> tuple[Tensor, Tensor]:
        x, present = self.decoder(x, past.to(x.dtype).split(LAYERS))
        x = normalised(x)
        return normalised(x + self.across(x, memory, nearness)), torch.cat(present)


CORES: dict[str, type[Transformer | Lstm]] = {"transformer": Transformer, "lstm": Lstm}
