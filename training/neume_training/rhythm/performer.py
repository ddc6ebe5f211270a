"""Plays a passage of a piece as a person might, and mishears it as a transcription model might."""

from dataclasses import dataclass

import numpy as np

from neume_training.common import Array, Random, log_uniform, pick
from neume_training.rhythm import pieces
from neume_training.rhythm.pieces import BEATS, LENGTH, MARKS, PITCH, START, TEMPO, UNIT, Piece

METRES = ((2, 4), (3, 4), (4, 4), (2, 2), (3, 8), (6, 8), (9, 8), (12, 8))
"""In the order of Metre.COMMON in the score service."""
_ALIKE = {(2, 8): 0, (3, 2): 1, (4, 8): 0, (4, 2): 2, (6, 4): 5, (6, 16): 5, (9, 4): 6, (12, 16): 7}
ONSET, OFFSET, KEY, VELOCITY, ON_BEAT, STAFF = range(6)
"""Columns of a take's notes. Times are in seconds."""
_STEPS_PER_BEAT = 12


@dataclass(frozen=True)
class Take:
    """A performance and the truth about it. Beats have a time, a place in the bar and a metre."""

    notes: Array
    pedals: Array
    beats: Array


def beats_of(piece: Piece) -> Array:
    """Rows of position in quarters, place in the bar from 0, metre (or -1), beats a bar, tempo."""
    rows = []
    carried = 0.0
    for index, bar in enumerate(piece.bars):
        signature = (int(bar[BEATS]), int(bar[UNIT]))
        count = signature[0] // 3 if signature[0] > 3 and signature[0] % 3 == 0 else signature[0]
        full = 4 * signature[0] / signature[1]
        metre = METRES.index(signature) if signature in METRES else _ALIKE.get(signature, -1)
        is_upbeat = bar[LENGTH] < full and (index == 0 or abs(carried + bar[LENGTH] - full) < 1e-3)
        skipped = full - bar[LENGTH] if is_upbeat else 0
        carried = 0 if is_upbeat else bar[LENGTH]
        beat = full / count
        for place in range(int(np.ceil((skipped + bar[LENGTH]) / beat - 1e-3))):
            if index == 0 or place * beat > skipped - 1e-3:
                position = bar[START] + place * beat - skipped
                rows.append([position, place % count, metre, count, bar[TEMPO] / beat])
    return np.array(rows)


def _wander(random: Random, count: int, reach: float) -> Array:
    """Noise of unit size that changes over about `reach` places."""
    knots = random.normal(size=int(count / reach) + 3)
    return np.asarray(np.interp(np.arange(count) / reach + random.random(), range(len(knots)), knots))


def _beat_seconds(random: Random, beats: Array, attacks_a_beat: float) -> Array:
    """The marked tempo, varied; where there is none or it is absurd, one to suit the notes."""
    marked = 60 / np.maximum(beats[:, 4], 1)
    usual = 0.42 * attacks_a_beat**0.55 * np.exp(random.normal(0, 0.3))
    typical = np.median(marked)
    if not 0.24 < typical < 2.6:
        marked, typical = np.full(len(beats), usual), usual
    wanted = typical**0.9 * usual**0.1 * np.exp(random.normal(-0.03, 0.14))
    wanted = np.clip(max(wanted, 0.07 * attacks_a_beat), 0.25, 2.3)
    return np.asarray(np.clip(marked / typical, 0.6, 1.7) * wanted)


def _clock(random: Random, beats: Array, seconds: Array, rubato: float, pauses: Array) -> Array:
    """The time of each twelfth of a beat. Longer beats bend more, and phrases slow as they end."""
    count = len(beats) * _STEPS_PER_BEAT
    pace = np.repeat(seconds, _STEPS_PER_BEAT) / _STEPS_PER_BEAT
    step = float(np.median(pace))
    bend = 0.05 * _wander(random, count, 12 / step) + 0.06 * _wander(random, count, 2 / step)
    bend += 0.05 * _wander(random, count, 0.5 / step) + 0.05 * _wander(random, count, 0.15 / step)
    downbeats = np.flatnonzero(beats[:, 1] == 0) * _STEPS_PER_BEAT
    lean = np.zeros(count)
    lean[downbeats - 1] = random.uniform(0, 0.02) / step
    lean[downbeats] += random.uniform(0, 0.015) / step
    steps = np.arange(count)
    for end in downbeats[random.random(len(downbeats)) < min(0.5, 2.5 * step)]:
        before = (end - steps) * step
        ramp = np.exp(-np.abs(before) / np.where(before > 0, random.uniform(0.3, 1.5), 0.25))
        bend += random.exponential(0.15) * ramp
    pace = pace * np.exp(rubato * bend) * (1 + rubato * lean)
    held = np.unique(np.clip((pauses * _STEPS_PER_BEAT).astype(int), 0, count - 1))
    stretch = random.uniform(0.5, 2) * random.uniform(0.6, 1.2, len(held))
    pace[held] *= 1 + _STEPS_PER_BEAT * stretch * (rubato > 0.1)
    return np.concatenate([[0], np.cumsum(pace)])


def _velocities(random: Random, notes: Array, onset: Array, length: Array, strength: Array) -> Array:
    count = len(notes)
    if random.random() < 0.08:
        return np.full(count, 80.0)
    _, attack = np.unique(notes[:, START].round(3), return_inverse=True)
    top = np.zeros(attack.max() + 1)
    np.maximum.at(top, attack, notes[:, PITCH])
    velocity = 62 + random.uniform(4, 10) * notes[:, pieces.LOUDNESS]
    velocity += random.uniform(0.1, 0.6) * (notes[:, PITCH] - 62)
    velocity += random.uniform(0, 10) * (notes[:, PITCH] == top[attack]) * (notes[:, PITCH] > 58)
    velocity += random.uniform(0, 4) * np.log2(np.clip(length, 0.08, 1.5) / 0.3)
    velocity += random.uniform(-0.5, 4.5) * strength
    velocity += 12 * (notes[:, MARKS].astype(int) & pieces.ACCENT > 0)
    velocity += 6 * _wander(random, int(onset.max() * 10) + 1, 15)[(onset * 10).astype(int)]
    velocity += random.uniform(1, 4) * random.normal(size=len(top))[attack]
    return np.asarray(velocity + random.uniform(2, 7) * random.normal(size=count))


def _trills(random: Random, played: Array, marks: Array) -> Array:
    rows = [played]
    for index in np.flatnonzero(marks & pieces.TRILL):
        note, step = played[index].copy(), random.uniform(0.06, 0.1)
        times = np.arange(note[ONSET] + step, note[OFFSET] - step / 2, step)
        extra = np.tile(note, (len(times), 1))
        extra[:, ONSET], extra[:, OFFSET], extra[:, ON_BEAT] = times, times + step, 0
        extra[::2, KEY] += pick(random, [1, 2])
        extra[:, VELOCITY] += random.normal(-5, 5, len(times))
        played[index, OFFSET] = note[ONSET] + step
        rows.append(extra)
    return np.concatenate(rows)


def _pedals(random: Random, played: Array, strength: Array) -> Array:
    """Changed mostly at low notes on strong beats, and sometimes left up for a while."""
    order = np.argsort(played[:, ONSET])
    low = played[order, KEY] < np.percentile(played[:, KEY], 30)
    chance = np.where(low, 1, 0.12) * np.array([0.08, random.uniform(0.15, 0.8), 0.9])[strength[order]]
    changes = played[order, ONSET][random.random(len(order)) < chance]
    changes = changes[np.diff(changes, prepend=-1) > 0.25]
    if len(changes) < 2:
        return np.zeros((0, 2))
    down = changes[:-1] + random.uniform(0.08, 0.22, len(changes) - 1)
    up = changes[1:] + random.normal(0.01, 0.035, len(down)).clip(-0.07, 0.07)
    up = np.where(random.random(len(up)) < random.random() ** 2, (down + up) / 2, up)
    use = _wander(random, len(down), 5) < random.uniform(-1, 3)
    return np.asarray(np.stack([down, up], axis=1)[use & (up > down + 0.03)])


def _misheard(random: Random, played: Array, pedals: Array) -> Array:
    """Notes ring on under the pedal, some are missed, and some false ones appear."""
    count, errors = len(played), random.uniform(0.02, 0.2)
    if len(pedals):
        under = np.maximum(0, np.searchsorted(pedals[:, 0], played[:, OFFSET]) - 1)
        rings = np.minimum(pedals[under, 1], played[:, ONSET] + random.uniform(0.6, 3, count))
        held = played[:, OFFSET] > pedals[under, 0]
        played[:, OFFSET] = np.maximum(played[:, OFFSET], rings * held)
    length = (played[:, OFFSET] - played[:, ONSET]) * np.exp(random.normal(0, 2 * errors, count))
    played[:, OFFSET] = played[:, ONSET] + np.maximum(0.05, length)
    played[:, VELOCITY] += random.normal(0, 5, count)
    false = played[random.random(count) < errors * 0.7]
    late = random.random(len(false)) < 0.5
    false[:, ONSET] += late * random.random(len(false)) * (false[:, OFFSET] - false[:, ONSET])
    false[:, KEY] += np.where(late, 0, random.choice([12, -12, 19, 1], len(false)))
    false[:, VELOCITY] -= 12
    false[:, ON_BEAT] *= ~late
    return np.concatenate([played[random.random(count) > errors], false])


def _playable(played: Array) -> Array:
    """One note at a time on each key, in order of onset."""
    played[:, KEY] = played[:, KEY].clip(21, 108)
    played[:, VELOCITY] = played[:, VELOCITY].clip(5, 127)
    played = played[np.lexsort((played[:, ONSET], played[:, KEY]))]
    unison = (np.diff(played[:, KEY], prepend=0) == 0) & (np.diff(played[:, ONSET], prepend=0) < 0.05)
    played = played[~unison]
    again = np.append(np.where(np.diff(played[:, KEY]) == 0, played[1:, ONSET], np.inf), np.inf)
    played[:, OFFSET] = np.minimum(np.maximum(played[:, OFFSET], played[:, ONSET] + 0.025), again)
    return np.asarray(played[np.argsort(played[:, ONSET])])


def perform(random: Random, notes: Array, beats: Array, rubato: float, piano: bool) -> Take:
    """The notes must lie within the beats. Rubato is 0 for a click track and about 1 for Chopin."""
    count, marks = len(notes), notes[:, MARKS].astype(int)
    grid = np.append(beats[:, 0], 2 * beats[-1, 0] - beats[-2, 0])
    start = np.interp(notes[:, START], grid, range(len(grid)))
    end = np.interp(notes[:, START] + notes[:, LENGTH], grid, range(len(grid)))
    seconds = _beat_seconds(random, beats, len(np.unique(start)) / len(np.unique(start // 1)))
    if rubato < 0.1:
        seconds[:] = np.median(seconds)
    clock = 1 + _clock(random, beats, seconds, rubato, end[marks & pieces.FERMATA > 0] - 0.1)
    steps = np.arange(len(clock)) / _STEPS_PER_BEAT
    onset = np.interp(start, steps, clock)
    length = np.interp(end, steps, clock) - onset
    grace = marks & pieces.GRACE > 0
    on_beat = (np.abs(start - start.round()) < 1e-3) & ~grace
    strength = on_beat * (1 + (beats[np.minimum(start.round().astype(int), len(beats) - 1), 1] == 0))
    velocity = _velocities(random, notes, onset, length, strength)

    _, attack = np.unique(start.round(3), return_inverse=True)
    looseness = 0 if rubato == 0 and random.random() < 0.15 else 1
    spread = log_uniform(random, 0.004, 0.013) if piano else log_uniform(random, 0.008, 0.042)
    spread = min(spread, 0.12 * np.median(np.diff(np.unique(onset.round(3)))))
    slip = random.uniform(0.003, 0.011 if piano else 0.018) * random.normal(size=count)[attack]
    onset += looseness * (slip + spread * random.normal(size=count) - (velocity - 64) * 3e-4)
    onset += (marks & pieces.SPREAD > 0) * (notes[:, PITCH] - 66) * random.uniform(0.002, 0.006)
    onset -= grace * random.uniform(0.05, 0.09) * (1 + (random.random(count) < 0.3))
    touch = random.uniform(-0.45, 0.05) + 0.2 * _wander(random, count, 25)
    touch = np.exp(np.minimum(touch + random.uniform(0.08, 0.3) * random.normal(size=count), 0.3))
    length = np.minimum(length * touch, length + 0.06)
    short = marks & pieces.STACCATO > 0
    length = np.where(short, np.minimum(length, random.uniform(0.04, 0.14, count)), length)
    offset = onset + length + 0.06 * grace
    played = np.stack([onset, offset, notes[:, PITCH], velocity, on_beat, notes[:, pieces.STAFF]], 1)
    played[:, KEY] += random.integers(-4, 5)

    pedals = np.zeros((0, 2))
    if piano and random.random() < 0.8:
        pedals = _pedals(random, played, strength)
        pedalled = np.searchsorted(pedals.ravel(), onset + 0.25) % 2 == 1
        let_go = pedalled & (random.random(count) < random.uniform(0, 0.8)) & (notes[:, PITCH] < 64)
        played[let_go, OFFSET] = (onset + np.minimum(length, random.uniform(0.1, 0.5, count)))[let_go]
    played = _trills(random, played, marks)
    if random.random() < (0.3 if piano else 0.7):
        played, pedals = _misheard(random, played, pedals), pedals[:0]
    timed = np.column_stack([clock[:-1:_STEPS_PER_BEAT], beats[:, 1:4]])
    return Take(_playable(played), pedals, timed)
