"""Trains a sequence model with teacher forcing: seeded, resumable, and on a GPU when there is one."""

import math
import time
from dataclasses import asdict, dataclass
from pathlib import Path

import torch

from neume_training.common import BadInputError
from neume_training.learn.optimiser import Optimiser
from neume_training.learn.train import CHECKPOINT, CHECKPOINT_FORMAT, has_bfloat16, read_checkpoint
from neume_training.sequence.data import Batches, load
from neume_training.sequence.network import SequenceNetwork
from neume_training.sequence.recipe import Recipe
from neume_training.sequence.rolls import FrozenFront

FRONT = "front.onnx"
"""A run's own copy of the notes model that it listens through."""
_SAVE_EVERY = 200
_DECAY_SHARE = 0.6
_UNTIMED_STEPS = 8
"""Kernels are compiled during these, which the first of several runs would pay for alone."""


@dataclass(frozen=True)
class Budget:
    """Training ends after `steps`, or after `seconds` of processor time if that is sooner."""

    steps: int
    rate: float
    seed: int
    seconds: float = math.inf


def read_run(run: Path) -> tuple[Recipe, SequenceNetwork]:
    state = read_checkpoint(run)
    if "recipe" not in state:
        raise BadInputError(f"{run} is a run of {state['model']}, not of a sequence model")
    recipe = Recipe(**state["recipe"])
    network = SequenceNetwork(recipe)
    network.load_state_dict(state["network"])
    return recipe, network.eval()


def front_of(recipe: Recipe, run: Path) -> FrozenFront | None:
    return FrozenFront((run / FRONT).read_bytes()) if recipe.front == "notes" else None


def _keep_front(run: Path, notes_model: Path | None) -> None:
    if not (run / FRONT).exists():
        if notes_model is None:
            raise BadInputError("the front `notes` needs --notes-model, a model folder or its model.onnx")
        graph = (notes_model / "model.onnx" if notes_model.is_dir() else notes_model).read_bytes()
        FrozenFront(graph)
        (run / FRONT).write_bytes(graph)


def train(recipe: Recipe, folders: list[Path], run: Path, budget: Budget, notes_model: Path | None) -> int:
    """Goes on from the run's checkpoint if it has one. Returns the steps that the run has had."""
    run.mkdir(parents=True, exist_ok=True)
    if recipe.front == "notes":
        _keep_front(run, notes_model)
    batches = Batches(recipe, load(recipe, folders, front_of(recipe, run)), budget.seed)
    device = "cuda" if torch.cuda.is_available() else "cpu"
    torch.manual_seed(budget.seed)
    torch.set_flush_denormal(True)
    network = SequenceNetwork(recipe).to(device)
    optimiser, step, half = Optimiser(network), 0, has_bfloat16(device)
    if (run / CHECKPOINT).exists():
        state = read_checkpoint(run)
        if state.get("recipe") != asdict(recipe):
            raise BadInputError(f"{run} is a run with other options: {state.get('recipe', state['model'])}")
        step = state["step"]
        network.load_state_dict(state["network"])
        optimiser.load_state_dict(state["optimiser"])
    start, losses, tokens = time.process_time(), 0.0, 0
    left = 1 - step / budget.steps
    while left > 0:
        batch = {name: torch.from_numpy(array).to(device) for name, array in batches.at(step).items()}
        with torch.autocast(device, torch.bfloat16, enabled=half):
            loss = network.loss(batch, recipe.smoothing)
        losses, tokens = losses + loss.item() * recipe.batch, tokens + int((batch["target"] >= 0).sum())
        if not math.isfinite(losses):
            raise BadInputError(f"the loss is not finite at step {step}; resume with a lower --rate")
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 50.0)
        with torch.autocast(device, torch.bfloat16, enabled=half):
            optimiser.step(budget.rate * min((step + 1) / (recipe.warm_up + 1), 1, left / _DECAY_SHARE))
        start = time.process_time() if step < _UNTIMED_STEPS else start
        step, spent = step + 1, time.process_time() - start
        left = 1 - max(step / budget.steps, spent / budget.seconds)
        if step % _SAVE_EVERY == 0 or left <= 0:
            state = {"format": CHECKPOINT_FORMAT, "model": recipe.model, "recipe": asdict(recipe), "step": step}
            state |= {"network": network.state_dict(), "optimiser": optimiser.state_dict()}
            torch.save(state, run / "checkpoint.part")
            (run / "checkpoint.part").replace(run / CHECKPOINT)
            print(f"step {step}  loss {losses / tokens:.4f} a token  {spent:.0f} s", flush=True)
            losses, tokens = 0.0, 0
    return step
