"""Plays a passage of a piece as a person might, and mishears it as a transcription model might."""

import numpy as np

from neume_training.common import Array, Random, pick
from neume_training.rhythm import pieces, timing, touch
from neume_training.rhythm.metre import STEPS_PER_BEAT, spans
from neume_training.rhythm.mishearing import misheard, misheard_drums, swelling
from neume_training.rhythm.pieces import LENGTH, MARKS, PITCH, START
from neume_training.rhythm.takes import KEY, OFFSET, ONSET, VELOCITY, Manner, Take


def _playable(played: Array) -> Array:
    """One note at a time on each key, in order of onset."""
    played[:, VELOCITY] = played[:, VELOCITY].clip(5, 127)
    played = played[np.lexsort((played[:, ONSET], played[:, KEY]))]
    unison = (np.diff(played[:, KEY], prepend=-1) == 0) & (np.diff(played[:, ONSET], prepend=0) < 0.05)
    played = played[~unison]
    again = np.append(np.where(np.diff(played[:, KEY]) == 0, played[1:, ONSET], np.inf), np.inf)
    played[:, OFFSET] = np.minimum(np.maximum(played[:, OFFSET], played[:, ONSET] + 0.025), again)
    return np.asarray(played[np.argsort(played[:, ONSET], kind="stable")])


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
    attacks_a_beat = len(np.unique(start.round(3))) / len(np.unique(start // 1))
    seconds = timing.beat_seconds(random, beats, attacks_a_beat, manner.rubato)
    if manner.rubato < 0.1:
        seconds[:] = np.median(seconds)
    clock = timing.clock(random, beats, seconds, manner.rubato, start, end[marks & pieces.FERMATA > 0] - 0.1)
    steps = np.arange(len(clock)) / STEPS_PER_BEAT
    clock += _lead_in(random, float(np.interp(start.min(), steps, clock)), manner, beats[0, 1] == 0)
    onset = np.interp(start, steps, clock)
    length = np.interp(end, steps, clock) - onset
    grace = marks & pieces.GRACE > 0
    strength = touch.strengths(random, spans(beats, start) * np.median(seconds)) * ~grace
    velocity = np.full(count, 80.0)
    if random.random() > (0.7 if manner.exact else 0.03):
        velocity = touch.velocities(random, notes, onset, length, strength)
    velocity = np.where(drum, 70 + 12 * notes[:, pieces.LOUDNESS], velocity)
    if manner.exact:
        length *= pick(random, [1.0, 0.95, random.uniform(0.5, 1)])
    else:
        onset += timing.slips(random, start, onset, velocity, manner.piano) * np.where(drum, 0.4, 1)
        onset += (marks & pieces.SPREAD > 0) * (notes[:, PITCH] - 66) * random.uniform(0.001, 0.006)
        length = touch.lengths(random, length, marks)
    onset = np.maximum(0, onset - grace * random.uniform(0.05, 0.09) * (1 + (random.random(count) < 0.3)))
    key = np.where(drum, notes[:, PITCH], (notes[:, PITCH] + random.integers(-4, 5)).clip(22, 108))
    offset, position = onset + length + 0.06 * grace, np.where(grace, np.nan, start)
    played = np.stack([onset, offset, key, velocity, position, notes[:, pieces.STAFF], end], 1)
    hits, played, pedals = played[drum], played[~drum], np.zeros((0, 2))

    if manner.pedal and len(played):
        pedals = touch.pedals(random, played, strength[~drum])
        pedalled = np.searchsorted(pedals.ravel(), played[:, ONSET] + 0.25) % 2 == 1
        let_go = pedalled & (random.random(len(played)) < random.uniform(0, 0.8)) & (played[:, KEY] < 64)
        lifted = played[:, ONSET] + random.uniform(0.1, 0.5, len(played))
        played[let_go, OFFSET] = np.minimum(played[:, OFFSET], lifted)[let_go]
    if not manner.exact:
        played = touch.ornamented(random, played, marks[~drum])
    if manner.errors and not manner.piano and not len(hits) and manner.rubato > 0 and random.random() < 0.6:
        played = swelling(random, played)
    if manner.errors:
        played, pedals = misheard(random, played, pedals, manner.errors), pedals[:0]
        hits = misheard_drums(random, hits, manner.errors)
    return Take(_playable(np.concatenate([played, hits])), pedals, beats[:, 1:4], clock, manner)
