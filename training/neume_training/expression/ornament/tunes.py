"""Plays made-up reels and jigs with every ornament, and with the accidents that sound like one."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from neume_training.common import Random, log_uniform, pick, rms
from neume_training.material.bank import Bank
from neume_training.synth import room
from neume_training.synth.composer import Key, first_onset
from neume_training.synth.events import PLAYING_SECONDS, Note, Part
from neume_training.synth.lines import add_breaths, modelled_line, sampled_line

_QUAVERS = {"cut": 1, "strike": 1, "shake": 1, "long-roll": 3, "short-roll": 2, "crann": 3, "triplet": 2}
_WEIGHTS = (10, 2.5, 3.5, 2.5, 2.5, 0.6, 2)
_CROSSING = "crossing"
"""A pitch that sounds for a moment because two fingers did not move together. It gets no label."""


@dataclass(frozen=True)
class _Sound:
    seconds: float
    pitch: int
    kind: str = ""


def _figure(random: Random, key: Key, degree: int, kind: str, length: float) -> list[_Sound]:
    """Cuts last about 50 ms and strikes about 38, as in the study's labels."""
    main = key.pitch(degree)

    def cut(label: str) -> _Sound:
        above = key.pitch(degree + pick(random, [1, 2, 3], [5, 3, 0.5])) - (random.random() < 0.25)
        return _Sound(float(np.clip(random.normal(0.049, 0.012), 0.028, 0.075)), max(above, main + 1), label)

    def strike(label: str) -> _Sound:
        below = main - pick(random, [1, 2, 3], [7, 2.5, 0.5])
        return _Sound(float(np.clip(random.normal(0.038, 0.009), 0.026, 0.06)), below, label)

    def graced(graces: list[_Sound], seconds: float, label: str) -> list[_Sound]:
        return [*graces, _Sound(max(0.05, seconds - sum(g.seconds for g in graces)), main, label)]

    if kind in ("cut", "strike"):
        return graced([cut(kind) if kind == "cut" else strike(kind)], length * 1.1, "")
    if kind == "shake":
        first = pick(random, [0, 1])
        steps = (first, first + pick(random, [1, 2], [4, 1]))
        return graced(
            [_Sound(random.uniform(0.03, 0.056), key.pitch(degree + s), kind) for s in steps], length * 1.25, ""
        )
    if kind == "triplet":
        way = pick(random, [-1, 1])
        return [_Sound(max(0.085, length / 3), key.pitch(degree + way * step), kind) for step in (-2, -1, 0)]
    quaver, label = length / _QUAVERS[kind], f"{kind}-note"
    second = cut("crann-cut") if kind == "crann" else strike(f"{kind}-strike")
    sounds = graced([cut(f"{kind}-cut")], quaver * random.uniform(0.8, 1.05), label) + graced([second], quaver, label)
    return sounds if kind == "short-roll" else [_Sound(quaver * random.uniform(0.9, 1.25), main, label), *sounds]


def tune(random: Random, plain: bool) -> list[Note]:
    """A plain tune has no ornaments, and rests in which nobody breathes."""
    low = 62 + pick(random, [0, 1, 3, -2, -4, 12], [6, 2, 1, 0.7, 0.5, 0.3])
    key = Key(low % 12, (0, 2, 4, 5, 7, 9, pick(random, [10, 11])))
    quaver, swing = log_uniform(random, 0.11, 0.19) * pick(random, [1, 1.7], [9, 1]), random.uniform(0, 0.2)
    fondness, slurs = random.uniform(0.5, 1.6) * (not plain), random.uniform(0.3 if plain else 0.6, 0.97)
    clumsiness = random.uniform(0, 0.35)
    notes: list[Note] = []
    time, count, degree = first_onset(random), 0, key.degree(low + random.uniform(0, 19))
    rest_at = time + random.uniform(0.8, 4)
    while time < PLAYING_SECONDS - 0.7:
        kind = pick(random, ["", *_QUAVERS], [76, *(fondness * w for w in _WEIGHTS)])
        quavers = _QUAVERS.get(kind) or pick(random, [1, 2, 3], [12, 1, 0.4])
        length = quaver * (quavers + swing * (-1) ** count * (quavers % 2)) * random.normal(1, 0.06)
        count += quavers
        repeat = random.random() < (0.25 if kind in ("cut", "strike") else 0.06)
        step = pick(random, [1, 2, 3, 4, 5, 7], [10, 5, 1.5, 1, 0.5, 0.4]) * pick(random, [-1, 1]) * (not repeat)
        degree += step if low <= key.pitch(degree + step) <= low + 21 else -step
        sounds = _figure(random, key, degree, kind, length) if kind else [_Sound(length, key.pitch(degree))]
        if not kind and abs(step) > 1 and random.random() < clumsiness:
            stray = notes[-1].pitch + pick(random, [-2, -1, 1, 2]) if notes else low
            sounds.insert(0, _Sound(random.uniform(0.008, 0.02), stray, _CROSSING))
        velocity = random.normal(88 + 8 * (count % 2), 7)
        for index, sound in enumerate(sounds):
            slurred = bool(notes) and notes[-1].pitch != sound.pitch and (index > 0 or random.random() < slurs)
            if notes and not slurred:
                notes[-1].offset -= random.uniform(0, 0.3) * min(0.12, notes[-1].offset - notes[-1].onset)
            weak = random.uniform(0.55, 1.05) if sound.kind.endswith(("cut", "strike", "shake", _CROSSING)) else 1
            notes.append(Note(time, time + sound.seconds, sound.pitch, velocity * weak, slurred, sound.kind))
            time += sound.seconds
        if time > rest_at:
            time += random.uniform(0.13, 0.26) * pick(random, [1, 2.5], [6, 1])
            rest_at = time + random.uniform(1.5, 4.5)
    return [note for note in notes if note.offset < PLAYING_SECONDS]


def play(random: Random, bank: Bank, plain: bool = False) -> Part:
    """One scene, on a modelled or a sampled flute. One in eight is plain in any case."""
    plain = plain or random.random() < 0.125
    notes, tuning = tune(random, plain), random.uniform(-0.5, 0.5)
    if random.random() < 0.65:
        part = modelled_line(random, "flute", notes, tuning)
    else:
        pitches = [note.pitch for note in notes]
        part = sampled_line(random, bank.choose(random, "flute", min(pitches), max(pitches)), notes, tuning)
    if not plain:
        add_breaths(random, part)
    for stray, note in pairwise(notes):
        if stray.ornament == _CROSSING:
            note.onset = (stray.onset + note.onset) / 2
    part.notes = [note for note in notes if note.ornament != _CROSSING]
    audio = room.colour(random, part.audio) if random.random() < 0.4 else part.audio
    if random.random() < 0.3:
        audio = audio + room.bumps(random, len(audio)) * np.float32(2 * rms(audio))
    part.audio = room.record(random, audio, 0.1)
    return part
