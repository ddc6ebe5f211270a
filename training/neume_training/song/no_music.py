"""Recordings with no music in them: speech, crowds, applause and noise."""

from collections.abc import Callable

import numpy as np

from neume_training.common import RATE, Array, Random, gain, pick, rms
from neume_training.material.voices import Voice
from neume_training.song.vocalist import recorded
from neume_training.synth import room
from neume_training.synth.degradations import applause, hum
from neume_training.synth.events import SCENE_SECONDS, Part


def speech(random: Random, voices: list[Voice]) -> Array:
    speaker = pick(random, [voice for voice in voices if voice.spoken])
    return recorded(random, speaker, int(random.integers(-4, 5)), random.uniform(-0.5, 0.5)).audio


def no_music(random: Random, voices: list[Voice]) -> Array:
    samples = round(SCENE_SECONDS * RATE)
    makers: list[Callable[[], Array]] = [
        lambda: speech(random, voices),
        lambda: np.sum([speech(random, voices) for _ in range(int(random.integers(2, 7)))], axis=0),
        lambda: applause(random, samples),
        lambda: room.background(random, samples),
        lambda: room.bumps(random, samples),
        lambda: hum(random, samples),
    ]
    audio = Part().audio
    for layer in range(pick(random, [1, 2])):
        sound = pick(random, makers, [9, 1.5, 3, 2, 0.7, 1])()
        audio += sound * (gain(-layer * random.uniform(3, 25)) / rms(sound))
    return room.record(random, audio, 0.4)
