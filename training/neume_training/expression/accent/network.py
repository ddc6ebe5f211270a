"""Judges each attack against its neighbours.

It reads the spectra only where notes start, so its cost follows the notes and not the frames.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import LOWEST_PITCH, Random
from neume_training.expression.accent import examples
from neume_training.expression.accent.examples import ACCENT_MARGIN, MARKS, RECIPE
from neume_training.expression.accent.spectra import RISES, Spectra
from neume_training.expression.fitting import fit, graph_of
from neume_training.learn.train import Plan

_FRAMES = (-7, -3, -1, 0, 1, 2, 3, 5, 8, 12, 17, 24)
_HOLD_PERCENTS = (15, 35, 55, 70, 82, 92, 100, 112)
"""Of the time to the next attack: where a note's length shows."""
_LEVEL_FRAMES = tuple(range(-96, 97, 12))
_NEIGHBOURS = 12
_LONGEST_REACH_MILLISECONDS = 1400
"""With `_FRAMES`, this stays inside the two seconds of context that the manifest states."""
_VELOCITY_UNIT = 16.0
_BATCH = 6


class Judgement(NamedTuple):
    """For each attack. `marks` and `piano` are logits, and `forces` are in `_VELOCITY_UNIT`."""

    marks: Tensor
    forces: Tensor
    piano: Tensor
    brighter: Tensor
    """The rises, less their mean over the attacks within reach."""


class AccentNetwork(nn.Module):
    """Estimates each note's force from its partials, pools the notes of an attack, then compares attacks."""

    def __init__(self, width: int = 80) -> None:
        super().__init__()
        inputs = len(_FRAMES) * Spectra.WIDTH + 13
        self.note = nn.Sequential(nn.Linear(inputs, 192), nn.GELU(), nn.Linear(192, width), nn.GELU())
        self.in_chord = nn.Linear(2 * width + 2, width)
        self.rise_in_chord = nn.Linear(RISES, width)
        self.head_force = nn.Linear(width, 1)
        self.attack = nn.Linear(2 * width + RISES + len(_LEVEL_FRAMES), width)
        holding = len(_HOLD_PERCENTS) * Spectra.WIDTH + 2
        self.hold = nn.Sequential(nn.Linear(holding, 96), nn.GELU(), nn.Linear(96, 32), nn.GELU())
        self.own_hold, self.earlier_hold = nn.Linear(32, width), nn.Linear(32, 48)
        self.own, self.other, self.between = nn.Linear(width, 48), nn.Linear(width, 48), nn.Linear(7 + RISES, 48)
        self.pair = nn.Linear(48, 32)
        self.judge = nn.Sequential(nn.Linear(width + 5 * 32 + 2, 96), nn.GELU())
        self.head = nn.Linear(96, len(MARKS))
        nn.init.constant_(self.head.bias, -2.5)
        self.head_piano = nn.Linear(96, 1)

    def _notes(self, spectra: Spectra, notes: Tensor) -> Tensor:
        frames, keys = (notes[:, :1] + 10) // 20, notes[:, 1] - LOWEST_PITCH
        register = (1 - (keys[:, None].float() / 8 - torch.arange(12)).abs()).clamp(min=0)
        late = (notes[:, :1] - 20 * frames).float() / 20
        return self.note(torch.cat([spectra.patches(frames + torch.tensor(_FRAMES), keys), register, late], 1))

    def _holds(self, spectra: Spectra, times: Tensor, tops: Tensor, reach: Tensor) -> Tensor:
        """How each attack's top note lasts until the next attack."""
        gaps = (torch.cat([times[1:], times[-1:] + reach]) - times).minimum(reach)[:, None]
        frames = (100 * times[:, None] + gaps * torch.tensor(_HOLD_PERCENTS) + 1000) // 2000
        patches = spectra.patches(frames, tops - LOWEST_PITCH)
        return self.hold(torch.cat([patches, gaps.float() / 400, 100 / (gaps.float() + 50)], 1))

    def forward(self, features: Tensor, notes: Tensor, attacks: Tensor, reach: Tensor) -> Judgement:
        spectra, reach = Spectra(features), reach.clamp(max=_LONGEST_REACH_MILLISECONDS)
        chords, pitches = self._notes(spectra, notes)[attacks], notes[:, 1][attacks].float()
        place = torch.stack([pitches[:, :1] - pitches, pitches - pitches[:, -1:]], 2).clamp(max=24) / 12
        strongest = chords.amax(1, keepdim=True).expand_as(chords)
        times = notes[:, 0][attacks].amin(1)
        rises = spectra.rises((times + 10) // 20)
        together = self.in_chord(torch.cat([chords, strongest, place], 2)) + self.rise_in_chord(rises)[:, None]
        chords = chords + functional.gelu(together)
        forces = self.head_force(chords)[..., 0]
        force = forces.amax(1)
        levels = spectra.levels(times[:, None] // 20 + torch.tensor(_LEVEL_FRAMES))
        middle = len(_LEVEL_FRAMES) // 2
        levels = (levels - levels[:, middle : middle + 1]).clamp(-60, 60) / 30
        # Only the judged attack may read far levels, or a neighbour would carry them past the context.
        summary = torch.cat([chords.amax(1), chords[:, 0], rises], 1)
        holds = self._holds(spectra, times, notes[:, 1][attacks[:, 0]], reach)
        own = functional.gelu(self.attack(torch.cat([summary, levels], 1)) + self.own_hold(holds))
        other = functional.gelu(self.attack(torch.cat([summary, 0 * levels], 1)))

        steps = torch.tensor([step for step in range(-_NEIGHBOURS, _NEIGHBOURS + 1) if step])
        wanted = torch.arange(attacks.shape[0])[:, None] + steps
        near = wanted.clamp(min=0).minimum(torch.as_tensor(attacks.shape[0] - 1))
        gaps = times[near] - times[:, None]
        present = ((near == wanted) & (gaps.abs() <= reach)).float()[..., None]
        seconds, louder = gaps.float() / 1000, force[:, None] - force[near]
        leap = (pitches[:, :1] - pitches[:, 0][near]) / 12
        # A note of the same pitch is the fairest comparison: instrument and room treat both alike.
        same = (leap == 0).float()
        relation = [3 * louder, seconds, (seconds.abs() + 0.03).log(), leap, leap.abs().clamp(max=0.5)]
        pairs = self.own(own)[:, None] + self.other(other)[near]
        brighter = rises[:, None] - rises[near]
        pairs = pairs + self.between(torch.cat([torch.stack([*relation, same, 3 * same * louder], 2), 2 * brighter], 2))
        # How a later neighbour is held would depend on notes that are out of reach.
        pairs = pairs + self.earlier_hold(holds)[near] * (steps < 0).float()[:, None]
        pairs = functional.gelu(self.pair(functional.gelu(pairs))) * present
        alike = present * same[..., None]
        means = [(pairs * alike).sum(1) / (alike.sum(1) + 0.5)]
        sides = [slice(0, _NEIGHBOURS), slice(_NEIGHBOURS, None)]
        counts = [present[:, side].sum(1) for side in sides]
        means += [pairs[:, side].sum(1) / (count + 0.5) for side, count in zip(sides, counts, strict=True)]
        context = [*means, pairs[:, _NEIGHBOURS - 1], pairs[:, _NEIGHBOURS], *(1 / (count + 1) for count in counts)]
        judged = self.judge(torch.cat([own, *context], 1))
        brighter = (brighter * present).sum(1) / (present.sum(1) + 1)
        return Judgement(self.head(judged), forces, self.head_piano(judged)[:, 0], brighter)


class Shipped(nn.Module):
    """Where it hears a solo piano, brightness has most of the say in accents.

    The rest of the network learns each sample library's own levels, which a real piano does not share.
    """

    def __init__(self, network: AccentNetwork, brightness: Tensor) -> None:
        super().__init__()
        self.network, self.brightness = network, nn.Parameter(brightness)

    def forward(self, features: Tensor, notes: Tensor, attacks: Tensor, reach: Tensor) -> Tensor:
        marks, _, piano, brighter = self.network(features, notes, attacks, reach)
        excess = (brighter * self.brightness).sum(1)
        accent = marks[:, 0] + piano.sigmoid() * (excess - ACCENT_MARGIN + 2) / 1.5
        return torch.cat([accent[:, None], marks[:, 1:]], 1).sigmoid()


def _inputs(batch: examples.Batch) -> dict[str, Tensor]:
    arrays = {RECIPE.feature: batch.features, "notes": batch.notes, "attacks": batch.attacks}
    reach = torch.tensor([round(1000 * examples.NEIGHBOUR_SECONDS)])
    return {name: torch.from_numpy(array) for name, array in arrays.items()} | {"reach": reach}


def _loss(network: AccentNetwork, batch: examples.Batch) -> Tensor:
    logits, forces, piano, _ = network(*_inputs(batch).values())
    targets = torch.from_numpy(batch.targets)
    marks = functional.binary_cross_entropy_with_logits(logits, targets.nan_to_num(), reduction="none")
    marks = (marks * ~targets.isnan()).mean(0) @ torch.tensor([3.0, 1.0, 1.5, 0.7])
    pianos = torch.from_numpy(batch.pianos).float()
    marks = marks + functional.binary_cross_entropy_with_logits(piano, pianos) / 2
    # A recording's gain is unknown, so forces need only be right against the rest of their passage.
    distinct = np.diff(batch.attacks, axis=1, prepend=-1) != 0
    counted = distinct & ~np.isnan(batch.velocities[batch.attacks])
    rows = batch.attacks[counted]
    errors = forces[torch.from_numpy(counted)] - torch.from_numpy(batch.velocities[rows] - 64) / _VELOCITY_UNIT
    members = functional.one_hot(torch.from_numpy(batch.owners[rows])).float()
    errors = errors - 0.9 * members @ (errors @ members / members.sum(0).clamp(min=1))
    return marks + 2 * functional.smooth_l1_loss(errors, torch.zeros_like(errors), beta=0.5)


def _brightness(passages: list[examples.Passage]) -> Tensor:
    """The velocity that each band's rise stands for on a piano, by least squares. Snippets are too even to tell."""
    rises, excesses = [np.zeros((1, RISES))], [np.zeros(1)]
    for passage in (p for p in passages if p.piano and not p.marked):
        frames = torch.from_numpy((passage.times.astype(np.int64) + 10) // 20)
        own = Spectra(torch.tensor(passage.features[None])).rises(frames).numpy()
        near = np.abs(passage.times[:, None] - passage.times) <= 1000 * examples.NEIGHBOUR_SECONDS
        rises.append(own - near @ own / near.sum(1, keepdims=True))
        excesses.append(passage.targets[:, -1])
    return torch.from_numpy(np.linalg.lstsq(np.concatenate(rises), np.concatenate(excesses))[0]).float()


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
    return graph_of(Shipped(network, _brightness(passages)), checks, "marks", run / "model.onnx")
