"""Fits the networks of notation."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from neume_training.learn.loop import Schedule, fit, read_checkpoint
from neume_training.rhythm.network import RECIPES, Recipe, RowNetwork, graph_of, load_graph
from neume_training.rhythm.tables import LEARNT, SPLITS, Table

_RATE, _RATE_FROM_A_MODEL = 0.02, 0.009


def _losses(network: torch.nn.Module, recipe: Recipe, table: Table, seed: list[int], windows: int) -> Tensor:
    batch = table.batch(np.random.default_rng(seed), windows, recipe.rows)
    torch.manual_seed(seed[-1])
    cues, labels = (torch.from_numpy(part).float() for part in batch)
    return recipe.losses(network(cues).flatten(0, 1), labels.flatten(0, 1))


def train(name: str, work: Path, steps: int | None, seed: int, start: Path | None = None) -> None:
    """Prints each loss on the music that was learnt from, and on the music that was held out."""
    recipe, tables = RECIPES[name], {split: Table(work / split / f"{name}.npz") for split in SPLITS}
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    network, weights = RowNetwork(tables[LEARNT].cues.shape[1], recipe), torch.tensor(recipe.weights).float()
    if start:
        load_graph(network, start)
    average = fit(
        network,
        lambda step: _losses(network, recipe, tables[LEARNT], [seed, step], recipe.batch) @ weights,
        work / name,
        Schedule(steps or recipe.steps, _RATE_FROM_A_MODEL if start else _RATE, largest_gradient=2),
        {"model": name},
    )
    with torch.no_grad():
        for split, table in tables.items():
            print(split, _losses(average, recipe, table, [0], 500).numpy().round(3))


def graph(name: str, work: Path) -> bytes:
    weights = read_checkpoint(work / name)["average"]
    network = RowNetwork(weights["entry.weight"].shape[1], RECIPES[name])
    network.load_state_dict(weights)
    return graph_of(network)
