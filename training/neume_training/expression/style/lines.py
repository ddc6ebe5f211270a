"""Plays bass lines in each style.

Libraries under free licences hold one muted bass and only General MIDI slaps. So those two styles
are also made from plucked recordings, by what the hand does: a palm damps the upper partials first,
and a slapped string strikes the frets once a period until it has lost some energy.
"""

from dataclasses import replace

import numpy as np
from scipy import signal

from neume_training.common import RATE, Array, Random, gain, hertz, log_uniform, pick
from neume_training.material.bank import Bank
from neume_training.synth import room
from neume_training.synth.composer import melody, random_key
from neume_training.synth.events import PLAYING_SECONDS, Note, Part, one_at_a_time, playable
from neume_training.synth.struck import Sampled

STYLES = ("finger", "pick", "muted", "slap")
_LEAD = 160
"""Samples before the attack in the sound of one note."""
_EDGES_HZ = (150, 400, 1000, 2500)
_LOW_PASSES = [signal.butter(3, edge, fs=RATE, output="sos") for edge in _EDGES_HZ]


def _damped(audio: Array, rates: Array) -> Array:
    """Each of five bands falls by 1/e more, `rates` times a second."""
    time = np.maximum(np.arange(len(audio)) - _LEAD - 0.008 * RATE, 0) / RATE
    below = [np.zeros(len(audio)), *(signal.sosfiltfilt(each, audio) for each in _LOW_PASSES), audio]
    return np.asarray((np.diff(below, axis=0) * np.exp(-rates[:, None] * time)).sum(0))


def _fret_clatter(random: Random, audio: Array, pitch: int, seconds: float, lowest: float) -> Array:
    period, count = RATE / hertz(pitch), len(audio) - _LEAD
    at = np.arange(count)
    bounces = np.exp(-(at % period) / (period * random.uniform(0.05, 0.5))) * np.exp(-at / (seconds * RATE))
    ringing = np.resize(random.normal(size=round(period)), count) + 0.5 * random.normal(size=count)
    band = signal.butter(1, (lowest, lowest * random.uniform(2, 4)), "band", fs=RATE, output="sos")
    clatter = signal.sosfilt(band, ringing * bounces)
    return np.asarray(np.pad(clatter, (_LEAD, 0)) * np.abs(audio).max() / np.abs(clatter).max())


def _notes(random: Random) -> list[Note]:
    if random.random() < 0.55:
        return melody(random, random_key(random), 28, 55, log_uniform(random, 0.12, 0.4), 0, 1.0)
    notes, time = [], random.uniform(0.05, 0.4)
    while time < PLAYING_SECONDS - 0.5:
        length = log_uniform(random, 0.2, 1.0)
        notes.append(Note(time, time + length, int(random.integers(28, 57)), random.uniform(60, 120)))
        time += length + random.uniform(0.05, 0.6)
    return notes


def play(random: Random, bank: Bank) -> Part:
    """One scene in one style."""
    style = pick(random, STYLES)
    basses = [i for i in bank.instruments if i.family == "bass" and i.style and "double" not in i.name]
    own = [i for i in basses if i.style == style]
    made = style in ("muted", "slap") and (not own or random.random() < (0.85 if style == "muted" else 0.4))
    options = [i for i in basses if i.style in STYLES[:2]] if made else own
    instrument = pick(random, options, [3.0 if i.recorded else 1.0 for i in options])
    player, release = Sampled(random, instrument, random.normal(0, 0.08)), log_uniform(random, 0.005, 0.07)
    if style == "muted":
        rates = log_uniform(random, 2.5, 14) * log_uniform(random, 1.4, 2.2) ** np.arange(5) * (1 if made else 0.4)
    else:
        # Older strings lose their treble sooner.
        age = random.uniform(0, 1) * (style == "slap" or random.random() < 0.6)
        rates = age * np.array([0.5, 1, 3, 9, 25]) + random.uniform(1, 6) * (random.random() < 0.25)
    clatter = gain(random.uniform(-8, 3)), log_uniform(random, 0.015, 0.12), random.uniform(400, 1400)
    part = Part()
    for note in one_at_a_time(playable(_notes(random), max(26, instrument.low), instrument.high), 0.08):
        # Fingers that pull hard make the frets rattle as a slap does, so they play more gently.
        velocity = note.velocity * (0.65 if instrument.style == "finger" and style != "slap" else 1)
        start, length = round(note.onset * RATE), note.offset - note.onset
        alone = Part(np.zeros(round((length + 6 * release) * RATE) + 2 * _LEAD, np.float32))
        player.play(alone, replace(note, onset=_LEAD / RATE, offset=_LEAD / RATE + length, velocity=velocity), release)
        sound = _damped(alone.audio, rates * random.uniform(0.8, 1.25)) if rates.any() else alone.audio
        if made and style == "slap":
            sound = sound + clatter[0] * _fret_clatter(random, sound, note.pitch, *clatter[1:])
        if start >= _LEAD:
            place = part.audio[start - _LEAD :][: len(sound)]
            place += sound[: len(place)]
            part.notes.append(replace(note, style=style, family="bass", instrument=instrument.name))
    if style == "slap":
        # General MIDI slaps are all scooped, with more bass and treble than a plain pickup gives.
        cuts = ((1, log_uniform(random, 40, 400), "high"), (2, log_uniform(random, 1800, 7500), "low"))
        pickup = np.concatenate([signal.butter(*cut, fs=RATE, output="sos") for cut in cuts])
        part.audio = signal.sosfilt(pickup, part.audio).astype(np.float32)
    part.audio = room.record(random, part.audio, 0.75) if random.random() < 0.6 else part.audio
    return part
