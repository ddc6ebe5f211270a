"""A simulated performance, and the truth about it."""

from dataclasses import dataclass

import numpy as np

from neume_training.common import Array
from neume_training.rhythm.metre import STEPS_PER_BEAT

ONSET, OFFSET, KEY, VELOCITY, POSITION, STAFF, END = range(7)
"""Columns of a take's notes. Times are in seconds. POSITION and END are in beats; the first is NaN if not written."""


@dataclass(frozen=True)
class Manner:
    """How a passage is played and heard."""

    rubato: float
    """0 for a click track, and about 1 for Chopin."""
    piano: bool = False
    pedal: bool = False
    exact: bool = False
    """As a sequencer plays."""
    errors: float = 0.0
    """The share of notes that a transcription model gets wrong."""


@dataclass(frozen=True)
class Take:
    """A performance and the truth about it."""

    notes: Array
    pedals: Array
    beats: Array
    """Rows of place in the bar, metre and beats a bar."""
    clock: Array
    """The time of each step of each beat, and of the last beat's end."""
    manner: Manner

    def times(self, positions: Array) -> Array:
        return np.asarray(np.interp(positions * STEPS_PER_BEAT, np.arange(len(self.clock)), self.clock))

    def positions(self, times: Array) -> Array:
        return np.asarray(np.interp(times, self.clock, np.arange(len(self.clock))) / STEPS_PER_BEAT)

    @property
    def beat_times(self) -> Array:
        """With the last beat's end."""
        return self.clock[::STEPS_PER_BEAT]
