"""The loop and the export that the small networks of this package share."""

import math
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import onnxruntime
import torch
from torch import Tensor, nn

from neume_training.common import BadInputError, Random
from neume_training.learn.export import OPSET, TOLERANCE
from neume_training.learn.optimiser import Optimiser
from neume_training.learn.train import CHECKPOINT, CHECKPOINT_FORMAT, Plan, read_checkpoint

_SAVE_EVERY = 500


def fit(network: nn.Module, loss_of: Callable[[Random], Tensor], plan: Plan, run: Path | None = None) -> None:
    """Trains until step `plan.steps`. With a `run` it saves there, and resumes from there."""
    optimiser, first, name = Optimiser(network), 0, type(network).__name__
    if run and (run / CHECKPOINT).exists():
        state = read_checkpoint(run)
        if state["model"] != name:
            raise BadInputError(f"{run} is a run of {state['model']}, not of {name}")
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
        first = state["step"]
    network.train()
    losses = []
    for step in range(first, plan.steps):
        torch.manual_seed(plan.seed + step)
        loss = loss_of(np.random.default_rng([plan.seed, step]))
        losses.append(loss.item())
        if not math.isfinite(losses[-1]):
            raise BadInputError(f"the loss is not finite at step {step}; resume with a lower --rate")
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 5.0)
        optimiser.step(plan.rate_at(step))
        if run and ((step + 1) % _SAVE_EVERY == 0 or step + 1 == plan.steps):
            run.mkdir(parents=True, exist_ok=True)
            parts = {"network": network.state_dict(), "optimiser": optimiser.state_dict()}
            torch.save({"format": CHECKPOINT_FORMAT, "model": name, "step": step + 1, **parts}, run / "part")
            (run / "part").replace(run / CHECKPOINT)
            print(f"step {step + 1}  loss {np.mean(losses):.4f}", flush=True)
            losses = []
    network.eval()


def graph_of(shipped: nn.Module, examples: list[dict[str, Tensor]], output: str, draft: Path) -> bytes:
    """Traces the first example, and holds the graph to PyTorch on all of them, whatever their sizes."""
    names = list(examples[0])
    axes = {name: {i: f"{name}-{i}" for i in range(value.dim() - 1)} for name, value in examples[0].items()}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            shipped.eval(),
            tuple(examples[0].values()),
            draft,
            dynamo=False,
            input_names=names,
            output_names=[output],
            dynamic_axes=axes,
            opset_version=OPSET,
        )
    session = onnxruntime.InferenceSession(draft)
    for example in examples:
        found = session.run(None, {name: value.numpy() for name, value in example.items()})[0]
        with torch.no_grad():
            difference = np.abs(found - shipped(*example.values()).numpy()).max()
        if not difference <= TOLERANCE:
            raise RuntimeError(f"{draft} differs from PyTorch by {difference:.2g}")
    return draft.read_bytes()
