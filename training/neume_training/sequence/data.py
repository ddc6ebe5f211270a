"""Windows of labelled recordings, with the tokens that a decoder should give for them."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from neume_training import labels
from neume_training.common import Array, BadInputError, Random, pick
from neume_training.labels import OFFSET, ONSET, PITCH
from neume_training.sequence import rolls
from neume_training.sequence.grammars import BassGrammar, Grammar, PianoGrammar, bass_tokens, piano_tokens
from neume_training.sequence.layouts import BASS, FRAME_RATE, PIANO
from neume_training.sequence.recipe import SPECTRA, Recipe
from neume_training.sequence.words import REST, Line, read_line

SEGMENT_FRAMES = (100, 125, 150)
"""The thesis's segments last 2, 2.5 and 3 seconds."""
UNTOLD_TEMPOS = (90, 160)
"""Values at half or twice a tempo sound the same, so only within this range is it ever left to the model."""
_GROUP = 8
"""Batches that are drawn together and sorted by length, so that little of each is padding."""
_LENGTH_STEP = 12
"""PyTorch compiles kernels for every new shape, so batches come in few lengths."""


@dataclass(frozen=True)
class Recording:
    """`inputs` has a row for each frame, and `margin` rows before the first."""

    inputs: Array
    margin: int
    notes: Array
    line: Line | None

    @property
    def frames(self) -> int:
        return len(self.inputs) - 2 * self.margin

    def crop(self, first: int, frames: int) -> Array:
        crop, first = np.zeros((frames, *self.inputs.shape[1:]), np.float32), first + self.margin
        present = self.inputs[max(first, 0) : max(first + frames, 0)]
        crop[max(-first, 0) :][: len(present)] = present
        return crop


def load(recipe: Recipe, folders: list[Path], front: rolls.FrozenFront | None) -> list[Recording]:
    """`front` is None if the recipe's own layers read the features."""
    feature, recordings = rolls.FEATURE if front else recipe.feature, []
    for folder in folders:
        if not (paths := sorted(folder.rglob(f"*.{feature}.npy"))):
            command = f"neume features --features {feature} --out {folder} {folder}"
            raise BadInputError(f"{folder}: no {feature} features; run `{command}`")
        for path in paths:
            stem = str(path).removesuffix(f".{feature}.npy")
            inputs = front.roll(path) if front else np.load(path)
            if not front and inputs.shape[1:] != (SPECTRA[feature],):
                raise BadInputError(f"{path}: not {SPECTRA[feature]} columns")
            line = read_line(Path(f"{stem}.line.json")) if recipe.layout == BASS else None
            notes = labels.read_notes(Path(f"{stem}.notes.csv"))
            recordings.append(Recording(inputs, front.MARGIN if front else 0, notes, line))
    return recordings


def piano_roll(notes: Array, first: int, frames: int) -> Array:
    """[frames, onset and frame, keys] as the labels have it."""
    roll = np.zeros((frames, 2, PIANO.keys), np.float32)
    for note in notes:
        start, end = (round(note[edge] * FRAME_RATE) - first for edge in (ONSET, OFFSET))
        key = int(note[PITCH]) - PIANO.lowest
        roll[max(start, 0) : max(start + 1, 0), 0, key] = roll[max(start, 0) : max(end, 0), 1, key] = 1
    return roll


def fewest_held(notes: Array, frame: int, reach: int = 25) -> int:
    """The cut within `reach` frames that divides the fewest notes; of equal ones, the nearest."""
    cuts = np.arange(frame - reach, frame + reach + 1)[:, None]
    starts, ends = np.round(notes[:, [ONSET, OFFSET]].T * FRAME_RATE)
    held = ((starts < cuts) & (cuts < ends)).sum(1)
    return int(cuts[np.lexsort((np.abs(cuts[:, 0] - frame), held))[0], 0])


def spec_augment(random: Random, inputs: Array) -> None:
    """Park and others (2019), as the thesis sets it: two masks of up to 20% of time, two of 15% of frequency."""
    for view, share in [(inputs, 0.2), (inputs.T, 0.15)] * 2:
        size = int(random.uniform(0, share) * len(view))
        view[random.integers(len(view) - size) :][:size] = 0


def _less_sure(random: Random, roll: Array) -> Array:
    """The notes model is surer of the sounds that it learnt from than of real ones."""
    odds = np.exp(random.normal(-0.15, 0.4, (2, 1)) + random.normal(0, 0.3, roll.shape[1:])).astype(np.float32)
    return np.asarray(roll * odds / (roll * odds + 1 - roll))


@dataclass(frozen=True)
class Example:
    """`quarter` is the frames in a quarter note, or 0 if the model is not told."""

    inputs: Array
    tokens: list[int]
    grammar: Grammar
    quarter: float = 0.0
    roll: Array | None = None


def _bass_example(random: Random, recording: Recording, line: Line) -> Example:
    first = int(random.integers(-BASS.lead - BASS.owned, recording.frames - BASS.lead // 2))
    pitches = [word.pitch - BASS.lowest for word in line.words if word.pitch != REST]
    up = int(random.integers(max(-3, -min(pitches)), min(4, BASS.keys - max(pitches))))
    inputs = np.roll(recording.crop(first, BASS.frames), up, 2)[:, :, BASS.columns]
    told = not UNTOLD_TEMPOS[0] <= line.tempo <= UNTOLD_TEMPOS[1] or random.random() < 0.25
    return Example(inputs, bass_tokens(line, first, up), BassGrammar(), told * 60 * FRAME_RATE / line.tempo)


def _piano_example(random: Random, recipe: Recipe, recording: Recording) -> Example:
    start, owned = int(random.integers(-25, max(1, recording.frames - 75))), pick(random, SEGMENT_FRAMES)
    notes, seconds = recording.notes, start / FRAME_RATE
    notes = notes[(notes[:, OFFSET] > seconds - 1) & (notes[:, ONSET] < seconds + 4)]
    if recipe.segmentation == "fewest-held":
        start = fewest_held(notes, start)
        owned = fewest_held(notes, start + SEGMENT_FRAMES[1]) - start
    inputs, roll = recording.crop(start - PIANO.lead, PIANO.frames), None
    if recipe.front != "notes":
        roll = piano_roll(notes, start - PIANO.lead, PIANO.frames)
    elif len(notes):
        keys = notes[:, PITCH] - PIANO.lowest
        up = int(random.integers(max(-3, -keys.min()), min(4, PIANO.keys - keys.max())))
        inputs, notes[:, PITCH] = np.roll(inputs, up, 2), notes[:, PITCH] + up
    return Example(inputs, piano_tokens(notes, start, owned), PianoGrammar(owned), roll=roll)


def _collated(recipe: Recipe, examples: list[Example], inputs: list[Array]) -> dict[str, Array]:
    """Each step holds the grammar's state before its target. Padding has the target -1."""
    longest = max(len(example.tokens) for example in examples)
    layout, shape = recipe.layout, (len(examples), -(-longest // _LENGTH_STEP) * _LENGTH_STEP)
    token, target, clock = np.full(shape, layout.end), np.full(shape, -1), np.zeros(shape, np.int64)
    ages, allowed = np.zeros((*shape, layout.keys), np.float32), np.ones((*shape, layout.size), bool)
    for row, example in enumerate(examples):
        grammar, count = example.grammar, len(example.tokens)
        token[row, 1:count], target[row, :count] = example.tokens[:-1], example.tokens
        for step, each in enumerate(example.tokens):
            clock[row, step], ages[row, step], allowed[row, step] = grammar.clock, grammar.ages, grammar.allowed()
            grammar.accept(each)
    batch = {"inputs": np.stack(inputs), "quarter": np.array([e.quarter for e in examples], np.float32)}
    if recipe.front != "notes":
        batch["roll"] = np.array([example.roll for example in examples])
    return batch | {"token": token, "clock": clock, "ages": ages, "allowed": allowed, "target": target}


class Batches:
    """A batch depends only on the seed and its step, so a resumed run sees what it would have seen."""

    def __init__(self, recipe: Recipe, recordings: list[Recording], seed: int) -> None:
        self._recipe, self._recordings, self._seed = recipe, recordings, seed
        self._edges = np.cumsum([recording.frames for recording in recordings])
        self._drawn: dict[int, dict[str, Array]] = {}

    def at(self, step: int) -> dict[str, Array]:
        if step not in self._drawn:
            self._drawn = self._draw(step // _GROUP)
        return self._drawn[step]

    def _draw(self, group: int) -> dict[int, dict[str, Array]]:
        recipe, random, examples = self._recipe, np.random.default_rng([self._seed, group]), []
        for index in np.searchsorted(self._edges, random.random(_GROUP * recipe.batch) * self._edges[-1]):
            one = self._recordings[index]
            examples.append(_bass_example(random, one, one.line) if one.line else _piano_example(random, recipe, one))
        examples.sort(key=lambda example: len(example.tokens))
        batches = {}
        for place, step in enumerate(random.permutation(_GROUP)):
            alike = examples[place * recipe.batch :][: recipe.batch]
            inputs = [_less_sure(random, e.inputs) if recipe.front == "notes" else e.inputs for e in alike]
            for each in inputs if recipe.spec_augment else []:
                spec_augment(random, each)
            batches[group * _GROUP + int(step)] = _collated(recipe, alike, inputs)
        return batches
