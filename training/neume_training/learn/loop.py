"""The one training loop: seeded, resumable, and on a GPU when there is one."""

import copy
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn

from neume_training.common import BadInputError, require_version
from neume_training.learn.optimiser import Optimiser

CHECKPOINT, CHECKPOINT_FORMAT = "checkpoint.pt", 1
_SAVE_EVERY = 250
_DECAY_SHARE = 0.6
"""The rate falls to zero over this last share of the steps."""
_UNTIMED_STEPS = 8
"""Kernels are compiled during these, which the first of several runs would pay for alone."""


@dataclass(frozen=True)
class Schedule:
    """Training ends after `steps`, or after `seconds` of processor time if that is sooner.

    It pauses at the step `until`, so that the rest of the schedule can have other data.
    """

    steps: int
    rate: float
    seconds: float = math.inf
    warm_up: int = 60
    largest_gradient: float = 10.0
    until: float = math.inf


def best_device() -> str:
    return "cuda" if torch.cuda.is_available() else "cpu"


def has_bfloat16(device: str) -> bool:
    if device == "cuda":
        return bool(torch.cuda.is_bf16_supported())
    return bool(torch.cpu.get_capabilities().get("avx512_bf16", False))


def read_checkpoint(run: Path) -> dict[str, Any]:
    state: dict[str, Any] = torch.load(run / CHECKPOINT, map_location="cpu", weights_only=True)
    require_version(state.get("format"), CHECKPOINT_FORMAT, run / CHECKPOINT)
    return state


def _save(state: dict[str, Any], run: Path) -> None:
    run.mkdir(parents=True, exist_ok=True)
    torch.save(state | {"format": CHECKPOINT_FORMAT}, run / "checkpoint.part")
    (run / "checkpoint.part").replace(run / CHECKPOINT)


def _resume(parts: dict[str, Any], run: Path | None, about: dict[str, Any]) -> int:
    """Loads the run's checkpoint, if it has one, and gives its step."""
    if run is None or not (run / CHECKPOINT).exists():
        return 0
    state = read_checkpoint(run)
    for key, wanted in about.items():
        if state.get(key) != wanted:
            raise BadInputError(f"{run} is a run of {state.get(key)}, not of {wanted}")
    for key, part in parts.items():
        part.load_state_dict(state.get(key, state["network"]))
    return int(state["step"])


def _follow(average: nn.Module, network: nn.Module, step: int) -> None:
    with torch.no_grad():
        for mean, weight in zip(average.parameters(), network.parameters(), strict=True):
            mean.lerp_(weight, max(0.002, 10 / (step + 10)))
        for mean, statistic in zip(average.buffers(), network.buffers(), strict=True):
            mean.copy_(statistic)


def fit(
    network: nn.Module,
    batch_loss: Callable[[int], Tensor],
    run: Path | None,
    schedule: Schedule,
    about: dict[str, Any],
    optimiser: Optimiser | None = None,
) -> nn.Module:
    """Trains to the end of the schedule. With a `run` it saves there, and resumes from there.

    `batch_loss` gives the loss of a step's batch, which should depend on that step alone so that a
    resumed run is the same run. Returns a moving average of the network, which is the one to ship;
    the checkpoint holds it as `average`. `about`, with at least the key `model`, is saved too, and
    guards against resuming another model's run.
    """
    average, optimiser = copy.deepcopy(network), optimiser or Optimiser(network)
    parts = {"network": network, "average": average, "optimiser": optimiser}
    step = _resume(parts, run, about)
    network.train()
    losses, start, left = [], time.process_time(), 1 - step / schedule.steps
    while left > 0 and step < schedule.until:
        loss = batch_loss(step)
        losses.append(loss.item())
        if not math.isfinite(losses[-1]):
            raise BadInputError(f"the loss is not finite at step {step}; resume with a lower --rate")
        network.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), schedule.largest_gradient)
        optimiser.step(schedule.rate * min((step + 1) / (schedule.warm_up + 1), 1, left / _DECAY_SHARE))
        _follow(average, network, step)
        start = time.process_time() if step < _UNTIMED_STEPS else start
        step, spent = step + 1, time.process_time() - start
        left = 1 - max(step / schedule.steps, spent / schedule.seconds)
        if run and (step % _SAVE_EVERY == 0 or left <= 0 or step == schedule.until):
            _save({key: part.state_dict() for key, part in parts.items()} | about | {"step": step}, run)
            print(f"step {step}  loss {sum(losses) / len(losses):.4f}  {spent:.0f} s", flush=True)
            losses = []
    return average.eval()
