"""Pianos and other keyboards: pianists' playing, songs, quartets and virtuoso figures, with the sustain pedal."""

from itertools import pairwise

import numpy as np

from neume_training.common import Array, Random, gain, log_uniform, pick, rms
from neume_training.material.pianists import PEDAL
from neume_training.material.scores import LENGTH, PIANISTS, PITCH, START
from neume_training.synth import room
from neume_training.synth.composer import first_onset, random_key
from neume_training.synth.events import (
    BLOCK,
    CONTROL_POINTS,
    CONTROL_RATE,
    PLAYING_SECONDS,
    Note,
    Part,
    one_at_a_time,
    playable,
    smoothstep,
)
from neume_training.synth.stage import Stage
from neume_training.synth.struck import Sampled, Struck, add_noise

UNDAMPED_FROM = 90


def _figures(random: Random, quarters: float) -> Array:
    """A score of runs, arpeggios, trills and repeated chords, for two hands."""
    key, rows = random_key(random), []
    for low, high in ((23, 62), (55, 103)):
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


def _pedalling(random: Random, notes: list[Note]) -> list[tuple[float, float]]:
    """The pedal is changed at a note now and then, and sometimes left up."""
    period, share = log_uniform(random, 0.5, 3.2), random.uniform(0.7, 1)
    lifts = [notes[0].onset if notes else 0.0]
    for note in notes:
        if note.onset - lifts[-1] > period * random.uniform(0.8, 1.5):
            lifts.append(note.onset + random.uniform(-0.02, 0.08))
    spans = [(lift + random.uniform(0.06, 0.2), up) for lift, up in pairwise([*lifts, PLAYING_SECONDS])]
    return [(down, up) for down, up in spans if down < up and random.random() < share]


def _hold(notes: list[Note], pedal: list[tuple[float, float]]) -> None:
    for note in notes:
        note.offset = next((up for down, up in pedal if down <= note.offset < up), note.offset)


def _add_resonance(random: Random, part: Part, damper: float) -> None:
    """While the dampers are up, every string rings a little with those that were struck."""
    time = np.arange(CONTROL_POINTS) / CONTROL_RATE
    free = np.zeros(CONTROL_POINTS)
    for down, up in part.pedal:
        free = np.maximum(free, smoothstep((time - down) / 0.3) * np.exp(-np.maximum(time - up, 0) / damper))
    strings = room.room_response(random, random.uniform(1.5, 4), 0)
    strings[0] = 0
    ringing = room.convolve(part.audio, strings) * np.repeat(free, BLOCK)
    part.audio += (ringing * gain(random.uniform(-26, -10))).astype(np.float32)


def play_keys(random: Random, instrument: Struck, notes: list[Note], damper: float = 0.06) -> Part:
    """A released middle C falls by 1/e every `damper` seconds; lower strings take longer."""
    part = Part()
    for pitch in sorted({note.pitch for note in notes}):
        for note in one_at_a_time([n for n in notes if n.pitch == pitch], 0.06):
            instrument.play(part, note, 0.3 if pitch >= UNDAMPED_FROM else damper * 2 ** ((60 - pitch) / 40))
    return part


def _from_score(stage: Stage) -> list[Note]:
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
    return notes


def _from_pianist(stage: Stage) -> tuple[list[Note], list[tuple[float, float]]]:
    """A passage as it was played, in another key, tempo and dynamic."""
    random = stage.random
    start, pace, shift = first_onset(random), log_uniform(random, 0.8, 1.3), int(random.integers(-5, 6))
    softer, contrast = random.uniform(-3, 28), random.uniform(0.75, 1.15)
    notes, pedal = [], []
    for at, length, pitch, velocity in stage.repertoire.excerpt(random, PIANISTS, PLAYING_SECONDS / pace).tolist():
        onset, offset = start + at * pace, start + (at + length) * pace
        if pitch != PEDAL:
            notes.append(Note(onset, offset, int(pitch) + shift, max(75 + contrast * (velocity - 75) - softer, 20)))
        elif onset < PLAYING_SECONDS:
            pedal.append((onset, min(offset, PLAYING_SECONDS)))
    return notes, pedal


def _key_by_key(random: Random) -> list[Note]:
    """Single notes, most often at an end of the keyboard, where scores seldom go."""
    low, high = pick(random, [(21, 36), (92, 109), (21, 109)], [3, 1, 1])
    step, touch, force = log_uniform(random, 0.2, 1.2), random.uniform(0.5, 1), random.uniform(45, 110)
    onsets = np.arange(first_onset(random), PLAYING_SECONDS, step)
    return [Note(t, t + step * touch, int(random.integers(low, high)), random.normal(force, 8)) for t in onsets]


def keyboard(stage: Stage, family: str) -> Part:
    random = stage.random
    source = pick(random, ["pianist", "score", "keys"], [48, 47, 5])
    if source == "pianist":
        notes, pedal = _from_pianist(stage)
    else:
        notes = _from_score(stage) if source == "score" else _key_by_key(random)
        pedalled = source == "score" and random.random() < (0.5 if family == "piano" else 0.2)
        pedal = _pedalling(random, sorted(notes, key=lambda n: n.onset)) if pedalled else []
    instrument = Sampled(random, stage.bank.choose(random, family), stage.tuning)
    notes = playable(notes, max(21, instrument.low), min(108, instrument.high))
    releases = {id(note): note.offset for note in notes}
    _hold(notes, pedal)
    # The slowest dampers stand for worn felt and half pedalling.
    damper = log_uniform(random, 0.04, 0.24)
    part = play_keys(random, instrument, notes, damper)
    part.pedal = pedal
    for note in part.notes:
        note.pedalled = max(0.0, note.offset - releases[id(note)])
    if family == "piano" and pedal and random.random() < 0.7:
        _add_resonance(random, part, damper)
    if family == "piano" and random.random() < 0.6:
        level, action = rms(part.audio) * gain(random.uniform(-36, -18)), stage.bank.named("piano-action")
        for at in [*(up for _, up in pedal), *(releases[id(n)] for n in part.notes if random.random() < 0.25)]:
            add_noise(random, part, action, at, level * random.uniform(0.3, 1))
    return part
