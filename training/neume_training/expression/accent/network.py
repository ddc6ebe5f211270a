"""Judges each attack against its neighbours.

It reads the spectra only where notes start, so its cost follows the notes and not the frames.
"""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import LOWEST_PITCH, Random
from neume_training.expression.accent import examples
from neume_training.expression.accent.examples import MARKS, RECIPE
from neume_training.expression.fitting import fit, graph_of
from neume_training.learn.train import Plan

_BINS, _SEMITONES, _BANDS = 297, 99, 11
_INTERVALS = (-12, -1, 0, 1, 12, 19, 24, 28, 31, 34, 36)
_FRAMES = (-7, -3, -1, 0, 1, 2, 3, 5, 8, 12, 17, 24)
_LEVEL_FRAMES = tuple(range(-96, 97, 12))
_NEIGHBOURS = 12
_LONGEST_REACH_MILLISECONDS = 1400
"""With `_FRAMES`, this stays inside the two seconds of context that the manifest states."""
_VELOCITY_UNIT = 16.0
_BATCH = 6


class AccentNetwork(nn.Module):
    """Estimates each note's force from its partials, pools the notes of an attack, then compares attacks."""

    def __init__(self, width: int = 64) -> None:
        super().__init__()
        inputs = len(_FRAMES) * (2 * len(_INTERVALS) + 2 * _BANDS + 1) + 13
        self.note = nn.Sequential(nn.Linear(inputs, 160), nn.GELU(), nn.Linear(160, width), nn.GELU())
        self.in_chord = nn.Linear(2 * width + 2, width)
        self.head_force = nn.Linear(width, 1)
        self.attack = nn.Linear(2 * width + len(_LEVEL_FRAMES), width)
        self.own, self.other, self.between = nn.Linear(width, 48), nn.Linear(width, 48), nn.Linear(5, 48)
        self.pair = nn.Linear(48, 32)
        self.judge = nn.Sequential(nn.Linear(width + 4 * 32 + 2, 96), nn.GELU())
        self.head = nn.Linear(96, len(MARKS))
        nn.init.constant_(self.head.bias, -2.5)

    def _patches(self, spectra: Tensor, notes: Tensor) -> Tensor:
        """Partials and broad bands around each onset, with the level that makes them absolute."""
        frames, keys = (notes[:, 0] + 10) // 20, notes[:, 1] - LOWEST_PITCH
        rows = (frames[:, None] + torch.tensor(_FRAMES)).clamp(min=0).minimum(torch.as_tensor(spectra.shape[0] - 1))
        semitones = functional.max_pool1d(spectra[None, :, : 2 * _BINS], 3)[0]
        bands = functional.avg_pool1d(spectra[None, :, : 2 * _BINS], _BINS // _BANDS)[0]
        wanted = keys[:, None] + torch.tensor(_INTERVALS)
        inside = ((wanted >= 0) & (wanted < _SEMITONES)).repeat(1, 2)
        wanted = wanted.clamp(0, _SEMITONES - 1)
        places = rows[:, :, None] * (2 * _SEMITONES) + torch.cat([wanted, wanted + _SEMITONES], 1)[:, None]
        levels = (spectra[:, -1][rows][:, :, None] - 180) * 1.15
        both = torch.cat([semitones.flatten()[places] * inside[:, None], bands[rows]], 2)
        register = (1 - (keys[:, None].float() / 8 - torch.arange(12)).abs()).clamp(min=0)
        late = (notes[:, :1] - 20 * frames[:, None]).float() / 20
        return torch.cat([torch.cat([both - 80, 3 * levels], 2).flatten(1) / 64, register, late], 1)

    def forward(self, features: Tensor, notes: Tensor, attacks: Tensor, reach: Tensor) -> tuple[Tensor, Tensor]:
        """Logits for each attack, and the force of each of its notes."""
        spectra = features[0].float()
        chords, pitches = self.note(self._patches(spectra, notes))[attacks], notes[:, 1][attacks].float()
        place = torch.stack([pitches[:, :1] - pitches, pitches - pitches[:, -1:]], 2).clamp(max=24) / 12
        strongest = chords.amax(1, keepdim=True).expand_as(chords)
        chords = chords + functional.gelu(self.in_chord(torch.cat([chords, strongest, place], 2)))
        forces = self.head_force(chords)[..., 0]
        times, force = notes[:, 0][attacks].amin(1), forces.amax(1)
        rows = (times[:, None] // 20 + torch.tensor(_LEVEL_FRAMES)).clamp(min=0)
        levels = spectra[:, -1][rows.minimum(torch.as_tensor(spectra.shape[0] - 1))]
        middle = len(_LEVEL_FRAMES) // 2
        levels = (levels - levels[:, middle : middle + 1]).clamp(-60, 60) / 30
        # Only the judged attack may read far levels, or a neighbour would carry them past the context.
        summary = torch.cat([chords.amax(1), chords[:, 0]], 1)
        own = functional.gelu(self.attack(torch.cat([summary, levels], 1)))
        other = functional.gelu(self.attack(torch.cat([summary, 0 * levels], 1)))

        steps = torch.tensor([step for step in range(-_NEIGHBOURS, _NEIGHBOURS + 1) if step])
        wanted = torch.arange(attacks.shape[0])[:, None] + steps
        near = wanted.clamp(min=0).minimum(torch.as_tensor(attacks.shape[0] - 1))
        gaps = times[near] - times[:, None]
        present = ((near == wanted) & (gaps.abs() <= reach.clamp(max=_LONGEST_REACH_MILLISECONDS))).float()[..., None]
        seconds, louder = gaps.float() / 1000, force[:, None] - force[near]
        leap = (pitches[:, :1] - pitches[:, 0][near]) / 12
        relation = torch.stack([3 * louder, seconds, (seconds.abs() + 0.03).log(), leap, leap.abs().clamp(max=0.5)], 2)
        pairs = functional.gelu(self.own(own)[:, None] + self.other(other)[near] + self.between(relation))
        pairs = functional.gelu(self.pair(pairs)) * present
        sides = [slice(0, _NEIGHBOURS), slice(_NEIGHBOURS, None)]
        counts = [present[:, side].sum(1) for side in sides]
        means = [pairs[:, side].sum(1) / (count + 0.5) for side, count in zip(sides, counts, strict=True)]
        context = [*means, pairs[:, _NEIGHBOURS - 1], pairs[:, _NEIGHBOURS], *(1 / (count + 1) for count in counts)]
        return self.head(self.judge(torch.cat([own, *context], 1))), forces


class Shipped(nn.Module):
    def __init__(self, network: AccentNetwork) -> None:
        super().__init__()
        self.network = network

    def forward(self, features: Tensor, notes: Tensor, attacks: Tensor, reach: Tensor) -> Tensor:
        return self.network(features, notes, attacks, reach)[0].sigmoid()


def _inputs(batch: examples.Batch) -> dict[str, Tensor]:
    arrays = {RECIPE.feature: batch.features, "notes": batch.notes, "attacks": batch.attacks}
    reach = torch.tensor([round(1000 * examples.NEIGHBOUR_SECONDS)])
    return {name: torch.from_numpy(array) for name, array in arrays.items()} | {"reach": reach}


def _loss(network: AccentNetwork, batch: examples.Batch) -> Tensor:
    logits, forces = network(*_inputs(batch).values())
    targets = torch.from_numpy(batch.targets)
    marks = functional.binary_cross_entropy_with_logits(logits, targets.nan_to_num(), reduction="none")
    marks = (marks * ~targets.isnan()).mean(0) @ torch.tensor([2.0, 1.0, 0.5, 0.5])
    # A recording's gain is unknown, so forces need only be right against the rest of their passage.
    distinct = np.diff(batch.attacks, axis=1, prepend=-1) != 0
    counted = distinct & ~np.isnan(batch.velocities[batch.attacks])
    rows = batch.attacks[counted]
    errors = forces[torch.from_numpy(counted)] - torch.from_numpy(batch.velocities[rows] - 64) / _VELOCITY_UNIT
    members = functional.one_hot(torch.from_numpy(batch.owners[rows])).float()
    errors = errors - 0.9 * members @ (errors @ members / members.sum(0).clamp(min=1))
    return marks + 2 * functional.smooth_l1_loss(errors, torch.zeros_like(errors), beta=0.5)


def train(folders: list[Path], run: Path, plan: Plan) -> bytes:
    """Trains, or resumes, and gives the ONNX graph."""
    passages = examples.load(folders)
    torch.manual_seed(plan.seed)
    network = AccentNetwork()

    def loss_of(random: Random) -> Tensor:
        return _loss(network, examples.draw(random, passages, _BATCH))

    fit(network, loss_of, plan, run)
    checks = [_inputs(examples.draw(np.random.default_rng(count), passages, count)) for count in (1, 2)]
    for check in checks:
        check[RECIPE.feature] = check[RECIPE.feature].clamp(0, 255).to(torch.uint8)
    return graph_of(Shipped(network), checks, "marks", run / "model.onnx")
