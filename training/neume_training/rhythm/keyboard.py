"""Labels each note of keyboard music with its staff, and with where it is written to end."""

import numpy as np

from neume_training.common import Array
from neume_training.rhythm.examples import Example
from neume_training.rhythm.pipe import TrainerPipe
from neume_training.rhythm.takes import END, KEY, POSITION, STAFF, Take

AHEAD = 12
"""The first labels of a length are the following chords of its staff, at one of which the note ends."""
BEATS = np.array([1 / 8, 1 / 6, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1, 4 / 3, 1.5, 2, 3, 4])
"""The others are these lengths. Both are as in LengthBeliefs in the score service."""
_TICKS = 720


def hand_example(take: Take, pipe: TrainerPipe) -> Example:
    """Each note's label is 1 if it is on the lower staff."""
    pipe.write(take.notes[:, :4])
    order = pipe.read()[:, 0].astype(int)
    return pipe.read(), take.notes[order, STAFF, None]


def length_labels(starts: Array, ends: Array) -> Array:
    """For the notes of one staff, by their places in beats."""
    chords = np.unique(starts)
    ending = np.searchsorted(chords, ends - 2 / _TICKS).clip(max=len(chords) - 1)
    ahead = ending - np.searchsorted(chords, starts) - 1
    at_chord = (np.abs(chords[ending] - ends) < 2 / _TICKS) & (ahead >= 0) & (ahead < AHEAD)
    nearest = np.abs(np.log((ends - starts).clip(0.01)[:, None] / BEATS)).argmin(axis=1)
    return np.asarray(np.where(at_chord, ahead, AHEAD + nearest))


def length_examples(take: Take, pipe: TrainerPipe) -> list[Example]:
    """One for each staff."""
    found = []
    for staff in np.unique(take.notes[:, STAFF]):
        notes = take.notes[(take.notes[:, STAFF] == staff) & (take.notes[:, END] > take.notes[:, POSITION])]
        notes[:, POSITION] = (notes[:, POSITION] * _TICKS).round() / _TICKS
        notes = notes[np.lexsort((notes[:, KEY], notes[:, POSITION]))]
        starts = notes[:, POSITION]
        if len(notes):
            begins_bar = (starts % 1 == 0) & (take.beats[starts.astype(int).clip(max=len(take.beats) - 1), 0] == 0)
            pipe.write(np.column_stack([notes[:, :4], starts, begins_bar]), take.pedals)
            found.append((pipe.read(), length_labels(starts, notes[:, END])[:, None]))
    return found
