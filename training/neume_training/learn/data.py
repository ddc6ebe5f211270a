"""Labelled features in memory, and the augmented crops that training draws from them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from neume_training import labels
from neume_training.common import LOWEST_PITCH, PITCHES, Array, BadInputError, Random, gain, pick
from neume_training.labels import OFFSET, ONSET, PITCH, RELEASE, VELOCITY, VELOCITY_TRUST
from neume_training.learn.recipes import Recipe

COMPRESSION = 40.0
"""A feature's value is this times log1p of a scaled magnitude."""
NOTE_ONSET_FRAMES, ONSET_FRAMES = 1.8, 2.5
"""Half-widths of the triangles about each onset, whose apexes give times between frames."""
UNKNOWN = -1.0
"""A target that is not learnt from."""
_MAPPED_BYTES = 1 << 20
_MAGNITUDES = np.expm1(np.arange(256) / COMPRESSION).astype(np.float32)


@dataclass(frozen=True)
class Labels:
    """What is not known is None."""

    onsets: Array
    notes: Array | None
    pedal: Array | None


@dataclass(frozen=True)
class Passage:
    """Frames `start` to `end` of a recording."""

    kind: str
    features: Array
    labels: Labels
    start: int
    end: int


def _labels(recipe: Recipe, stem: str) -> Labels:
    notes, onsets, pedal = (Path(f"{stem}.{ending}") for ending in ("notes.csv", "onsets", "pedal"))
    presses = labels.read_pedal(pedal) if pedal.exists() else None
    if onsets.exists() and not (recipe.pitched and notes.exists()) and recipe.onsets_output:
        return Labels(labels.read_onsets(onsets), None, presses)
    if not notes.exists():
        raise BadInputError(f"{notes}: missing; every recording needs labels")
    read = labels.read_notes(notes)
    times = labels.read_onsets(onsets) if onsets.exists() else np.array(labels.merge_onsets(read[:, ONSET]))
    return Labels(times, read, presses)


def feature_files(recipe: Recipe, folders: list[Path]) -> Iterator[tuple[str, Array]]:
    """Each recording's path without its ending, and its features."""
    ending = f".{recipe.feature}.npy"
    for folder in folders:
        if not (paths := sorted(folder.rglob(f"*{ending}"))):
            command = f"neume features --features {recipe.feature} --out {folder} {folder}"
            raise BadInputError(f"{folder}: no {recipe.feature} features; run `{command}`")
        for path in paths:
            # A mapped file stays open, and there may be many thousands of small ones.
            features = np.asarray(np.load(path, mmap_mode="r" if path.stat().st_size > _MAPPED_BYTES else None))
            if features.dtype != np.uint8 or features.shape[1:] != (recipe.width,):
                raise BadInputError(f"{path}: not bytes in {recipe.width} columns")
            yield str(path).removesuffix(ending), features


def load(recipe: Recipe, folders: list[Path]) -> list[Passage]:
    """One passage for each synthesised scene, or for each recording that has no scenes."""
    passages = []
    for stem, features in feature_files(recipe, folders):
        known, scenes = _labels(recipe, stem), Path(f"{stem}.scenes.json")
        whole = [("recording", 0.0, len(features) / recipe.frame_rate)]
        for kind, start, end in labels.read_scenes(scenes) if scenes.exists() else whole:
            frames = round(start * recipe.frame_rate), round(end * recipe.frame_rate)
            passages.append(Passage(kind, features, known, *frames))
    return passages


def _triangles(times: Array, frames: int, half_width: float) -> Array:
    return np.asarray(np.maximum(0, 1 - np.abs(np.arange(frames)[:, None] - times) / half_width))


def _within(starts: Array, ends: Array, frames: int) -> Array:
    """[frames, spans]: how much of each frame each span covers."""
    index = np.arange(frames)[:, None]
    return np.asarray(np.clip(np.minimum(index - starts, ends - index) + 0.5, 0, 1))


def note_targets(notes: Array, first: int, frames: int, frame_rate: int, shift: int = 0) -> dict[str, Array]:
    """Each is [frames, keys], for notes `shift` semitones higher. `trust` is the weight of the velocity."""
    targets = np.zeros((5, frames, PITCHES), np.float32)
    onsets, offsets, releases = (notes[:, column] * frame_rate - first for column in (ONSET, OFFSET, RELEASE))
    keys = notes[:, PITCH].astype(int) + shift - LOWEST_PITCH
    near = (offsets > -NOTE_ONSET_FRAMES) & (onsets < frames + NOTE_ONSET_FRAMES) & (keys >= 0) & (keys < PITCHES)
    peaks = _triangles(onsets[near], frames, NOTE_ONSET_FRAMES)
    sounding, held = (_within(onsets[near], ends[near], frames) for ends in (offsets, releases))
    for index, (note, peak) in enumerate(zip(notes[near], peaks.T, strict=True)):
        onset, frame, key, velocity, trust = targets[:, :, keys[near][index]]
        nearest = peak > onset
        onset[nearest] = peak[nearest]
        velocity[nearest], trust[nearest] = note[VELOCITY] / 127, note[VELOCITY_TRUST] * peak[nearest]
        frame[:], key[:] = np.minimum(frame + sounding[:, index], 1), np.minimum(key + held[:, index], 1)
    return dict(zip(("onset", "frame", "key", "velocity", "trust"), targets, strict=True))


def onset_targets(onsets: Array, first: int, frames: int, frame_rate: int) -> Array:
    times = onsets * frame_rate - first
    near = times[(times > -ONSET_FRAMES) & (times < frames + ONSET_FRAMES)]
    return np.asarray(_triangles(near, frames, ONSET_FRAMES).max(axis=1, initial=0)[None], np.float32)


def equalised(random: Random, recipe: Recipe, features: Array, ripple: float = 0) -> Array:
    """The features after a random equaliser, broad and fine, with up to `ripple` decibels between semitones."""
    position = np.linspace(0, 1, recipe.bands[0])
    decibels = np.zeros(len(position))
    for knots, size in ((3, 5.0), (9, 4.0), (40, 2.0), (99, ripple))[: 4 if ripple else 3]:
        decibels += np.interp(position, np.linspace(0, 1, knots), random.normal(0, size * random.random(), knots))
    spectra = sum(recipe.bands)
    magnitudes = _MAGNITUDES[features[:, :spectra]]
    changed = magnitudes * np.tile(gain(decibels), len(recipe.bands)).astype(np.float32)
    # Features are relative to the local peak, which the equaliser moves too.
    changed *= np.float32(gain(random.normal(0, 1.5)) * (magnitudes.max() + 1) / (changed.max() + 1))
    result = features.astype(np.float32)
    result[:, :spectra] = np.minimum(COMPRESSION * np.log1p(changed), 255)
    return result


def transposed(features: Array, bins: int) -> Array:
    """`pitch-spectra` so many thirds of a semitone higher."""
    count = features.shape[1] // 2
    bands = np.clip(np.arange(count) - bins, 0, count - 1)
    return features[:, np.concatenate([bands, bands + count, [2 * count]])]


def _targets(recipe: Recipe, known: Labels, first: int, shift: int) -> dict[str, Array]:
    frames, rate = recipe.crop, recipe.frame_rate
    if not recipe.pitched:
        return {"onset": onset_targets(known.onsets, first, frames, rate)[0]}
    targets = note_targets(np.zeros((0, 6)) if known.notes is None else known.notes, first, frames, rate, shift)
    for name in ("onset", "frame", "key") if known.notes is None else ():
        targets[name][:] = UNKNOWN
    targets["attack"] = onset_targets(known.onsets, 2 * first, 2 * frames, 2 * rate).reshape(frames, 2)
    targets["pedal"] = np.full((frames, 1), UNKNOWN, np.float32)
    if known.pedal is not None:
        down, up = known.pedal.T * rate - first
        targets["pedal"][:, 0] = _within(down, up, frames).max(axis=1, initial=0)
    return targets


class Batches:
    """A batch depends only on the seed and its step, so a resumed run sees what it would have seen."""

    def __init__(self, recipe: Recipe, passages: list[Passage], seed: int) -> None:
        self._recipe, self._passages, self._seed = recipe, passages, seed
        self._edges = np.cumsum([(p.end - p.start) * recipe.emphasis.get(p.kind, 1) for p in passages])

    def at(self, step: int) -> tuple[Array, dict[str, Array]]:
        """Features [batch, frames, width], and each target as [batch, frames, ...]."""
        recipe, random = self._recipe, np.random.default_rng([self._seed, step])
        inputs, targets = [], []
        for index in np.searchsorted(self._edges, random.random(recipe.batch) * self._edges[-1]):
            passage = self._passages[index]
            earliest = passage.start - recipe.crop // 8
            first = int(random.integers(earliest, max(earliest + 1, passage.end - recipe.crop)))
            crop = np.zeros((recipe.crop, recipe.width), np.uint8)
            present = passage.features[max(first, 0) : first + recipe.crop]
            crop[max(-first, 0) :][: len(present)] = present
            shift = pick(random, [0, -1, 1, 2, -2], [5, 2, 2, 1, 0.5]) if recipe.pitched else 0
            inputs.append(equalised(random, recipe, transposed(crop, 3 * shift) if shift else crop))
            targets.append(_targets(recipe, passage.labels, first, shift))
        return np.stack(inputs), {name: np.stack([each[name] for each in targets]) for name in targets[0]}
