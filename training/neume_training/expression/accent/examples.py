"""Passages with the truth about each attack, and the imperfect notes that a network is shown."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from neume_training.common import HIGHEST_PITCH, LOWEST_PITCH, Array, BadInputError, Random
from neume_training.expression.accent.generator import ACCENTED
from neume_training.expression.tables import columns, labelled
from neume_training.labels import read_scenes
from neume_training.learn.data import equalised
from neume_training.learn.recipes import RECIPES

RECIPE = RECIPES["notes"]
MARKS = ("accent", "staccato", "tenuto", "marcato")
CHORD_MILLISECONDS, CHORD_NOTES = 30, 8
"""As the product groups notes into attacks."""
ACCENT_MARGIN, NEIGHBOUR_SECONDS = 12, 1.0
"""Where nothing is marked, an accent's top velocity is this far above the median around it."""
_FRAME_MILLISECONDS = 1000 // RECIPE.frame_rate
_SILENT_LEVEL = 40
_GAP_FRAMES = 100
_RIPPLE_DECIBELS = 4.0
"""A real instrument and room treat neighbouring partials far less evenly than a sample library does."""


@dataclass(frozen=True)
class Passage:
    """`notes` are (milliseconds, pitch, velocity). `targets` has a row for each of `times`.

    A row holds the marks, then the attack's excess of velocity. NaN is unknown.
    """

    features: Array
    notes: Array
    times: Array
    targets: Array
    weight: float
    piano: bool
    marked: bool


@dataclass(frozen=True)
class Batch:
    """Passages end to end. `owners` tells each note's passage, and a wrong note's velocity is NaN."""

    features: Array
    notes: Array
    attacks: Array
    velocities: Array
    owners: Array
    targets: Array
    pianos: Array


def group(notes: Array) -> Array:
    """For each attack the rows of its notes, the highest first, filled up with the last."""
    times, attacks = notes[:, 0], []
    for first in np.flatnonzero(np.diff(times, prepend=-np.inf) > CHORD_MILLISECONDS):
        end = np.searchsorted(times, times[first] + CHORD_MILLISECONDS, side="right")
        rows = sorted(range(first, end), key=lambda row: -notes[row, 1])[:CHORD_NOTES]
        attacks.append(rows + rows[-1:] * (CHORD_NOTES - len(rows)))
    return np.array(attacks, np.int64).reshape(-1, CHORD_NOTES)


def _targets(table: dict[str, Array], attacks: Array, marked: bool) -> Array:
    times, tops = table["onset"][attacks].min(1), table["velocity"][attacks].max(1)
    excess = tops - [np.median(tops[np.abs(times - time) <= NEIGHBOUR_SECONDS]) for time in times]
    targets = np.zeros((len(attacks), len(MARKS) + 1), np.float32)
    targets[:, -1] = excess
    if marked:
        marks = table["mark"][attacks[:, 0]]
        targets[:, :-1] = np.stack([np.isin(marks, ACCENTED), *(marks == mark for mark in MARKS[1:])], 1)
        return targets
    targets[:, 0] = 1 / (1 + np.exp((ACCENT_MARGIN - excess) / 2))
    held = (table["offset"][attacks].max(1) - times) / np.diff(times, append=times[-1] + 0.5)
    targets[held < 0.7, 1] = np.nan
    targets[(held < 0.8) & (excess > ACCENT_MARGIN), 3] = np.nan
    return targets


def load(folders: list[Path]) -> list[Passage]:
    """Generated snippets bring their marks. In synthesised scenes and recordings, velocities tell."""
    passages = []
    for features, path in labelled(folders, RECIPE.feature, ".notes.csv"):
        whole = columns(path, ["onset", "offset", "pitch", "velocity"], ["mark", "dynamic", "family"])
        scenes = path.with_name(path.name.replace(".notes.csv", ".scenes.json"))
        spans = read_scenes(scenes) if scenes.exists() else [("recording", 0.0, len(features) / RECIPE.frame_rate)]
        for kind, start, end in spans:
            table = {name: column[(whole["onset"] >= start) & (whole["onset"] < end)] for name, column in whole.items()}
            if len(table["onset"]) < 4:
                continue
            notes = np.stack([1000 * (table["onset"] - start), table["pitch"], table["velocity"]], 1)
            attacks = group(notes)
            targets = _targets(table, attacks, marked := bool(table["dynamic"][0]))
            own = features[round(start * RECIPE.frame_rate) : round(end * RECIPE.frame_rate)]
            weight, piano = {"recording": 1.0, "piano": 0.6}.get(kind, 0.15), bool(all(table["family"] == "piano"))
            passages.append(Passage(own, notes, notes[attacks, 0].min(1), targets, weight, piano, marked))
    if not passages:
        raise BadInputError(f"{folders[0]}: no recording has four notes")
    return passages


def _misheard(random: Random, notes: Array) -> Array:
    """With the faults of a note detector: soft notes lost, partials and beats taken for notes."""
    faults = random.uniform(0, 0.25)
    softness = np.exp((np.median(notes[:, 2]) - notes[:, 2]) / 15)
    kept = notes[random.random(len(notes)) > np.minimum(0.7, faults * softness)]
    ghosts = notes[random.random(len(notes)) < 0.5 * faults] * (1, 1, np.nan)
    late = random.random(len(ghosts)) < 0.4
    ghosts[:, 0] += late * random.uniform(60, 500, len(ghosts))
    ghosts[:, 1] += ~late * random.choice([-12, 12, 12, 19, 24], len(ghosts))
    heard = np.concatenate([kept, ghosts, notes[: int(len(kept) == 0)]])
    heard[:, 0] = np.maximum(0, heard[:, 0] + random.normal(random.normal(0, 4), 4, len(heard))).round()
    heard[:, 1] = heard[:, 1].clip(LOWEST_PITCH, HIGHEST_PITCH)
    return np.asarray(heard[np.argsort(heard[:, 0], kind="stable")])


def draw(random: Random, passages: list[Passage], count: int) -> Batch:
    weights = np.array([passage.weight for passage in passages])
    gap = np.zeros((_GAP_FRAMES, RECIPE.width), np.float32)
    gap[:, -1] = _SILENT_LEVEL
    features, notes, owners, times, targets, clock = [gap], [], [], [], [], _GAP_FRAMES
    chosen = [passages[index] for index in random.choice(len(passages), count, p=weights / weights.sum())]
    for owner, passage in enumerate(chosen):
        features += [equalised(random, RECIPE, passage.features, _RIPPLE_DECIBELS), gap]
        features[-2][:, -1] += random.normal(0, 12)
        notes.append(_misheard(random, passage.notes) + np.array([clock * _FRAME_MILLISECONDS, 0, 0]))
        owners.append(np.full(len(notes[-1]), owner))
        times.append(passage.times + clock * _FRAME_MILLISECONDS)
        targets.append(passage.targets)
        clock += len(passage.features) + _GAP_FRAMES
    heard = np.concatenate(notes)
    attacks = group(heard)
    distances = np.abs(heard[attacks, 0].min(1)[:, None] - np.concatenate(times))
    truth = np.where(distances.min(1)[:, None] < 45, np.concatenate(targets)[distances.argmin(1), :-1], 0)
    velocities = heard[:, 2].astype(np.float32)
    return Batch(
        np.concatenate(features)[None],
        heard[:, :2].astype(np.int64),
        attacks,
        velocities,
        np.concatenate(owners),
        truth,
        np.array([passage.piano for passage in chosen])[np.concatenate(owners)[attacks[:, 0]]],
    )
