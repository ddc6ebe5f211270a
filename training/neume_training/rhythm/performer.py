"""Plays a passage of a piece as a person might, and mishears it as a transcription model might."""

from dataclasses import dataclass

import numpy as np

from neume_training.common import Array, Random, log_uniform, pick
from neume_training.rhythm import pieces
from neume_training.rhythm.pieces import BEATS, LENGTH, MARKS, PITCH, START, TEMPO, UNIT, Piece

METRES = ((2, 4), (3, 4), (4, 4), (2, 2), (3, 8), (6, 8), (9, 8), (12, 8), (3, 2), (5, 4), (5, 8), (7, 8))
"""In the order of BarProbabilities.METRES in the score service."""
_ALIKE = {(2, 8): 0, (4, 8): 2, (4, 2): 2, (6, 4): 5, (6, 16): 5, (9, 4): 6, (9, 16): 6, (12, 16): 7, (7, 4): 11}
ONSET, OFFSET, KEY, VELOCITY, POSITION, STAFF = range(6)
"""Columns of a take's notes. Times are in seconds. POSITION is in beats, or NaN if not written."""
STEPS_PER_BEAT = 12
SHORTEST_BEAT_SECONDS, LONGEST_BEAT_SECONDS = 0.18, 2.88
_ADAGIO_SHARE = 0.3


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


def _beat_seconds(random: Random, beats: Array, attacks_a_beat: float, rubato: float) -> Array:
    """The marked tempo, varied; where there is none or it is absurd, one to suit the notes.

    Few of the scores are adagios, so busy music that bends is often played as one.
    """
    marked = 60 / np.maximum(beats[:, 4], 1)
    usual = 0.42 * attacks_a_beat**0.55 * np.exp(random.normal(0, 0.3))
    typical = np.median(marked)
    if not SHORTEST_BEAT_SECONDS < typical < LONGEST_BEAT_SECONDS:
        marked, typical = np.full(len(beats), usual), usual
    wanted = typical**0.9 * usual**0.1 * np.exp(random.normal(0, 0.17))
    if rubato > 0.2 and attacks_a_beat > 2.2 and random.random() < _ADAGIO_SHARE:
        wanted *= random.uniform(1.3, 2.2)
    wanted = np.clip(max(wanted, 0.065 * attacks_a_beat), 0.2, 2.6)
    return np.asarray(np.clip(marked / typical, 0.6, 1.7) * wanted)


def _clock(random: Random, beats: Array, seconds: Array, rubato: float, pauses: Array) -> Array:
    """The time of each twelfth of a beat. Longer beats bend more, and phrases slow as they end."""
    count = len(beats) * STEPS_PER_BEAT
    pace = np.repeat(seconds, STEPS_PER_BEAT) / STEPS_PER_BEAT
    step = float(np.median(pace))
    bend = 0.05 * _wander(random, count, 12 / step) + 0.06 * _wander(random, count, 2 / step)
    bend += 0.07 * _wander(random, count, 0.5 / step) + 0.07 * _wander(random, count, 0.15 / step)
    downbeats = np.flatnonzero(beats[:, 1] == 0) * STEPS_PER_BEAT
    lean = np.zeros(count)
    lean[downbeats - 1] = random.uniform(0, 0.02) / step
    lean[downbeats] += random.uniform(0, 0.015) / step
    steps = np.arange(count)
    for end in downbeats[random.random(len(downbeats)) < min(0.5, 2.5 * step)]:
        before = (end - steps) * step
        ramp = np.exp(-np.abs(before) / np.where(before > 0, random.uniform(0.3, 1.5), 0.25))
        bend += random.exponential(0.15) * ramp
    pace = pace * np.exp(rubato * bend) * (1 + rubato * lean)
    held = np.unique(np.clip((pauses * STEPS_PER_BEAT).astype(int), 0, count - 1))
    stretch = random.uniform(0.5, 2) * random.uniform(0.6, 1.2, len(held))
    pace[held] *= 1 + STEPS_PER_BEAT * stretch * (rubato > 0.1)
    return np.concatenate([[0], np.cumsum(pace)])


def _velocities(random: Random, notes: Array, onset: Array, length: Array, strength: Array) -> Array:
    count = len(notes)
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


def _ornamented(random: Random, played: Array, marks: Array) -> Array:
    rows = [played]
    for index in np.flatnonzero(marks & (pieces.TRILL | pieces.MORDENT)):
        note, step = played[index].copy(), random.uniform(0.055, 0.1)
        times = np.arange(note[ONSET] + step, note[OFFSET] - step / 2, step)
        times = times if marks[index] & pieces.TRILL else times[: pick(random, [2, 2, 4])]
        extra = np.tile(note, (len(times), 1))
        extra[:, ONSET], extra[:, OFFSET], extra[:, POSITION] = times, times + step, np.nan
        extra[-1:, OFFSET] = note[OFFSET]
        extra[::2, KEY] += pick(random, [1, 2, -1])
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


def _misheard(random: Random, played: Array, pedals: Array, errors: float) -> Array:
    """Notes ring on under the pedal, some are missed, and some false ones appear."""
    count = len(played)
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
    false[late, POSITION] = np.nan
    return np.concatenate([played[random.random(count) > errors], false])


def _misheard_drums(random: Random, played: Array, errors: float) -> Array:
    """Some kinds of drum are heard far worse than others."""
    kinds = played[:, KEY].astype(int)
    missed = random.random(len(played)) < (2 * errors * random.random(pieces.DRUMS))[kinds]
    confused = random.random(len(played)) < errors / 3
    played[confused, KEY] = random.integers(pieces.DRUMS, size=confused.sum())
    return np.asarray(played[~missed])


def _playable(played: Array) -> Array:
    """One note at a time on each key, in order of onset."""
    played[:, VELOCITY] = played[:, VELOCITY].clip(5, 127)
    played = played[np.lexsort((played[:, ONSET], played[:, KEY]))]
    unison = (np.diff(played[:, KEY], prepend=-1) == 0) & (np.diff(played[:, ONSET], prepend=0) < 0.05)
    played = played[~unison]
    again = np.append(np.where(np.diff(played[:, KEY]) == 0, played[1:, ONSET], np.inf), np.inf)
    played[:, OFFSET] = np.minimum(np.maximum(played[:, OFFSET], played[:, ONSET] + 0.025), again)
    return np.asarray(played[np.argsort(played[:, ONSET], kind="stable")])


def _slips(random: Random, start: Array, onset: Array, velocity: Array, piano: bool) -> Array:
    """How late each note is: with its chord, and by itself. Loud notes come early."""
    count, attack = len(start), np.unique(start.round(3), return_inverse=True)[1]
    spread = log_uniform(random, 0.004, 0.013) if piano else log_uniform(random, 0.006, 0.042)
    spread = min(spread, 0.12 * np.median(np.diff(np.unique(onset.round(3)))))
    slip = random.uniform(0.003, 0.011 if piano else 0.018) * random.normal(size=count)[attack]
    return np.asarray(slip + spread * random.normal(size=count) - (velocity - 64) * 3e-4)


def _lengths(random: Random, length: Array, marks: Array) -> Array:
    """Some players detach the notes that are slower than the running ones, marked or not."""
    count = len(length)
    short = marks & pieces.STACCATO > 0
    if random.random() < 0.4:
        detached = (length > 1.5 * np.percentile(length, 25)) & (length < random.uniform(0.3, 0.8))
        length = length * np.where(detached & (random.random(count) < 0.8), random.uniform(0.3, 0.7), 1)
    touch = random.uniform(-0.45, 0.1) + 0.2 * _wander(random, count, 25)
    touch = np.exp(np.minimum(touch + random.uniform(0.08, 0.3) * random.normal(size=count), 0.3))
    length = np.minimum(length * touch, length + 0.06)
    return np.where(short, np.minimum(length, random.uniform(0.04, 0.14, count)), length)


def _lead_in(random: Random, first_onset: float, manner: Manner, from_bar_line: bool) -> float:
    """What to add to all times. A sequencer starts on a bar line or a note, and a clip anywhere."""
    if manner.rubato == 0 and random.random() < (0.8 if manner.exact else 0.4):
        return 0.0 if from_bar_line else -first_onset
    return pick(random, [0.0, random.uniform(0, 0.3), 1.0], [1, 3, 6]) - first_onset


def perform(random: Random, notes: Array, beats: Array, manner: Manner) -> Take:
    """The notes must lie within the beats."""
    count, marks = len(notes), notes[:, MARKS].astype(int)
    drum = notes[:, pieces.STAFF] == pieces.DRUM_STAFF
    grid = np.append(beats[:, 0], 2 * beats[-1, 0] - beats[-2, 0])
    start = np.interp(notes[:, START], grid, range(len(grid)))
    end = np.interp(notes[:, START] + notes[:, LENGTH], grid, range(len(grid)))
    seconds = _beat_seconds(random, beats, len(np.unique(start.round(3))) / len(np.unique(start // 1)), manner.rubato)
    if manner.rubato < 0.1:
        seconds[:] = np.median(seconds)
    clock = _clock(random, beats, seconds, manner.rubato, end[marks & pieces.FERMATA > 0] - 0.1)
    steps = np.arange(len(clock)) / STEPS_PER_BEAT
    clock += _lead_in(random, float(np.interp(start.min(), steps, clock)), manner, beats[0, 1] == 0)
    onset = np.interp(start, steps, clock)
    length = np.interp(end, steps, clock) - onset
    grace = marks & pieces.GRACE > 0
    on_beat = (np.abs(start - start.round()) < 1e-3) & ~grace
    strength = on_beat * (1 + (beats[np.minimum(start.round().astype(int), len(beats) - 1), 1] == 0))
    velocity = np.full(count, 80.0)
    if random.random() > (0.7 if manner.exact else 0.03):
        velocity = _velocities(random, notes, onset, length, strength)
    velocity = np.where(drum, 70 + 12 * notes[:, pieces.LOUDNESS], velocity)
    if manner.exact:
        length *= pick(random, [1.0, 0.95, random.uniform(0.5, 1)])
    else:
        onset += _slips(random, start, onset, velocity, manner.piano) * np.where(drum, 0.4, 1)
        onset += (marks & pieces.SPREAD > 0) * (notes[:, PITCH] - 66) * random.uniform(0.001, 0.006)
        length = _lengths(random, length, marks)
    onset = np.maximum(0, onset - grace * random.uniform(0.05, 0.09) * (1 + (random.random(count) < 0.3)))
    key = np.where(drum, notes[:, PITCH], (notes[:, PITCH] + random.integers(-4, 5)).clip(22, 108))
    offset, position = onset + length + 0.06 * grace, np.where(grace, np.nan, start)
    played = np.stack([onset, offset, key, velocity, position, notes[:, pieces.STAFF]], 1)
    hits, played, pedals = played[drum], played[~drum], np.zeros((0, 2))

    if manner.pedal and len(played):
        pedals = _pedals(random, played, strength[~drum])
        pedalled = np.searchsorted(pedals.ravel(), played[:, ONSET] + 0.25) % 2 == 1
        let_go = pedalled & (random.random(len(played)) < random.uniform(0, 0.8)) & (played[:, KEY] < 64)
        lifted = played[:, ONSET] + random.uniform(0.1, 0.5, len(played))
        played[let_go, OFFSET] = np.minimum(played[:, OFFSET], lifted)[let_go]
    if not manner.exact:
        played = _ornamented(random, played, marks[~drum])
    if manner.errors:
        played, pedals = _misheard(random, played, pedals, manner.errors), pedals[:0]
        hits = _misheard_drums(random, hits, manner.errors)
    return Take(_playable(np.concatenate([played, hits])), pedals, beats[:, 1:4], clock, manner)
