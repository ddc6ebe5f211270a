"""Instruments whose notes die away: sampled ones, and a modelled string of endless timbres."""

from typing import Protocol

import numpy as np

from neume_training.common import RATE, Array, Random, gain, hertz, log_uniform
from neume_training.material.bank import BANK_RATE, FULL_SCALE, LEAD_SECONDS, Instrument
from neume_training.synth.events import CONTROL_RATE, Note, Part, point, smoothstep
from neume_training.synth.oscillators import add_burst, add_partials, add_recording

MAX_RING_SECONDS = 6.0


class Struck(Protocol):
    low: int
    high: int

    def play(self, part: Part, note: Note, release: float, bend: Array | None = None) -> None:
        """Adds the note and its label. It falls by 1/e every `release` seconds after its offset.

        `bend` is in semitones at the control rate; its last value holds.
        """


def _shape(note: Note, release: float, bend: Array | None) -> tuple[Array, Array, Array]:
    """Times since the onset, the damper's gain and the pitch."""
    held = note.offset - note.onset
    time = np.arange(point(min(held + 6 * release, MAX_RING_SECONDS)) + 3) / CONTROL_RATE
    damper = np.exp(-np.maximum(time - held, 0) / release)
    damper[-1] = 0
    pitch = np.full(len(time), float(note.pitch))
    if bend is not None:
        pitch += bend[np.minimum(np.arange(len(time)), len(bend) - 1)]
    return time, damper, pitch


class Sampled:
    """A library, made into a new instrument by borrowing other keys' recordings and retuning."""

    def __init__(self, random: Random, instrument: Instrument, tuning: float, vary: bool = True) -> None:
        self._random, self._instrument, self._tuning = random, instrument, tuning
        self.low, self.high = instrument.low, instrument.high
        self._borrow = random.uniform(-3, 3) if vary and random.random() < 0.6 else 0.0
        self._velocity_power = random.uniform(1.5, 2.2)
        self._extra_decay = log_uniform(random, 0.2, 2.5) if vary and random.random() < 0.25 else 0.0
        # Close microphones and sample editors flatter the treble; a room does not.
        self._treble_loss = random.uniform(0.2, 0.55) if vary and instrument.family == "piano" else 0.0
        # Pianos differ in how bright a given touch is, so brightness alone must not tell velocity.
        self._voicing = random.uniform(0.65, 1.35) if vary and instrument.family == "piano" else 1.0
        # A hammer brightens with every step of velocity, where a library has only a few layers.
        self._dull = vary and random.random() < (0.75 if instrument.family == "piano" else 0.4)
        self._key_tuning = random.normal(0, 0.03 if instrument.family == "piano" else 0.05, 128)

    def play(self, part: Part, note: Note, release: float, bend: Array | None = None) -> None:
        random, instrument, strength = self._random, self._instrument, note.velocity / 127
        zone = instrument.zone(random, note.pitch + self._borrow, min(strength * self._voicing, 1))
        time, gains, pitch = _shape(note, release, bend)
        steps = BANK_RATE / RATE * 2 ** ((pitch + self._tuning + self._key_tuning[note.pitch] - zone.pitch) / 12)
        gains *= np.exp(-self._extra_decay * time) * strength**self._velocity_power
        gains *= (
            zone.level**0.5 * gain(random.normal(0, 0.7) - self._treble_loss * max(note.pitch - 56, -10)) / FULL_SCALE
        )
        skip = 0.0
        if note.slurred:
            skip = min(random.uniform(0.04, 0.15) * BANK_RATE, len(zone.audio) / 4)
            gains *= smoothstep(time / 0.012)
        cutoff = hertz(note.pitch) * 1.5 + 5000 * strength**2
        opening = 1 - np.exp(-2 * np.pi * cutoff / RATE) if self._dull else 1.0
        start = round((note.onset - LEAD_SECONDS) * RATE)
        add_recording(part.audio, start, zone.audio, skip, steps, gains, opening)
        heard = (len(zone.audio) - skip) / steps[0] / RATE
        note.offset = min(note.offset, note.onset + (max(heard, 4) if instrument.family == "piano" else heard))
        note.instrument, note.family, note.style = instrument.name, instrument.family, instrument.style
        part.notes.append(note)


class PluckedString:
    """Decaying, slightly stretched partials, combed by where the string is plucked."""

    def __init__(self, random: Random, family: str, tuning: float) -> None:
        self._random, self._family, self._tuning = random, family, tuning
        self.low, self.high = (24, 67) if family == "bass" else (38, 88)
        self._place = random.uniform(0.08, 0.3)
        self._tilt = random.uniform(0.5, 1.6)
        self._decay = log_uniform(random, 0.5, 2.5)
        self._high_decay = log_uniform(random, 0.6, 6.0) / 1000
        self._stiffness = log_uniform(random, 1e-5, 2e-4)
        self._body = log_uniform(random, 40, 200) * (0.4 if family == "bass" else 1)
        self._click = gain(random.uniform(-24, -4))

    def play(self, part: Part, note: Note, release: float, bend: Array | None = None) -> None:
        random, strength = self._random, note.velocity / 127
        time, damper, pitch = _shape(note, release, bend)
        fundamental = hertz(pitch + self._tuning + random.normal(0, 0.05))
        k = np.arange(1, min(32, int(7500 / fundamental[0])) + 1)
        frequency = k * fundamental[0]
        levels = (np.abs(np.sin(np.pi * k * self._place * random.uniform(0.85, 1.15))) + 0.05) * gain(
            random.normal(0, 3, len(k))
        )
        levels *= k ** -(self._tilt + 0.7 * (0.7 - strength)) / (1 + (self._body / frequency) ** 3)
        levels *= 1.5 * strength**1.8 / np.linalg.norm(levels)
        decay = (self._decay + self._high_decay * frequency) * np.exp(random.normal(0, 0.35, len(k)))
        age = time[:, None].astype(np.float32) + (0.1 if note.slurred else 0.0)
        beats = 1 + 0.25 * np.cos(age * random.uniform(0, 9, len(k)).astype(np.float32))
        gains = np.exp(-age * decay.astype(np.float32)) * beats * levels * damper[:, None]
        ratios = k * np.sqrt(1 + self._stiffness * k * k)
        add_partials(part.audio, round(note.onset * RATE), fundamental, ratios, gains, random.uniform(0, 7, len(k)))
        if not note.slurred:
            click = self._click * strength**1.8 * np.exp(-np.arange(30) / random.uniform(2, 8))
            bands = [(random.uniform(90, 220), 6.0), (random.uniform(800, 4000), 0.8)]
            add_burst(random, part.audio, note.onset, click, bands)
        note.instrument, note.family = "modelled-string", self._family
        part.notes.append(note)


def add_noise(random: Random, part: Part, noises: Instrument, at: float, level: float) -> None:
    """Adds one of a library's unpitched sounds, a little higher or lower each time."""
    zone = noises.zone(random, 60, 0.5)
    blocks = len(zone.audio) * CONTROL_RATE // BANK_RATE + 2
    steps = np.full(blocks, BANK_RATE / RATE * random.uniform(0.8, 1.15))
    gains = level / FULL_SCALE * smoothstep(np.arange(blocks)[::-1] / 10)
    add_recording(part.audio, round(at * RATE), zone.audio, 0.0, steps, gains, 1.0)
