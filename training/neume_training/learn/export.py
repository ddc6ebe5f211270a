"""Writes a run as ONNX, and checks the graph against PyTorch."""

import warnings
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from neume_training.common import BadInputError
from neume_training.learn.loop import read_checkpoint
from neume_training.learn.manifest import write_model
from neume_training.learn.networks import NETWORKS, named_logits
from neume_training.learn.quantise import quantise
from neume_training.learn.recipes import BY_NETWORK, Recipe
from neume_training.learn.runtime import one_thread_session
from neume_training.learn.weights import weights_of

OPSET = 17
TOLERANCE = 1e-4


class Shipped(nn.Module):
    """A network as the product calls it: bytes in, values from 0 to 1 out, at any length."""

    def __init__(self, recipe: Recipe, network: nn.Module) -> None:
        super().__init__()
        self.recipe, self.network = recipe, network

    def forward(self, features: Tensor) -> tuple[Tensor, ...]:
        x, frames = features.float(), features.shape[1]
        even = torch.cat([x, x[:, -1:].expand(-1, 2 - frames % 2, -1)], 1)
        logits = named_logits(self.recipe, self.network(even))
        return tuple(logits[name][:, :frames].sigmoid() for name in self.recipe.outputs)


def write_graph(recipe: Recipe, shipped: Shipped, path: Path) -> None:
    axes = {name: {0: "batch", 1: "frames"} for name in (recipe.feature, *recipe.outputs)}
    with warnings.catch_warnings():
        # The tracing exporter is deprecated, but it writes opset 17 and keeps the weights' names.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            shipped,
            (torch.zeros(1, 100, recipe.width, dtype=torch.uint8),),
            path,
            dynamo=False,
            input_names=[recipe.feature],
            output_names=list(recipe.outputs),
            dynamic_axes=axes,
            opset_version=OPSET,
            # Folding would rename residual weights; an LSTM's are whole only when folded.
            do_constant_folding=recipe.name == "rnn",
        )


def check(recipe: Recipe, shipped: Shipped, path: Path) -> float:
    """The largest difference from PyTorch, and from the graph's own results on a cut of the input."""
    session = one_thread_session(path)
    random = np.random.default_rng(0)
    steps = np.repeat(random.integers(0, 16, (2, 43, recipe.width)) ** 2, 7, axis=1).astype(np.uint8)
    outputs = session.run(None, {recipe.feature: steps})
    with torch.no_grad():
        pairs = list(zip(outputs, (e.numpy() for e in shipped(torch.from_numpy(steps))), strict=True))
    if recipe.name != "rnn":
        cut = session.run(None, {recipe.feature: steps[:, 100 - recipe.context : 200 + recipe.context]})
        pairs += [(a[:, 100:200], b[:, recipe.context : -recipe.context]) for a, b in zip(outputs, cut, strict=True)]
    return max(float(np.abs(a - b).max()) for a, b in pairs)


def export(
    run: Path, out: Path, like: Path, calibration: list[Path], mix: Path | None = None, share: float = 0.3
) -> None:
    """With `calibration` folders, the model gets an 8-bit graph too.

    `mix` is the model that the run started from or passed through. Moving a `share` of the way back to it restores
    some of what the run forgot, and costs little of what it learnt.
    """
    if not 0 <= share <= 1:
        raise BadInputError(f"--share must be from 0 to 1, not {share}")
    state = read_checkpoint(run)
    recipe = BY_NETWORK[state["model"]]
    network = NETWORKS[recipe.name]()
    weights = state["average"]
    if mix:
        start = weights_of(mix, weights, torch.from_numpy)
        weights = {name: weight.lerp(start[name], share) for name, weight in weights.items()}
    network.load_state_dict(weights)
    shipped, draft = Shipped(recipe, network).eval(), run / "model.onnx"
    write_graph(recipe, shipped, draft)
    if not (difference := check(recipe, shipped, draft)) <= TOLERANCE:
        raise RuntimeError(f"{draft} differs from PyTorch, or between cuts, by {difference:.2g}")
    graphs = {"model.onnx": draft.read_bytes()}
    if calibration:
        graphs["model.int8.onnx"] = quantise(recipe, draft, calibration)
    write_model(recipe, graphs, like, out)
    print(f"{out}: step {state['step']}, within {difference:.1g} of PyTorch")
