"""What a studio does to tracks: amplifiers, equalisers, chorus, echoes, reverberation and a loud master."""

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage, signal

from neume_training.common import RATE, Array, Random, gain, log_uniform, pick, rms
from neume_training.synth import room
from neume_training.synth.events import BLOCK, SCENE_SECONDS

_SAMPLES = round(SCENE_SECONDS * RATE)
_PADDED = 160_000
_FREQUENCY = fft.rfftfreq(_PADDED, 1 / RATE).astype(np.float32)
_COARSE = 25
"""Equalisers are worked out on every so many bins."""


@dataclass(frozen=True)
class Track:
    """`decibels` is its level while it plays, and `reverberation` its send in decibels."""

    audio: Array
    decibels: float
    reverberation: float
    low_cut_hertz: float = 30.0
    echo_seconds: float = 0.0


def playing_level(audio: Array) -> float:
    power = np.square(audio.reshape(-1, RATE // 10)).mean(axis=1)
    return float(np.sqrt(power[power >= 0.03 * power.max()].mean())) + 1e-9


def overdrive(random: Random, audio: Array, drive: float, low_cut_hertz: float) -> Array:
    """An amplifier at twice the rate, and its loudspeaker."""
    audio = signal.sosfilt(signal.butter(1, low_cut_hertz, "high", fs=RATE, output="sos").astype(np.float32), audio)
    bias, doubled = np.float32(random.uniform(0, 0.4)), fft.irfft(fft.rfft(audio), 2 * len(audio))
    clipped = np.tanh(doubled * np.float32(2 * drive / playing_level(audio)) + bias) - np.tanh(bias)
    frequency = fft.rfftfreq(len(audio), 1 / RATE).astype(np.float32)
    speaker = frequency / (frequency + 40) / np.sqrt(1 + (frequency / np.float32(random.uniform(2500, 5500))) ** 6)
    return np.asarray(fft.irfft(fft.rfft(clipped)[: len(frequency)] * speaker))


def chorus(random: Random, audio: Array) -> Array:
    """Adds a copy whose delay sways, like a second player."""
    at = np.arange(len(audio), dtype=np.float32)
    sway = np.sin(at * np.float32(2 * np.pi * random.uniform(0.3, 1.5) / RATE)) * np.float32(random.uniform(5, 25))
    position = np.maximum(at + sway - np.float32(random.uniform(100, 450)), 0)
    index, part = position.astype(np.int32), position % 1
    return np.asarray(
        audio + np.float32(random.uniform(0.4, 0.9)) * (audio[index] * (1 - part) + audio[index + 1] * part)
    )


def compress(random: Random, audio: Array) -> Array:
    power = np.square(audio.reshape(-1, BLOCK)).mean(axis=1)
    pole = np.exp(-BLOCK / (RATE * log_uniform(random, 0.02, 0.2)))
    level = np.sqrt(signal.lfilter([1 - pole], [1, -pole], power) + 1e-12) / playing_level(audio)
    gains = ndimage.uniform_filter1d(np.maximum(level, random.uniform(0.25, 0.7)) ** -random.uniform(0.3, 0.8), 3)
    return np.asarray(audio * np.repeat(gains, BLOCK).astype(np.float32))


def _equaliser(random: Random, low_cut_hertz: float) -> Array:
    frequency = _FREQUENCY[::_COARSE] + 1
    octaves, decibels = np.log2(frequency), np.zeros(len(frequency))
    for per_octave, size in ((0.7, 3.5), (2.5, 2.0), (12, random.uniform(0, 3))):
        knots = np.arange(3, 15, 1 / per_octave)
        decibels += np.interp(octaves, knots, random.normal(0, size, len(knots)))
    decibels += random.uniform(-2, 2.2) * np.maximum(octaves - 9.5, 0)
    response = gain(decibels) / np.sqrt(1 + (low_cut_hertz / frequency) ** 4)
    return np.repeat(response.astype(np.float32), _COARSE)[: len(_FREQUENCY)]


def _smoothly(response: Array) -> Array:
    return np.asarray(ndimage.uniform_filter1d(response, _COARSE))


def mix_down(random: Random, tracks: list[Track], rooms: list[Array]) -> Array:
    dry, send = np.zeros((2, len(_FREQUENCY)), np.complex64)
    for track in tracks:
        plain = fft.rfft(track.audio.astype(np.float32), _PADDED)
        spectrum = plain * _smoothly(_equaliser(random, track.low_cut_hertz))
        kept = np.linalg.norm(spectrum) / (np.linalg.norm(plain) + 1e-9)
        spectrum *= np.float32(gain(track.decibels) / (playing_level(track.audio) * kept + 1e-9))
        if track.echo_seconds:
            turn = _FREQUENCY * np.float32(-2 * np.pi * track.echo_seconds)
            spectrum /= 1 - np.float32(random.uniform(0.08, 0.3)) * (np.cos(turn) + 1j * np.sin(turn))
        dry += spectrum
        send += spectrum * np.float32(gain(track.reverberation))
    if rooms and random.random() < 0.5:
        tail = pick(random, rooms)
    else:
        tail = room.room_response(random, log_uniform(random, 0.4, 2.8), 0).astype(np.float32)
        tail[0] = 0
    delayed = np.concatenate([np.zeros(int(random.uniform(0, 0.04) * RATE), np.float32), tail])
    return np.asarray(fft.irfft(dry + send * fft.rfft(delayed, _PADDED))[:_SAMPLES])


def master(random: Random, audio: Array) -> Array:
    """Compressed and limited as records are, and sometimes as a poor copy or a phone in the audience has it."""
    if random.random() < 0.55:
        audio = compress(random, audio)
    if random.random() < 0.5:
        audio = np.tanh(audio * np.float32(random.uniform(0.15, 0.6) / rms(audio)))
    if random.random() < 0.18:
        audio = room.record(random, audio, 0.7)
    return np.asarray(audio * (gain(random.uniform(-16, -0.5)) / (np.abs(audio).max() + 1e-9)))
