"""Writes a run as a model folder: its notes model, an encoder graph, and a graph for one step of decoding."""

import io
import warnings
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from neume_training.common import PITCHES, Array, BadInputError
from neume_training.learn.export import OPSET
from neume_training.learn.manifest import read_manifest, with_context, write_folder
from neume_training.learn.recipes import RECIPES
from neume_training.learn.runtime import one_thread_session
from neume_training.sequence.grammars import BassGrammar, PianoGrammar
from neume_training.sequence.layouts import BASS
from neume_training.sequence.network import Encoding, SequenceNetwork
from neume_training.sequence.train import FRONT, read_run

TOLERANCE = 2e-3
"""Of a token's probability."""
_ENCODED = (*Encoding._fields, "past")
_TOLD = ("token", "clock", "ages", "quarter", "allowed")


class Encoder(nn.Module):
    def __init__(self, network: SequenceNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self, roll: Tensor) -> tuple[Tensor, ...]:
        heard = self.network.encode(roll[..., self.network.layout.columns])
        return *heard, self.network.core.no_past(heard.memory)


class Step(nn.Module):
    """Takes the encoder's outputs, then the grammar's state after `token`."""

    def __init__(self, network: SequenceNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self, *inputs: Tensor) -> tuple[Tensor, Tensor]:
        *heard, past, token, clock, ages, quarter, allowed = inputs
        logits, present = self.network.decode(Encoding(*heard), past, token, clock, ages, quarter)
        return self.network.scores(logits, allowed), present


def _graph(module: nn.Module, example: dict[str, Tensor], outputs: tuple[str, ...]) -> bytes:
    file, axes = io.BytesIO(), {name: {0: "batch"} for name in (*example, *outputs)}
    for name in {"past", "present"} & axes.keys():
        axes[name][2] = f"{name}_tokens"
    with warnings.catch_warnings():
        # The tracing exporter is deprecated, but it writes opset 17.
        warnings.simplefilter("ignore")
        names = {"input_names": list(example), "output_names": list(outputs)}
        torch.onnx.export(
            module, (*example.values(),), file, dynamo=False, dynamic_axes=axes, opset_version=OPSET, **names
        )
    return file.getvalue()


def _walk(network: SequenceNetwork, rows: int, steps: int) -> dict[str, Array]:
    """What a decoder is told along random paths through the grammar, as [rows, steps, ...]."""
    random, layout, paths = np.random.default_rng(0), network.layout, []
    for _ in range(rows):
        grammar, token, path = BassGrammar() if layout == BASS else PianoGrammar(), layout.end, []
        for _ in range(steps):
            path.append((token, grammar.clock, grammar.ages.copy(), allowed := grammar.allowed()))
            token = int(random.choice(np.flatnonzero(allowed[: layout.shift + 8])))
            grammar.accept(token)
        paths.append([np.array(column) for column in zip(*path, strict=True)])
    tokens, clocks, ages, masks = (np.array(column) for column in zip(*paths, strict=True))
    return dict(zip(_TOLD, (tokens, clocks, ages, np.arange(rows, dtype=np.float32) * 15, masks), strict=True))


def _stepwise(encoder: bytes, decoder: bytes, roll: Array, told: dict[str, Array]) -> Array:
    feed, session = (
        dict(zip(_ENCODED, one_thread_session(encoder).run(None, {"roll": roll}), strict=True)),
        one_thread_session(decoder),
    )
    scores = []
    for step in range(told["token"].shape[1]):
        now = {name: each if each.ndim == 1 else each[:, step : step + 1] for name, each in told.items()}
        score, feed["past"] = session.run(None, feed | now)
        scores.append(score)
    return np.concatenate(scores, 1)


@torch.no_grad()
def graphs(network: SequenceNetwork) -> tuple[bytes, bytes, float]:
    """The encoder, the decoder, and how far their steps are from one pass of PyTorch with no cache."""
    told = _walk(network, 5, 12)
    roll = np.random.default_rng(0).random((5, network.layout.frames, 2, PITCHES), np.float32) ** 40
    tensors = {name: torch.from_numpy(array) for name, array in told.items()}
    encoded = dict(zip(_ENCODED, Encoder(network)(torch.from_numpy(roll)), strict=True))
    expected, past = Step(network)(*encoded.values(), *tensors.values())
    first = {name: each if each.ndim == 1 else each[:, :1] for name, each in tensors.items()}
    encoder = _graph(Encoder(network), {"roll": torch.from_numpy(roll)}, _ENCODED)
    decoder = _graph(Step(network), encoded | {"past": past} | first, ("scores", "present"))
    together = _stepwise(encoder, decoder, roll, told)
    for row in (slice(0, 1), slice(4, 5), slice(1, 4)):
        if not np.array_equal(
            together[row], _stepwise(encoder, decoder, roll[row], {n: a[row] for n, a in told.items()})
        ):
            raise RuntimeError("the graphs' results depend on the batch")
    return encoder, decoder, float(np.abs(np.exp(together) - expected.exp().numpy()).max())


def export(run: Path, out: Path, like: Path) -> None:
    """The model is named for `out`, and has the settings and credits of the model in `like`."""
    (recipe, network), manifest = read_run(run), read_manifest(like)
    if (recipe.core, recipe.front, recipe.output) != ("transformer", "notes", "pointer"):
        raise BadInputError(f"{run}: the product runs only the core transformer, front notes and output pointer")
    if manifest.get("kind") != recipe.layout.kind:
        raise BadInputError(f"{like} is not a model of the kind {recipe.layout.kind}")
    encoder, decoder, difference = graphs(network)
    if not difference <= TOLERANCE:
        raise RuntimeError(f"the graphs differ from PyTorch by {difference:.2g}")
    files = {"model.onnx": (run / FRONT).read_bytes(), "encoder.onnx": encoder, "decoder.onnx": decoder}
    write_folder(with_context(manifest, RECIPES["notes"]), files, out)
    print(f"{out}: within {difference:.1g} of PyTorch, and the same in any batch")
