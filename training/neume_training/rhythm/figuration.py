"""Sets plain music in running notes, as a composer of keyboard music or of variations would.

Songs and quartets have far fewer notes to the beat than piano music. Without these, the networks would
take a busy beat for two or three plain ones.
"""

import numpy as np

from neume_training.common import Array, Random, pick
from neume_training.rhythm.metre import COMPOUND
from neume_training.rhythm.pieces import LENGTH, PITCH, STAFF, START

_BROKEN_CHORDS = {
    2: [[0, 2], [0, 3], [1, 2], [2, 1]],
    3: [[0, 1, 2], [0, 2, 1], [2, 1, 0], [0, 2, 3], [3, 1, 2]],
    4: [[0, 2, 1, 2], [0, 2, 1, 2], [0, 1, 2, 1], [0, 1, 2, 3], [3, 2, 1, 0], [0, 2, 3, 2], [3, 1, 2, 1]],
    6: [[0, 1, 2, 3, 2, 1], [0, 2, 1, 2, 1, 2], [0, 2, 3, 4, 3, 2], [5, 4, 3, 2, 1, 0], [0, 1, 2, 3, 4, 5]],
    8: [[0, 1, 2, 3, 4, 3, 2, 1], [0, 2, 1, 2, 3, 2, 1, 2], [0, 1, 2, 3, 4, 5, 6, 7], [0, 2, 3, 4, 5, 4, 3, 2]],
}
"""By their length, in notes of the chord from the bass up."""
_SHORTEST_NOTE_SECONDS = 0.075
_EPSILON = 1e-3


def _sounding(notes: Array, time: float) -> Array:
    since = time + _EPSILON - notes[:, START]
    return np.asarray(notes[(since > 0) & (since < notes[:, LENGTH])])


def _broken(sounding: Array, figure: list[int], lift: int) -> list[int]:
    bass = int(sounding[:, PITCH].min())
    classes = {int(pitch) % 12 for pitch in sounding[:, PITCH]}
    classes |= {(bass + 7) % 12} if len(classes) < 2 else set()
    ladder = [bass, *(pitch for pitch in range(bass + (5 if bass < 45 else 1), bass + 60) if pitch % 12 in classes)]
    return [min(100, ladder[place] + lift) for place in figure]


def _run(random: Random, scale: Array, start: float, goal: float, count: int) -> list[int]:
    """Steps of the scale that leave one note of a tune and arrive at the next."""
    first, last = np.searchsorted(scale, [start, goal])
    walk = np.cumsum(np.repeat(random.choice([-1, 1], count), random.integers(1, 5, count))[:count])
    degrees = first + np.append(0, walk[:-1]) + (last - first - walk[-1]) * np.arange(count) / count
    return list(scale[degrees.round().astype(int).clip(0, len(scale) - 1)])


def figured(random: Random, notes: Array, beats: Array) -> Array:
    """In some sections, chords are broken under the tune or over the bass, or the tune is set in runs."""
    compound = int(beats[0, 2]) in COMPOUND
    parts = pick(random, [3, 6, 9, 12], [3, 8, 0.5, 1]) if compound else pick(random, [2, 3, 4, 6, 8], [2, 3, 8, 2, 2])
    if beats[0, 4] > 0 and 60 / beats[0, 4] / parts < _SHORTEST_NOTE_SECONDS:
        parts = 3 if compound else pick(random, [2, 3, 4] if beats[0, 4] < 190 else [2])
    size = pick(random, [n for n in _BROKEN_CHORDS if parts % n == 0 and (2 * n >= parts or n == 3)])
    figure, kind = pick(random, _BROKEN_CHORDS[size]), pick(random, ["under", "over", "runs"], [4, 2, 3])
    is_tune = notes[:, STAFF] == notes[:, STAFF].min()
    replaced = ~is_tune if kind == "under" else is_tune
    counts = np.bincount(notes[:, PITCH].astype(int) % 12, minlength=12)
    scale = np.flatnonzero(np.isin(np.arange(105) % 12, np.argsort(counts)[-7:]))
    share, rows, kept = random.uniform(0.5, 1.2), [], np.ones(len(notes), bool)
    sections = random.random(int(beats[-1, 5]) + 2) < share
    bars_a_section = pick(random, [1, 2, 4, 8])
    for beat, end in zip(beats, beats[1:, 0], strict=False):
        if not sections[int(beat[5]) // bars_a_section]:
            continue
        near = notes[(notes[:, START] < end + _EPSILON) & (notes[:, START] + notes[:, LENGTH] > beat[0])]
        tune, step = near[near[:, STAFF] == notes[:, STAFF].min()], (end - beat[0]) / parts
        for start in beat[0] + step * np.arange(0, parts, size):
            sounding = _sounding(tune if kind == "runs" else near, start)
            if not len(sounding):
                continue
            top, goal = sounding[:, PITCH].max(), _sounding(tune, start + size * step)
            if kind == "runs":
                pitches = _run(random, scale, top, goal[:, PITCH].max() if len(goal) else top, size)
            else:
                pitches = _broken(sounding, figure, 12 * int((top - sounding[:, PITCH].min()) // 12) * (kind == "over"))
            staff = notes[:, STAFF].min() + (kind == "under")
            rows += [[start + n * step, step, pitch, staff, 0, *sounding[0, -2:]] for n, pitch in enumerate(pitches)]
            kept &= ~replaced | ((notes[:, START] + _EPSILON - start) // (size * step) != 0)
    both = np.concatenate([notes[kept], np.reshape(rows, (-1, notes.shape[1]))])
    return np.asarray(both[np.argsort(both[:, START], kind="stable")])
