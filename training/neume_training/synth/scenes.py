"""The kinds of scene, and who plays in each."""

from collections.abc import Callable

import numpy as np

from neume_training.common import RATE, Array, Random, gain, log_uniform, pick, rms
from neume_training.material.bank import Bank
from neume_training.material.scores import PART, Repertoire
from neume_training.synth import composer, rarities, room
from neume_training.synth.degradations import clipped, hum
from neume_training.synth.drums import drum_kit
from neume_training.synth.events import PLAYING_SECONDS, Note, Part, one_at_a_time, playable
from neume_training.synth.expression import TIME
from neume_training.synth.fretted import fretted_line, guitar_chords
from neume_training.synth.keyboards import keyboard, play_keys
from neume_training.synth.lines import add_breaths, modelled_line, sampled_line
from neume_training.synth.singer import sung_line
from neume_training.synth.stage import Stage
from neume_training.synth.struck import Sampled, add_noise
from neume_training.synth.synthesiser import Synthesiser

_RANGES = {
    "strings": [(55, 84), (55, 84), (62, 96), (48, 76), (36, 69), (36, 62), (29, 55)],
    "reed": [(34, 65), (44, 75), (50, 84), (58, 88)],
    "brass": [(54, 84), (40, 70), (30, 58)],
    "flute": [(60, 93)],
    "organ": [(40, 86)],
    "voice": [(42, 58), (46, 64), (53, 70), (57, 75), (62, 81)],
}
_PIANO_PEAK = 4.2
"""About the peak of a loud chord from the sampler."""
_MODELLED_SHARE = {"strings": 0.35, "reed": 0.3, "brass": 0.15, "flute": 0.5, "voice": 0.8, "organ": 0.0}


def line(stage: Stage, family: str, notes: list[Note]) -> Part:
    """Gives one line to a sampled or a modelled instrument of the family."""
    random = stage.random
    notes = one_at_a_time(playable(notes, 26, 100))
    if not notes:
        return Part()
    if random.random() >= _MODELLED_SHARE[family]:
        pitches = [note.pitch for note in notes]
        instrument = stage.bank.choose(random, family, min(pitches), max(pitches))
        part = sampled_line(random, instrument, playable(notes, instrument.low, instrument.high), stage.tuning)
    elif family == "voice":
        part = sung_line(random, notes, stage.tuning)
    else:
        part = modelled_line(random, family, notes, stage.tuning)
    if family not in ("strings", "organ"):
        add_breaths(random, part)
    if family == "reed" and random.random() < 0.4:
        level = rms(part.audio) * gain(random.uniform(-36, -20))
        for note in notes:
            add_noise(random, part, stage.bank.named("sax-keys"), note.onset - random.uniform(0, 0.03), level)
    return part


def _solo(stage: Stage, family: str, key: composer.Key | None = None) -> Part:
    random, sung = stage.random, family == "voice"
    low, high = pick(random, _RANGES[family])
    unit = log_uniform(random, 0.14, 0.4) if sung else log_uniform(random, 0.085, 0.6)
    slurs, leaps, repeats = (1, 0.15, 0.22) if sung else (random.uniform(0.1, 0.95), 0.3, 0.15)
    key = key or composer.random_key(random)
    return line(stage, family, composer.melody(random, key, low, high, unit, slurs, leaps, repeats))


def mix(random: Random, parts: list[Part], spread: float) -> Part:
    """Parts at about equal loudness while they play, each with its own colour."""
    whole = Part()
    for part in (p for p in parts if p.notes or p.hits):
        audio = room.colour(random, part.audio) if random.random() < 0.5 else part.audio
        sounding = audio[np.abs(audio) > 0.02 * np.abs(audio).max()]
        whole.audio += audio * np.float32(gain(random.normal(0, spread)) / rms(sounding))
        whole.notes += part.notes
        whole.hits += part.hits
        whole.breaths += part.breaths
        whole.pedal += part.pedal
    whole.curve = parts[0].curve if len(parts) == 1 else None
    return whole


def _quartet(stage: Stage, families: list[str]) -> list[Part]:
    random = stage.random
    quarter = log_uniform(random, 0.35, 1.0)
    score = stage.repertoire.excerpt(random, "quartets", PLAYING_SECONDS / quarter)
    notes, parts = stage.perform(score, quarter), []
    for index, family in enumerate(families):
        own = one_at_a_time([n for n, row in zip(notes, score, strict=True) if row[PART] == index], 0.07)
        slurs = random.uniform(0.2, 0.9)
        for before, note in zip([None, *own], own, strict=False):
            note.velocity = 45 + note.velocity / 2
            note.offset = min(note.offset, note.onset + 2.8)
            if before and note.onset - before.offset < 0.06:
                note.slurred = note.pitch != before.pitch and random.random() < slurs
                before.offset = note.onset - (
                    0 if note.slurred else random.uniform(0, 0.2) * min(0.3, note.onset - before.onset)
                )
        parts.append(line(stage, family, own))
    return parts


def _ensemble(stage: Stage) -> list[Part]:
    random = stage.random
    mixed = [pick(random, ["strings", "reed", "brass", "flute"], [3, 5, 1, 1.5 * (i < 2)]) for i in range(4)]
    families = pick(random, [mixed, ["strings"] * 4, ["voice"] * 4, ["organ"] * 4], [12, 5, 0.7, 0.7])
    if random.random() < 0.35:
        return _quartet(stage, families)
    voices = composer.chorale(random, [(37, 59), (48, 68), (54, 74), (59, 82)])[::-1]
    chosen = random.permutation(4)[: pick(random, [2, 3, 4], [1, 1, 5])]
    return [line(stage, families[i], voices[i]) for i in chosen]


def _keyboard_chords(stage: Stage, key: composer.Key, quaver: float, start: float) -> Part:
    random, notes, time = stage.random, [], start
    instrument = Sampled(random, stage.bank.choose(random, pick(random, ["piano", "keys"])), stage.tuning)
    while time < PLAYING_SECONDS:
        length, low = quaver * pick(random, [1, 2, 3, 4, 8]), int(random.integers(48, 64))
        end, velocity = time + length * random.uniform(0.5, 1), random.uniform(60, 100)
        for pitch in key.chord(int(random.integers(7)), pick(random, [3, 4])):
            notes.append(Note(time + random.uniform(0, 0.012), end, low + (pitch - low) % 12, velocity))
        time += length
    return play_keys(random, instrument, playable(notes, instrument.low, instrument.high))


def _band(stage: Stage) -> list[Part]:
    random = stage.random
    key, quaver, start = composer.random_key(random), random.uniform(0.17, 0.38), random.uniform(0, 0.3)
    parts = [fretted_line(stage, "bass", key, quaver, start)]
    if random.random() < 0.8:
        parts.append(drum_kit(stage, quaver / 2, start))
    if random.random() < 0.55:
        guitar = guitar_chords(stage, key, quaver, start)
        if random.random() < 0.3:
            guitar.audio = np.tanh(guitar.audio * np.float32(random.uniform(0.5, 3) / rms(guitar.audio)))
        parts.append(guitar)
    else:
        parts.append(_keyboard_chords(stage, key, quaver, start))
    if random.random() < 0.6:
        parts.append(_solo(stage, pick(random, ["voice", "reed", "brass", "strings"], [4, 2, 1, 1]), key))
    return parts


def _combo(stage: Stage) -> list[Part]:
    """A horn over a walking bass, a piano and light drums."""
    random = stage.random
    key, quaver, start = composer.random_key(random), random.uniform(0.15, 0.4), random.uniform(0, 0.3)
    return [
        fretted_line(stage, "bass", key, 2 * quaver, start),
        drum_kit(stage, quaver / 2, start),
        _keyboard_chords(stage, key, quaver, start + random.uniform(0, 0.03)),
        _solo(stage, pick(random, ["reed", "brass"]), key),
    ]


def _spill(stage: Stage) -> Array:
    """Other players, far off, as a close microphone hears them. They have no labels."""
    random = stage.random
    players = mix(random, [_solo(stage, pick(random, ["strings", "reed"], [4, 1])) for _ in range(2)], 3.0)
    distant = room.convolve(players.audio, room.room_response(random, random.uniform(0.3, 1.2), -4))
    return distant / np.float32(rms(distant))


def _guitar(stage: Stage) -> list[Part]:
    random, key = stage.random, composer.random_key(stage.random)
    if random.random() < 0.62:
        return [guitar_chords(stage, key, log_uniform(random, 0.14, 0.42))]
    return [fretted_line(stage, "guitar", key, log_uniform(random, 0.09, 0.35))]


def _dance(stage: Stage) -> list[Part]:
    family = pick(stage.random, ["flute", "strings", "reed"], [12, 1, 1])
    return [line(stage, family, composer.dance_tune(stage.random))]


def _electronic(stage: Stage) -> list[Part]:
    """A synthesiser's line, which may be a bare sine as low as a bass goes."""
    random, part = stage.random, Part()
    role = pick(random, ["bass", "pluck", "lead"], [4, 1, 1.5])
    low = int(random.integers(24, 34) if role == "bass" else random.integers(48, 72))
    notes = composer.melody(random, composer.random_key(random), low, low + 17, log_uniform(random, 0.12, 0.7), 0, 1)
    instrument, release = Synthesiser(random, role, stage.tuning), log_uniform(random, 0.005, 0.05)
    depth = random.uniform(0.1, 0.9) * (role == "lead" and random.random() < 0.6)
    for note in one_at_a_time(playable(notes, instrument.low, instrument.high)):
        instrument.play(part, note, release, depth * np.sin(random.uniform(28, 42) * TIME))
    return [part]


def _song(stage: Stage) -> list[Part]:
    random = stage.random
    if random.random() < 0.35:
        return [mix(random, _quartet(stage, ["strings"] * 4), 3.0), _solo(stage, "voice")]
    return [keyboard(stage, "piano"), _solo(stage, pick(random, ["voice", "strings", "reed", "flute"]))]


KINDS: dict[str, tuple[float, Callable[[Stage], list[Part]]]] = {
    "piano": (31, lambda s: [keyboard(s, "piano")]),
    "keys": (2, lambda s: [keyboard(s, "keys")]),
    "guitar": (15, _guitar),
    "bass": (3.5, lambda s: [fretted_line(s, "bass", composer.random_key(s.random), log_uniform(s.random, 0.1, 0.3))]),
    "ensemble": (11, _ensemble),
    "winds": (7, lambda s: [_solo(s, pick(s.random, ["reed", "brass", "flute", "organ"], [6, 2, 1, 0.4]))]),
    "strings": (7, lambda s: [_solo(s, "strings")]),
    "flute": (10, _dance),
    "voice": (5, lambda s: [_solo(s, "voice")]),
    "song": (3, _song),
    "band": (3, lambda s: pick(s.random, [_band, _combo], [7, 3])(s)),
    "drums": (4, lambda s: [drum_kit(s, s.random.uniform(0.075, 0.2), composer.first_onset(s.random))]),
    "electronic": (2, _electronic),
    "noise": (1.3, lambda s: []),
    "sine-bass": (2, rarities.sine_bass),
    "lowest-keys": (3, rarities.lowest_keys),
    "clipped": (6, lambda s: KINDS[pick(s.random, ["piano", "guitar", "ensemble"], [4, 1, 1])][1](s)),
}  # fmt: skip
"""Each kind's share of the scenes, and its players."""
RARE_KINDS = ("sine-bass", "lowest-keys", "clipped")
"""Played only when they are asked for."""


def scene(random: Random, bank: Bank, repertoire: Repertoire, kind: str) -> Part:
    """A recorded scene. Its peak follows its highest velocity, so that level tells velocity."""
    stage = Stage(random, bank, repertoire, float(np.clip(random.normal(0, 0.07), -0.2, 0.2)))
    parts = KINDS[kind][1](stage)
    whole = mix(random, parts, 3.0 if kind == "ensemble" else 4.5)
    if whole.notes or whole.hits:
        if kind in ("strings", "winds") and random.random() < 0.35:
            whole.audio += _spill(stage) * np.float32(rms(whole.audio) * gain(random.uniform(-38, -22)))
        if random.random() < 0.25:
            whole.audio += room.bumps(random, len(whole.audio)) * np.float32(rms(whole.audio))
        if kind not in ("electronic", "sine-bass") or random.random() < 0.5:
            dry = {"bass": 0.6, "guitar": 0.3, "piano": 0.1}.get(kind, 0.2)
            whole.audio = room.record(random, whole.audio, dry, bank.rooms)
        if kind == "clipped":
            whole.audio = clipped(whole.audio, random.uniform(8, 26))
        decibels = 32 * np.log10(max((n.velocity for n in whole.notes), default=110) / 120) + random.normal(0, 1.5)
        if kind == "piano":
            # A piano keeps its own level, so a thick soft chord is as loud as it really would be.
            crest = np.abs(whole.audio).max() / rms(whole.audio)
            decibels = 0.85 * 20 * np.log10(crest * rms(parts[0].audio) / _PIANO_PEAK)
    else:
        whole.audio, decibels = room.background(random, len(whole.audio)), random.uniform(-45, 0)
        if random.random() < 0.5:
            whole.audio += hum(random, len(whole.audio)) * log_uniform(random, 1, 300)
            decibels = random.uniform(-55, -15)
    end = round(PLAYING_SECONDS * RATE)
    whole.audio[end:] *= np.clip(1 - np.arange(len(whole.audio) - end) / (RATE * log_uniform(random, 0.002, 0.2)), 0, 1)
    whole.audio *= np.float32(0.6 * gain(min(decibels, 3)) / (np.abs(whole.audio).max() + 1e-9))
    return whole
