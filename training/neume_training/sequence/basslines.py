"""Random bass lines with their LilyPond labels, after Jalik (2024), section 3.2.

Vocabularies A, B and C are the study's: 10 to 20 words at 120 BPM, played exactly on one dry
electric bass. `full` adds what it leaves as future work: the whole neck, dotted values, keys, other
tempos, human timing, many instruments, and effects.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from neume_training.common import RATE, Array, BadInputError, Random, log_uniform, pick, rms
from neume_training.material.bank import Bank
from neume_training.sequence.words import REST, VALUES, Line, Word
from neume_training.synth import room
from neume_training.synth.composer import random_key
from neume_training.synth.events import BLOCK, Note, Part
from neume_training.synth.struck import PluckedString, Sampled, Struck, add_noise
from neume_training.synth.takes import write_notes

STUDY_TEMPO = 120.0
_NATURALS = (28, 29, 31, 33, 35, 36, 38, 40, 41, 43, 45, 47)
_CHROMATIC = (REST, *range(28, 48))
STUDY = {
    "A": (_NATURALS, ("8", "4", "2", "1")),
    "B": (_CHROMATIC, ("8", "4", "2", "1")),
    "C": (_CHROMATIC, ("16", "8", "4", "2", "1")),
}
"""Pitches and values. The study gives only the sizes, 48, 84 and 105, and an example of A."""
VOCABULARIES = (*STUDY, "full")
_TAIL_SECONDS = 0.4
_ATTEMPTS = 50


@dataclass(frozen=True)
class Manner:
    """How a line is played, in seconds. A note stops up to `gap` before the next word."""

    jitter: float = 0.0
    drift: float = 0.0
    gap: float = 0.0
    release: float = 0.01
    unevenness: float = 0.0


def compose(random: Random, vocabulary: str) -> list[tuple[int, str]]:
    """(pitch, value) for each word. No rest leads, trails or follows another."""
    if vocabulary in STUDY:
        pitches, values = list(STUDY[vocabulary][0]), list(STUDY[vocabulary][1])
        value_weights, rests, repeats = None, (REST in pitches) / len(pitches), 0.0
    else:
        low, key = pick(random, [28, 23, 36], [6, 1.5, 1.5]), random_key(random)
        pitches, values = list(range(low, int(random.integers(low + 14, 68)))), list(VALUES)
        if random.random() < 0.6:
            pitches = [pitch for pitch in pitches if (pitch - key.tonic) % 12 in key.scale]
        dotted = float(random.random() < 0.6)
        value_weights = list(random.dirichlet([3, 4, 1, 4, 1, 1.5, 0.3, 0.4]) * [1, 1, dotted, 1, dotted, 1, dotted, 1])
        rests, repeats = random.uniform(0.03, 0.3), random.uniform(0, 0.6) ** 2 * 2
    count, sounded = int(random.integers(10, 21)), [pitch for pitch in pitches if pitch != REST]
    words: list[tuple[int, str]] = []
    pitch = pick(random, sounded)
    for index in range(count):
        resting = 0 < index < count - 1 and words[-1][0] != REST and random.random() < rests
        pitch = pitch if random.random() < repeats else pick(random, sounded)
        words.append((REST if resting else pitch, pick(random, values, value_weights)))
    return words


def _timed(random: Random, score: list[tuple[int, str]], tempo: float, manner: Manner) -> Line:
    time, stretch, words = pick(random, [0.0, random.uniform(0, 0.5)]), 1.0, []
    for pitch, value in score:
        words.append(
            Word(round(max(0.0, time + manner.jitter * float(np.clip(random.normal(), -2, 2))), 4), pitch, value)
        )
        stretch = 0.85 * stretch + 0.15 + random.normal(0, manner.drift)
        time += VALUES[value] * 60 / tempo * stretch
    return Line(round(tempo, 2), words, round(time, 4))


def _play(random: Random, line: Line, bass: Struck, manner: Manner) -> Part | None:
    """None if the instrument lacks a pitch, or its recordings end before a note should."""
    part = Part(np.zeros(int((line.end + _TAIL_SECONDS) * RATE) // BLOCK * BLOCK, np.float32))
    force = random.uniform(75, 115)
    for word, end in zip(line.words, [*(w.start for w in line.words[1:]), line.end], strict=True):
        if word.pitch != REST:
            offset = end - min(manner.gap * random.uniform(0.3, 1), 0.25 * (end - word.start))
            note = Note(word.start, offset, word.pitch, min(127, force + random.normal(0, manner.unevenness)))
            bass.play(part, note, manner.release)
            if note.offset < offset or not bass.low - 4 <= word.pitch <= bass.high + 7:
                return None
    return part


def _effects(random: Random, bank: Bank, part: Part) -> Array:
    """Hand noise, overdrive or fuzz, a cabinet, then the room and the medium."""
    level = rms(part.audio)
    for note in part.notes if random.random() < 0.4 else []:
        if random.random() < 0.2:
            noises = bank.named(pick(random, ["bass-handling", "bass-releases"]))
            add_noise(random, part, noises, note.offset, level * random.uniform(0.02, 0.15))
    audio = part.audio
    if random.random() < 0.2:
        audio = np.tanh(audio * np.float32(log_uniform(random, 0.5, 6) / level))
    if random.random() < 0.4:
        audio = room.colour(random, audio)
    return room.record(random, audio, 0.75)


def bass_line(random: Random, bank: Bank, vocabulary: str) -> tuple[Line, Part]:
    score, free = compose(random, vocabulary), vocabulary not in STUDY
    tempo, manner = STUDY_TEMPO, Manner(release=log_uniform(random, 0.003, 0.02))
    if free:
        tempo = pick(random, [STUDY_TEMPO, log_uniform(random, 90, 160), log_uniform(random, 55, 210)], [2, 4, 3])
        care = pick(random, [0.0, random.random()], [1, 3])
        manner = Manner(0.012 * care, 0.015 * care, 0.06 * care * random.random(), log_uniform(random, 0.002, 0.035), 9)
    line = _timed(random, score, tempo, manner)
    basses = [i for i in bank.instruments if i.family == "bass" and i.style != "muted"]
    electric = [i for i in basses if i.recorded and not i.name.startswith("double")] or basses
    for _ in range(_ATTEMPTS if basses else 0):
        tuning = random.normal(0, 0.07) * free
        bass: Struck = Sampled(
            random, pick(random, pick(random, [electric, basses]) if free else electric), tuning, free
        )
        if free and random.random() < 0.15:
            bass = PluckedString(random, "bass", tuning)
        if part := _play(random, line, bass, manner):
            audio = _effects(random, bank, part) if free else part.audio
            part.audio = audio * np.float32(0.7 / np.abs(audio).max())
            return line, part
    raise BadInputError(f"the bank has no bass that can play {line}")


def write_lines(bank_folder: Path, out: Path, vocabulary: str, count: int, seed: int, held_out: bool) -> None:
    """Writes audio, tokens, notes and timed words. A line depends only on the options and its number."""
    bank = Bank(bank_folder, held_out)
    out.mkdir(parents=True, exist_ok=True)
    for index in range(count):
        random = np.random.default_rng([seed, int(held_out), VOCABULARIES.index(vocabulary), index])
        line, part = bass_line(random, bank, vocabulary)
        stem = out / f"{vocabulary}-{seed}-{index:05d}"
        line.write(stem.with_suffix(".line.json"))
        stem.with_suffix(".tokens").write_text(f"{line}\n", encoding="utf-8")
        write_notes(stem.with_suffix(".notes.csv"), part.notes)
        soundfile.write(stem.with_suffix(".wav"), part.audio, RATE, "PCM_16")
