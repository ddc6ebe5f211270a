"""Reads the Groove MIDI Dataset: drummers who played to a click."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from neume_training.material.grooves import performances
from neume_training.rhythm.pieces import DRUM_STAFF, Piece

_DRUMS = {"kick": 0, "snare": 1, "hat": 2, "pedal": 2, "open": 2, "tom": 3, "crash": 4, "ride": 4}
"""In the order of Drum in the music module."""
_PLACES = np.array([0, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4, 1])
_RARITY = np.array([0, 0.02, 0.05, 0.01, 0.04, 0.02, 0])


def _piece(strokes: list[tuple[float, str, int]], signature: str, tempo: float) -> Piece:
    rows = []
    for beat, drum, velocity in strokes:
        place = _PLACES[np.argmin(np.abs(beat % 1 - _PLACES) + _RARITY)]
        rows.append([beat // 1 + place, 0.25, _DRUMS[drum], DRUM_STAFF, 0, (velocity - 70) / 12, 0])
    beats, unit = map(int, signature.split("-"))
    length = 4 * beats / unit
    bars = [[start, length, beats, unit, 0, tempo] for start in np.arange(0, rows[-1][0] + 0.1, length)]
    return Piece(np.array(sorted(rows)), np.array(bars, float))


def read(root: Path) -> Iterator[list[Piece]]:
    """The grooves of each session, without the fills."""
    sessions: dict[str, list[Piece]] = {}
    for row, strokes in performances(root):
        sessions.setdefault(row["session"], []).append(_piece(strokes, row["time_signature"], float(row["bpm"])))
    yield from sessions.values()
