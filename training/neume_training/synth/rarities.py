"""Sounds that music seldom has and that a model gets wrong unless it is shown many."""

import numpy as np

from neume_training.common import RATE, log_uniform, pick
from neume_training.synth.events import PLAYING_SECONDS, Note, Part, playable
from neume_training.synth.keyboards import play_keys
from neume_training.synth.stage import Stage
from neume_training.synth.struck import Sampled


def _low_line(stage: Stage, low: int, high: int) -> list[Note]:
    random, notes = stage.random, []
    time, pace, legato = random.uniform(0, 0.6), log_uniform(random, 0.25, 0.9), random.uniform(0.6, 1.2)
    while time < PLAYING_SECONDS - 0.2:
        step = pace * pick(random, [1, 2, 0.5], [6, 1, 1])
        end = min(time + step * min(legato, 0.99), PLAYING_SECONDS)
        notes.append(Note(time, end, int(random.integers(low, high + 1)), random.uniform(55, 115)))
        time += step
    return notes


def sine_bass(stage: Stage) -> list[Part]:
    """With no overtones, or next to none."""
    random, part = stage.random, Part()
    attack, release = log_uniform(random, 0.003, 0.04), log_uniform(random, 0.005, 0.06)
    decay, drive = pick(random, [0, random.uniform(0, 4)]), pick(random, [0.01, random.uniform(0.01, 1)])
    for note in _low_line(stage, 24, 47):
        start, end = round(note.onset * RATE), round(note.offset * RATE)
        time = np.arange(end - start) / RATE
        tone = np.tanh(drive * np.sin(2 * np.pi * 440 * 2 ** ((note.pitch + stage.tuning - 69) / 12) * time)) / drive
        shape = np.minimum(np.minimum(time / attack, time[::-1] / release), 1) * np.exp(-decay * time)
        part.audio[start:end] += tone * shape * note.velocity / 127
        note.family, note.instrument = "bass", "sine"
        part.notes.append(note)
    return [part]


def lowest_keys(stage: Stage) -> list[Part]:
    """Single piano notes, whose high partials can be louder than the low ones."""
    piano = Sampled(stage.random, stage.bank.choose(stage.random, "piano"), stage.tuning)
    return [play_keys(stage.random, piano, playable(_low_line(stage, 21, 38), piano.low, piano.high))]
