"""Trains the models of notes and onsets."""

import math
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

from neume_training.learn.data import Batches, load
from neume_training.learn.loop import Schedule, best_device, fit, has_bfloat16
from neume_training.learn.networks import NETWORKS, named_logits
from neume_training.learn.recipes import Recipe
from neume_training.learn.weights import weights_of

_WEIGHTS = {"onset": 5.0, "frame": 1.0, "key": 0.15, "pedal": 0.4, "attack": 1.8}
_VELOCITY_WEIGHT, _CONTRAST_WEIGHT = 20.0, 120.0
_EDGE = 4
"""Frames at each end of a crop that hear too little to be judged."""


@dataclass(frozen=True)
class Plan:
    steps: int
    rate: float
    seed: int
    start_from: Path | None = None
    compile: bool = False
    until: float = math.inf


def _loss(logits: dict[str, Tensor], targets: dict[str, Tensor]) -> Tensor:
    """The loss of a frame, summed over pitches."""
    logits, targets = ({name: x[:, _EDGE:-_EDGE].float() for name, x in each.items()} for each in (logits, targets))
    losses = []
    for name in (name for name in _WEIGHTS if name in logits):
        each = functional.binary_cross_entropy_with_logits(logits[name], targets[name].clamp(0), reduction="none")
        losses.append(_WEIGHTS[name] * (each * (targets[name] >= 0)).sum())
    if "velocity" in logits:
        # How notes compare with their neighbours can be heard better than how loud the whole passage is.
        error, trust = logits["velocity"].sigmoid() - targets["velocity"], targets["trust"]
        shared = (trust * error).sum((1, 2), keepdim=True) / (trust.sum((1, 2), keepdim=True) + 1e-3)
        losses.append((trust * (_VELOCITY_WEIGHT * error**2 + _CONTRAST_WEIGHT * (error - shared) ** 2)).sum())
    return torch.stack(losses).sum() / logits["onset"].shape[:2].numel()


def train(recipe: Recipe, folders: list[Path], run: Path, plan: Plan) -> None:
    batches = Batches(recipe, load(recipe, folders), plan.seed)
    device = best_device()
    torch.manual_seed(plan.seed)
    torch.set_flush_denormal(True)
    network = NETWORKS[recipe.name]()
    if plan.start_from:
        network.load_state_dict(weights_of(plan.start_from, network.state_dict(), torch.from_numpy))
    network = network.to(device, memory_format=torch.channels_last)
    half = has_bfloat16(device)

    def loss_of(inputs: Tensor, targets: dict[str, Tensor]) -> Tensor:
        with torch.autocast(device, torch.bfloat16, enabled=half):
            return _loss(named_logits(recipe, network(inputs.bfloat16() if half else inputs)), targets)

    evaluate = torch.compile(loss_of) if plan.compile else loss_of

    def batch_loss(step: int) -> Tensor:
        inputs, targets = batches.at(step)
        return evaluate(
            torch.from_numpy(inputs).to(device), {name: torch.from_numpy(x).to(device) for name, x in targets.items()}
        )

    fit(network, batch_loss, run, Schedule(plan.steps, plan.rate, until=plan.until), {"model": recipe.name})
