"""What comes between the players and the file: bodies, rooms, microphones and noise."""

from collections.abc import Sequence

import numpy as np
from scipy import fft, signal

from neume_training.common import RATE, Array, Random, gain, log_uniform, pick, rms
from neume_training.synth.degradations import degraded, hum
from neume_training.synth.events import BLOCK, wander
from neume_training.synth.oscillators import add_burst


def _curve(random: Random, frequency: Array, per_octave: float, decibels: float) -> Array:
    knots = np.arange(4, 13.5, 1 / per_octave)
    return np.asarray(gain(np.interp(np.log2(frequency + 1), knots, random.normal(0, decibels, len(knots)))))


def convolve(audio: Array, response: Array) -> Array:
    return np.asarray(signal.oaconvolve(audio, response.astype(np.float32))[: len(audio)])


def colour(random: Random, audio: Array) -> Array:
    """A short, dense response, like a body or a cabinet: it gives every partial its own gain."""
    time = np.arange(RATE // 16) / RATE
    response = random.normal(size=len(time)) * np.exp(-time / log_uniform(random, 0.001, 0.012))
    response *= random.uniform(0.3, 1.1) / np.linalg.norm(response)
    response[0] = 1
    return convolve(audio, response)


def room_response(random: Random, decay_seconds: float, direct_decibels: float) -> Array:
    """The direct sound, early reflections, and a tail that loses its treble first."""
    time = np.arange(int(min(decay_seconds, 1.8) * RATE)) / RATE
    noise = random.normal(size=len(time))
    bass = signal.sosfilt(signal.butter(1, random.uniform(600, 2500), fs=RATE, output="sos"), noise)
    tail = bass * 1e-3 ** (time / decay_seconds)
    tail += 0.8 * (noise - bass) * 1e-3 ** (time / (decay_seconds * random.uniform(0.4, 0.9)))
    tail *= np.clip((time - 0.003) / random.uniform(0.005, 0.04), 0, 1)
    tail /= np.linalg.norm(tail)
    echoes = (random.uniform(0.002, 0.05, 8) * RATE).astype(int)
    tail[echoes] += random.normal(0, 0.22, len(echoes))
    tail *= gain(-direct_decibels) / np.linalg.norm(tail)
    tail[0] = 1
    return np.asarray(tail)


def _microphone(random: Random) -> Array:
    sections = [signal.butter(2, log_uniform(random, 20, 170), "high", fs=RATE, output="sos")]
    if random.random() < 0.2:
        sections.append(signal.butter(pick(random, [1, 2, 6]), log_uniform(random, 2500, 7500), fs=RATE, output="sos"))
    return np.concatenate(sections).astype(np.float32)


def background(random: Random, samples: int) -> Array:
    """Hiss and rumble at unit level, sometimes swelling, sometimes with mains hum."""
    frequency = fft.rfftfreq(samples, 1 / RATE)
    shape = (frequency + 30) ** -random.uniform(0, 1.1) * _curve(random, frequency, 1.5, 4)
    noise = fft.irfft(fft.rfft(random.standard_normal(samples, np.float32)) * shape.astype(np.float32))
    noise /= rms(noise)
    if random.random() < 0.3:
        noise *= np.repeat(gain(random.uniform(1, 4) * wander(random, 1.5, samples // BLOCK)), BLOCK)
    if random.random() < 0.1:
        noise += hum(random, samples) * random.uniform(0.2, 1)
    return np.asarray(noise)


def bumps(random: Random, samples: int) -> Array:
    """Feet, chairs and stands: dull thumps, well under music of unit level."""
    audio = np.zeros(samples, np.float32)
    for at in random.uniform(0, samples / RATE, int(random.integers(2, 16))):
        time = np.arange(100) / random.uniform(4, 20)
        shape = time * np.exp(1 - time) * gain(random.uniform(-32, -14))
        add_burst(random, audio, at, shape, [(log_uniform(random, 35, 150), random.uniform(2, 6))])
    return audio


def _compress(random: Random, audio: Array) -> Array:
    pole = np.exp(-1 / (RATE * log_uniform(random, 0.01, 0.15)))
    level = signal.lfilter([1 - pole], [1, -pole], np.abs(audio)) / rms(audio)
    return np.asarray(audio * np.maximum(level, 0.4) ** -random.uniform(0.2, 0.6), np.float32)


def record(random: Random, audio: Array, dry_chance: float, real_rooms: Sequence[Array] = ()) -> Array:
    """The players as a random room, microphone and medium would deliver them."""
    if random.random() > dry_chance:
        if real_rooms and random.random() < 0.3:
            audio = audio + convolve(audio, pick(random, real_rooms)) * np.float32(gain(-random.uniform(0, 18)))
        else:
            decay = log_uniform(random, 0.15, 2.0)
            audio = convolve(audio, room_response(random, decay, random.uniform(-5, 14) + 2 * decay))
    audio = signal.sosfilt(_microphone(random), audio)
    if random.random() < 0.15:
        audio = _compress(random, audio)
    if random.random() < 0.12:
        audio = np.tanh(audio * (random.uniform(0.5, 2.5) / (np.abs(audio).max() + 1e-9)))
    if random.random() < 0.9:
        audio = audio + background(random, len(audio)) * np.float32(rms(audio) * gain(-random.uniform(20, 62)))
    return degraded(random, audio)
