"""Names the style of each bass note from the spectra around its onset."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array, BadInputError, Random
from neume_training.expression.fitting import fit, graph_of
from neume_training.expression.style.lines import STYLES
from neume_training.expression.tables import columns, labelled
from neume_training.learn.data import equalised
from neume_training.learn.recipes import RECIPES
from neume_training.learn.train import Plan

RECIPE = RECIPES["neural"]
_FRAMES = (-2, -1, 0, 1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25)
_BEFORE, _AFTER = 4, 28
_BANDS = 20
BATCH = 64


class StyleNetwork(nn.Module):
    """Broad bands hide the pitch and the pickup's fine detail, and leave the attack and the decay."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            nn.Linear(len(_FRAMES) * 2 * _BANDS + 1, 96), nn.GELU(), nn.Dropout(0.2), nn.Linear(96, 48), nn.GELU()
        )
        self.head = nn.Linear(48, len(STYLES))

    def forward(self, features: Tensor, notes: Tensor) -> Tensor:
        """`notes` are (milliseconds, pitch)."""
        rows = ((notes[:, :1] + 5) // 10 + torch.tensor(_FRAMES)).clamp(min=0)
        spectra = features[0][rows.minimum(torch.as_tensor(features.shape[1] - 1))][..., :-1].float()
        bands = functional.avg_pool1d(spectra, 80 // _BANDS).sqrt() / 6 - 1
        return self.head(self.layers(torch.cat([bands.flatten(1), (notes[:, 1:] - 40) / 12], 1)))


class Shipped(nn.Module):
    def __init__(self, network: StyleNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self, features: Tensor, notes: Tensor) -> Tensor:
        return self.network(features, notes).softmax(1)


def styled_notes(path: Path) -> Array:
    """(milliseconds, pitch, index of the style) for each note of a label file that has a style."""
    table = columns(path, ["onset", "pitch"], ["style"])
    rows = zip(table["onset"], table["pitch"], table["style"], strict=True)
    return np.array([(1000 * t, p, STYLES.index(s)) for t, p, s in rows if s in STYLES], np.int64).reshape(-1, 3)


def trained(folders: list[Path], plan: Plan, run: Path | None = None) -> StyleNetwork:
    patches, notes, length = [], [], _BEFORE + _AFTER
    for features, path in labelled(folders, RECIPE.feature, ".notes.csv"):
        padded = np.pad(features, ((_BEFORE, _AFTER), (0, 0)))
        for time, pitch, style in styled_notes(path):
            if time // 10 < len(features):
                patches.append(padded[time // 10 :][:length])
                notes.append((10 * _BEFORE + time % 10, pitch, style))
    if not notes:
        raise BadInputError(f"{folders[0]}: no note has a style of {', '.join(STYLES)}")
    table = np.array(notes)
    torch.manual_seed(plan.seed)
    network = StyleNetwork()

    def loss_of(random: Random) -> Tensor:
        chosen = random.integers(len(table), size=BATCH)
        features = np.concatenate([equalised(random, RECIPE, patches[index]) for index in chosen])
        heard = table[chosen]
        heard[:, 0] += 10 * length * np.arange(BATCH) + random.integers(-8, 13, BATCH)
        logits = network(torch.from_numpy(features[None]), torch.from_numpy(heard[:, :2]))
        return functional.cross_entropy(logits, torch.from_numpy(heard[:, 2]), label_smoothing=0.1)

    fit(network, loss_of, plan, run)
    return network


def train(folders: list[Path], run: Path, plan: Plan) -> bytes:
    """Trains, or resumes, and gives the ONNX graph."""
    network, random = trained(folders, plan, run), np.random.default_rng(0)
    checks = [
        {
            RECIPE.feature: torch.from_numpy(random.integers(0, 200, (1, 40 * count, RECIPE.width), np.uint8)),
            "notes": torch.tensor([(400 * index, 30 + index) for index in range(count)]),
        }
        for count in (3, 7)
    ]
    return graph_of(Shipped(network), checks, "style", run / "model.onnx")
