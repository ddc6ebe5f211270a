"""Pianos and other keyboards: songs, quartets and virtuoso figures, with the sustain pedal."""

from itertools import pairwise

import numpy as np

from neume_training.common import Array, Random, gain, log_uniform, pick, rms
from neume_training.material.scores import LENGTH, PITCH, START
from neume_training.synth.composer import random_key
from neume_training.synth.events import PLAYING_SECONDS, Note, Part, one_at_a_time, playable
from neume_training.synth.stage import Stage
from neume_training.synth.struck import Sampled, Struck, add_noise

UNDAMPED_FROM = 90


def _figures(random: Random, quarters: float) -> Array:
    """A score of runs, arpeggios, trills and repeated chords, for two hands."""
    key, rows = random_key(random), []
    for low, high in ((26, 62), (55, 103)):
        time = 0.0
        while time < quarters:
            kind = pick(random, ["run", "arpeggio", "trill", "chords", "rest"], [2, 3, 0.7, 4, 0.7])
            step = pick(random, [0.25, 0.5, 1, 2], [1, 3, 3, 2] if kind == "chords" else [5, 2, 0.3, 0])
            degree, way = key.degree(random.uniform(low, high)), pick(random, [-1, 1])
            shape = pick(random, [(0, 7), (0, 2, 4), (0, 2, 5), (0, 2, 4, 7), (0, 3, 5, 7), (0, 4), (0, 2), (0, 1, 3)])
            doubled = (0,) if random.random() < 0.75 else (0, pick(random, [2, 5, 7]))
            for index in range(max(1, int(pick(random, [2, 4]) / step))):
                if kind == "chords":
                    degree += pick(random, [0, -1, 1, 3, -3], [5, 2, 2, 1, 1])
                else:
                    way = -way if kind == "trill" or random.random() < 0.15 else way
                    degree += way * (2 + (index % 3 == 2) if kind == "arpeggio" else 1)
                for each in () if kind == "rest" else shape if kind == "chords" else doubled:
                    rows.append((time, step, key.pitch(degree + each), 0))
                time += step
    return np.array(sorted(rows), float).reshape(-1, 4)


def _score(stage: Stage, quarters: float) -> Array:
    random = stage.random
    if random.random() < 0.25:
        return _figures(random, quarters)
    score = stage.repertoire.excerpt(random, pick(random, ["lieder", "quartets"], [3, 1]), quarters)
    if random.random() < 0.3:
        score[score[:, PITCH] > 62, PITCH] += 12
    if random.random() < 0.15:
        octaves = score[score[:, PITCH] < 52] - (0, 0, 12, 0)
        score = np.concatenate([score, octaves])
    # The top of each chord is played first, so that it survives where parts double each other.
    return score[np.lexsort((-score[:, LENGTH], -score[:, PITCH], score[:, START]))]


def _pedal(random: Random, notes: list[Note]) -> list[float]:
    """Holds notes until the pedal's next change, and returns the times of the changes."""
    period, share = log_uniform(random, 0.5, 3.2), random.uniform(0.7, 1)
    lifts = [0.0]
    for note in notes:
        if note.onset - lifts[-1] > period * random.uniform(0.8, 1.5):
            lifts.append(note.onset + random.uniform(-0.02, 0.03))
    lifts.append(PLAYING_SECONDS)
    for down, up in pairwise(lifts):
        if random.random() < share:
            for note in notes:
                if down + 0.1 < note.offset < up:
                    note.offset = up
    return lifts[1:-1]


def play_keys(random: Random, instrument: Struck, notes: list[Note], damper: float = 0.06) -> Part:
    """A released middle C falls by 1/e every `damper` seconds; lower strings take longer."""
    part = Part()
    for pitch in sorted({note.pitch for note in notes}):
        for note in one_at_a_time([n for n in notes if n.pitch == pitch], 0.06):
            instrument.play(part, note, 0.3 if pitch >= UNDAMPED_FROM else damper * 2 ** ((60 - pitch) / 40))
    return part


def keyboard(stage: Stage, family: str) -> Part:
    random = stage.random
    quarter = log_uniform(random, 0.28, 1.1)
    score = _score(stage, PLAYING_SECONDS / quarter)
    notes = stage.perform(score, quarter)
    touch = pick(random, [1.0, random.uniform(0.3, 0.9)], [1, 1])
    melody_boost, last_start = random.uniform(0, 24), -1.0
    balance = random.uniform(-0.05, 0.35)
    for note, row in zip(notes, score, strict=True):
        note.offset = note.onset + max(0.05, (note.offset - note.onset) * touch * random.uniform(0.8, 1.08))
        top = row[START] != last_start and note.pitch > 58
        voiced = note.velocity + (melody_boost if top else -3) + balance * (note.pitch - 64)
        note.velocity = max(voiced, random.uniform(22, 32))
        last_start = row[START]
    instrument = Sampled(random, stage.bank.choose(random, family), stage.tuning)
    notes = playable(notes, max(21, instrument.low), min(108, instrument.high))
    lifts = _pedal(random, notes) if random.random() < (0.52 if family == "piano" else 0.2) else []
    # The slowest dampers stand for worn felt and half pedalling.
    part = play_keys(random, instrument, notes, log_uniform(random, 0.04, 0.28))
    if family == "piano" and random.random() < 0.6:
        level, action = rms(part.audio) * gain(random.uniform(-36, -18)), stage.bank.named("piano-action")
        for at in [*lifts, *(n.offset for n in part.notes if random.random() < 0.25)]:
            add_noise(random, part, action, at, level * random.uniform(0.3, 1))
    return part
