"""The one shape of network that notation uses, and what each of its four instances learns."""

import io
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from onnx import numpy_helper
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array, BadInputError
from neume_training.learn.export import OPSET, TOLERANCE
from neume_training.learn.runtime import one_thread_session
from neume_training.learn.weights import lstm_weights, read_graph
from neume_training.rhythm import examples, keyboard
from neume_training.rhythm.examples import BAR_LENGTHS, BAR_PHASES, FITS, PERIODS, PHASES
from neume_training.rhythm.metre import METRES

_ATTACK_HEADS = [PHASES, 1, PERIODS, len(METRES), 1, 1, BAR_PHASES]
"""Phase, downbeat, period, metre, pause and bend; then the phase in the bar, which only aids learning."""
_BAR_HEADS = [len(FITS), sum(BAR_LENGTHS), len(METRES)]
_LENGTHS = keyboard.AHEAD + len(keyboard.BEATS)


@dataclass(frozen=True)
class Recipe:
    """A network's size and training. It ships only its first `kept` outputs."""

    losses: Callable[[Tensor, Tensor], Tensor]
    weights: tuple[float, ...]
    width: int
    outputs: int
    kept: int
    batch: int
    rows: int
    steps: int
    dropout: float = 0.0


class RowNetwork(nn.Module):
    """Rows of cues to rows of outputs, through two residual bidirectional LSTMs."""

    def __init__(self, cues: int, recipe: Recipe) -> None:
        super().__init__()
        self.kept, self.dropout, hidden = recipe.kept, recipe.dropout, recipe.width // 2
        self.entry = nn.Linear(cues, recipe.width)
        self.memories = nn.ModuleList(nn.LSTM(recipe.width, hidden, bidirectional=True) for _ in range(2))
        self.skips = nn.Parameter(torch.ones(2))
        self.head = nn.Linear(recipe.width, recipe.outputs)
        for name, bias in self.memories.named_parameters():
            if "bias_ih" in name:
                bias.data[hidden : 2 * hidden] = torch.linspace(0, 3, hidden)

    def forward(self, cues: Tensor) -> Tensor:
        """Rows come first, and the batch second."""
        values = self._thinned(torch.relu(self.entry(cues)))
        first = self._thinned(self.memories[0](values)[0])
        second = self.memories[1](self.skips[0] * values + 2 * first)[0]
        result: Tensor = self.head(self.skips[1] * first + 2 * second)
        return result

    def _thinned(self, values: Tensor) -> Tensor:
        """A window loses the same features in every row, so that it cannot be known by them."""
        if not self.training or not self.dropout:
            return values
        return values * functional.dropout(torch.ones_like(values[:1]), self.dropout)


class _Shipped(nn.Module):
    def __init__(self, network: RowNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self, cues: Tensor) -> Tensor:
        result: Tensor = self.network(cues[:, None])[:, 0, : self.network.kept]
        return result


def graph_of(network: RowNetwork) -> bytes:
    """ONNX from `cues` to `outputs`, each a table of any length. It is checked against PyTorch."""
    shipped, stream = _Shipped(network).eval(), io.BytesIO()
    cues = torch.randn(37, network.entry.in_features, generator=torch.Generator().manual_seed(0)) / 2
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            shipped,
            (cues[:9],),
            stream,
            dynamo=False,
            input_names=["cues"],
            output_names=["outputs"],
            dynamic_axes={"cues": {0: "rows"}, "outputs": {0: "rows"}},
            opset_version=OPSET,
        )
    found = one_thread_session(stream.getvalue()).run(None, {"cues": cues.numpy()})[0]
    np.testing.assert_allclose(found, shipped(cues).detach().numpy(), atol=10 * TOLERANCE)
    return stream.getvalue()


def load_graph(network: RowNetwork, path: Path) -> None:
    """Takes the weights of a file that `graph_of` wrote."""
    graph = read_graph(path)
    stored = {tensor.name: numpy_helper.to_array(tensor) for tensor in graph.initializer}

    def operands(kind: str) -> list[Array]:
        return [stored[name] for node in graph.node if node.op_type == kind for name in node.input if name in stored]

    try:
        found = {f"{layer}.bias": stored[f"network.{layer}.bias"] for layer in ("entry", "head")}
        found["entry.weight"], found["head.weight"] = (matrix.T for matrix in operands("MatMul"))
        found["skips"] = np.array(operands("Mul"))
        for layer, node in enumerate(node for node in graph.node if node.op_type == "LSTM"):
            found |= lstm_weights(node, stored, f"memories.{layer}")
        network.load_state_dict({name: torch.tensor(weight) for name, weight in found.items()})
    except (KeyError, ValueError, RuntimeError) as error:
        raise BadInputError(f"{path}: its weights do not fit; is it the file of another network?") from error


def _classes(outputs: Tensor, labels: Tensor) -> Tensor:
    known = (labels >= 0).sum().clamp(min=1)
    return functional.cross_entropy(outputs, labels.long(), ignore_index=-1, reduction="sum") / known


def _attack_losses(outputs: Tensor, labels: Tensor) -> Tensor:
    """One for each head, then one for telling on the beat from off it."""
    phase, down, period, metre, pause, bend, bar_phase = outputs.split(_ATTACK_HEADS, dim=1)
    on_beat, is_down = labels[:, examples.PHASE] == 0, labels[:, examples.BAR_PHASE] == 0
    distance = torch.arange(PERIODS) - labels[:, examples.PERIOD, None]
    beat_odds = phase[:, 0] - phase[:, 1:].logsumexp(1)
    return torch.stack(
        [
            _classes(phase, labels[:, examples.PHASE]),
            functional.binary_cross_entropy_with_logits(down[on_beat, 0], is_down[on_beat].float()),
            functional.cross_entropy(period, torch.softmax(-(distance**2), dim=1)),
            _classes(metre, labels[:, examples.METRE]),
            functional.binary_cross_entropy_with_logits(pause[:, 0], labels[:, examples.PAUSE]),
            functional.mse_loss(bend[:, 0] - 4, labels[:, examples.BEND]),
            _classes(bar_phase, labels[:, examples.BAR_PHASE]),
            functional.binary_cross_entropy_with_logits(beat_odds, on_beat.float()),
        ]
    )


def _bar_losses(outputs: Tensor, labels: Tensor) -> Tensor:
    return torch.stack([_classes(head, labels[:, n]) for n, head in enumerate(outputs.split(_BAR_HEADS, dim=1))])


def _hand_losses(outputs: Tensor, labels: Tensor) -> Tensor:
    """The loss, and the share of notes on the wrong staff."""
    wrong = ((outputs > 0) != (labels > 0)).float().mean()
    return torch.stack([functional.binary_cross_entropy_with_logits(outputs, labels), wrong])


def _length_losses(outputs: Tensor, labels: Tensor) -> Tensor:
    """The loss, and the share of notes with the wrong length."""
    return torch.stack([_classes(outputs, labels[:, 0]), (outputs.argmax(1) != labels[:, 0]).float().mean()])


RECIPES = {
    "attacks": Recipe(
        _attack_losses,
        (1, 0.6, 0.7, 0.3, 1.5, 0.1, 0.4, 1),
        width=96,
        outputs=sum(_ATTACK_HEADS),
        kept=sum(_ATTACK_HEADS[:-1]),
        batch=32,
        rows=192,
        steps=22000,
    ),
    "bars": Recipe(
        _bar_losses, (1.5, 1, 0.5), 96, sum(_BAR_HEADS), sum(_BAR_HEADS), batch=32, rows=80, steps=20000, dropout=0.12
    ),
    "hands": Recipe(_hand_losses, (1, 0), 64, 1, 1, batch=32, rows=96, steps=5000),
    "lengths": Recipe(_length_losses, (1, 0), 64, _LENGTHS, _LENGTHS, batch=32, rows=96, steps=3000),
}
