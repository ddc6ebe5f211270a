"""What was played: the labels of a scene, and the time grid that players shape sound on."""

from dataclasses import dataclass, field

import numpy as np

from neume_training.common import RATE, Array, Random

SCENE_SECONDS = 8.0
PLAYING_SECONDS = 7.7
"""Sound is cut here, as at the end of a recording, and silence follows until the next scene."""
BLOCK = 32
CONTROL_RATE = RATE // BLOCK
"""Pitch and loudness curves have this many points a second."""
CONTROL_POINTS = round(SCENE_SECONDS * CONTROL_RATE)


@dataclass
class Note:
    """`ornament` is empty or a segment type such as `cut`; `slurred` notes have no attack of their own.

    `pedalled` is how long before `offset` the key was let go.
    """

    onset: float
    offset: float
    pitch: int
    velocity: float
    slurred: bool = False
    ornament: str = ""
    instrument: str = ""
    family: str = ""
    style: str = ""
    pedalled: float = 0.0


@dataclass
class Part:
    """Sound with its labels. `hits` are onsets that have no pitch.

    A single line has its pitch at every control point as `curve`.
    """

    audio: Array = field(default_factory=lambda: np.zeros(round(SCENE_SECONDS * RATE), np.float32))
    notes: list[Note] = field(default_factory=list)
    hits: list[float] = field(default_factory=list)
    breaths: list[tuple[float, float]] = field(default_factory=list)
    pedal: list[tuple[float, float]] = field(default_factory=list)
    curve: Array | None = None


def point(seconds: float) -> int:
    return round(seconds * CONTROL_RATE)


def wander(random: Random, per_second: float, points: int = CONTROL_POINTS) -> Array:
    """A random curve of about unit size that changes direction `per_second` times a second."""
    knots = int(points / CONTROL_RATE * per_second) + 3
    at = np.arange(points) * (per_second / CONTROL_RATE) + random.random()
    index = at.astype(int)
    values = random.normal(size=knots)
    return np.asarray(values[index] + (values[index + 1] - values[index]) * smoothstep(at - index))


def smoothstep(x: Array) -> Array:
    x = np.clip(x, 0, 1)
    return np.asarray(x * x * (3 - 2 * x))


def playable(notes: list[Note], low: int, high: int) -> list[Note]:
    """The notes that start within the scene, in order, moved by octaves into the range."""
    kept = sorted((n for n in notes if 0 <= n.onset < PLAYING_SECONDS - 0.1), key=lambda n: n.onset)
    for note in kept:
        while note.pitch > high:
            note.pitch -= 12
        while note.pitch < low:
            note.pitch += 12
        note.offset = min(max(note.offset, note.onset + 0.025), PLAYING_SECONDS)
        note.velocity = min(max(note.velocity, 12.0), 127.0)
    return kept


def one_at_a_time(notes: list[Note], closest: float = 0.028) -> list[Note]:
    """Ends each note when the next begins, as one string, key or throat must."""
    kept: list[Note] = []
    for note in sorted(notes, key=lambda n: n.onset):
        if kept and note.onset - kept[-1].onset < closest:
            continue
        if kept:
            kept[-1].offset = min(kept[-1].offset, note.onset)
        kept.append(note)
    return kept
