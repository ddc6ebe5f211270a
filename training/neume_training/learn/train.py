"""The training loop: seeded, resumable, and on a GPU when there is one."""

import copy
import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from torch import Tensor
from torch.nn import functional

from neume_training.common import BadInputError, require_version
from neume_training.learn.data import Batches, load
from neume_training.learn.networks import NETWORKS
from neume_training.learn.optimiser import Optimiser
from neume_training.learn.recipes import Recipe
from neume_training.learn.weights import weights_of

CHECKPOINT, CHECKPOINT_FORMAT = "checkpoint.pt", 1
_SAVE_EVERY, _WARM_UP = 250, 60
_DECAY_SHARE = 0.6
_ONSET_WEIGHT, _VELOCITY_WEIGHT, _CONTRAST_WEIGHT = 5.0, 20.0, 120.0
_EDGE = 4
"""Frames at each end of a crop that hear too little to be judged."""


@dataclass(frozen=True)
class Plan:
    steps: int
    rate: float
    seed: int
    start_from: Path | None = None
    compile: bool = False

    def rate_at(self, step: int) -> float:
        return self.rate * min((step + 1) / _WARM_UP, 1, (self.steps - step) / (_DECAY_SHARE * self.steps))


def read_checkpoint(run: Path) -> dict[str, Any]:
    state: dict[str, Any] = torch.load(run / CHECKPOINT, map_location="cpu", weights_only=True)
    require_version(state.get("format"), CHECKPOINT_FORMAT, run / CHECKPOINT)
    return state


def _loss(logits: Tensor, targets: Tensor) -> Tensor:
    """The loss of a frame, summed over pitches."""
    logits, targets = logits[:, :, _EDGE:-_EDGE].float(), targets[:, :, _EDGE:-_EDGE]
    loss = _ONSET_WEIGHT * functional.binary_cross_entropy_with_logits(logits[:, 0], targets[:, 0], reduction="none")
    if logits.shape[1] == 1:
        return loss.mean()
    loss = loss + functional.binary_cross_entropy_with_logits(logits[:, 1], targets[:, 1], reduction="none")
    # How notes compare with their neighbours can be heard better than how loud the whole passage is.
    error, trust = logits[:, 2].sigmoid() - targets[:, 2], targets[:, 3]
    shared = (trust * error).sum((1, 2), keepdim=True) / (trust.sum((1, 2), keepdim=True) + 1e-3)
    loss = loss + trust * (_VELOCITY_WEIGHT * error**2 + _CONTRAST_WEIGHT * (error - shared) ** 2)
    return loss.sum(2).mean()


def has_bfloat16(device: str) -> bool:
    if device == "cuda":
        return bool(torch.cuda.is_bf16_supported())
    return bool(torch.cpu.get_capabilities().get("avx512_bf16", False))


def train(recipe: Recipe, folders: list[Path], run: Path, plan: Plan) -> None:
    """Trains until step `plan.steps`, from the run's checkpoint if it has one.

    The checkpoint also holds a moving average of the weights, which is what `export` writes.
    """
    batches = Batches(recipe, load(recipe, folders), plan.seed)
    device = "cuda" if torch.cuda.is_available() else "cpu"
    torch.manual_seed(plan.seed)
    network = NETWORKS[recipe.name]()
    if plan.start_from:
        network.load_state_dict(weights_of(plan.start_from, network.state_dict(), torch.from_numpy))
    network = network.to(device, memory_format=torch.channels_last)
    average, optimiser, first = copy.deepcopy(network), Optimiser(network), 0
    parts = {"network": network, "average": average, "optimiser": optimiser}
    if (run / CHECKPOINT).exists():
        state = read_checkpoint(run)
        if state["model"] != recipe.name:
            raise BadInputError(f"{run} is a run of {state['model']}, not of {recipe.name}")
        first = state["step"]
        for name, part in parts.items():
            part.load_state_dict(state[name])
    run.mkdir(parents=True, exist_ok=True)
    half = has_bfloat16(device)

    def loss_of(inputs: Tensor, targets: Tensor) -> Tensor:
        with torch.autocast(device, torch.bfloat16, enabled=half):
            return _loss(network(inputs.bfloat16() if half else inputs), targets)

    evaluate = torch.compile(loss_of) if plan.compile else loss_of
    losses, since = [], time.monotonic()
    for step in range(first, plan.steps):
        loss = evaluate(*(torch.from_numpy(array).to(device) for array in batches.at(step)))
        losses.append(loss.item())
        if not math.isfinite(losses[-1]):
            raise BadInputError(f"the loss is not finite at step {step}; resume with a lower --rate")
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 10.0)
        optimiser.step(plan.rate_at(step))
        with torch.no_grad():
            for mean, weight in zip(average.parameters(), network.parameters(), strict=True):
                mean.lerp_(weight, max(0.002, 10 / (step + 10)))
        if (step + 1) % _SAVE_EVERY == 0 or step + 1 == plan.steps:
            state = {name: part.state_dict() for name, part in parts.items()}
            state |= {"format": CHECKPOINT_FORMAT, "model": recipe.name, "step": step + 1}
            torch.save(state, run / "checkpoint.part")
            (run / "checkpoint.part").replace(run / CHECKPOINT)
            speed = len(losses) * recipe.batch * recipe.crop / recipe.frame_rate / (time.monotonic() - since)
            print(f"step {step + 1}  loss {sum(losses) / len(losses):.4f}  {speed:.0f} times real time", flush=True)
            losses, since = [], time.monotonic()
