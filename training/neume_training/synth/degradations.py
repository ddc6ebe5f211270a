"""What spoils an everyday recording: hum, an audience, a phone's microphone, clipping and thrifty codecs."""

import io

import numpy as np
import soundfile
from scipy import signal

from neume_training.common import RATE, Array, Random, gain, log_uniform, pick, rms
from neume_training.synth.events import BLOCK, CONTROL_RATE, wander
from neume_training.synth.oscillators import add_burst


def hum(random: Random, samples: int) -> Array:
    """The mains at unit level, from a soft hum to a buzz."""
    phase = 2 * np.pi * pick(random, [50, 60]) * np.arange(RATE // 10) / RATE
    slope, even, least = random.uniform(0.3, 2), random.random(), random.random()
    harmonics = range(1, int(log_uniform(random, 3, 60)))
    cycle = sum(
        random.uniform(least, 1) * (1 if k % 2 else even) / k**slope * np.sin(k * phase + random.uniform(0, 7))
        for k in harmonics
    )
    return np.asarray(np.resize(cycle, samples) / rms(np.asarray(cycle)), np.float32)


def _swelling(random: Random, audio: Array, decibels: float, per_second: float) -> Array:
    swell = gain(decibels * wander(random, per_second, len(audio) // BLOCK + 1))
    return np.asarray(audio * np.repeat(swell, BLOCK)[: len(audio)], np.float32)


def applause(random: Random, samples: int) -> Array:
    """Each of a few kinds of hands claps for many people."""
    audio, people = np.zeros(samples, np.float32), log_uniform(random, 3, 80)
    for _ in range(5):
        clap, clicks = np.zeros(RATE // 10, np.float32), np.zeros(samples, np.float32)
        shape = np.exp(-np.arange(25) / random.uniform(1.5, 5))
        add_burst(random, clap, 0, shape, [(log_uniform(random, 700, 3000), random.uniform(1, 4))])
        at = random.integers(samples, size=int(people * samples / RATE * 0.8))
        clicks[at] = gain(random.normal(0, 6, len(at)))
        audio += signal.oaconvolve(clicks, clap)[:samples]
    return _swelling(random, audio, 3, 0.5)


def audience(random: Random, samples: int) -> Array:
    """Murmurs and coughs at unit level, sometimes with clapping."""
    audio = np.zeros(samples, np.float32)
    for at in random.uniform(0, samples / RATE, int(log_uniform(random, 0.5, 12) * samples / RATE) + 1):
        shape = np.hanning(int(random.uniform(0.08, 0.35) * CONTROL_RATE)) * gain(random.normal(0, 5))
        formants = [(random.uniform(low, 2 * low), random.uniform(3, 9)) for low in (130, 350, 900, 2000)]
        add_burst(random, audio, at, shape, formants)
    audio /= np.float32(rms(audio))
    if random.random() < 0.3:
        claps = applause(random, samples)
        audio += claps * np.float32(0.5 / rms(claps))
    return audio


def _phone(random: Random, audio: Array) -> Array:
    band = log_uniform(random, 150, 400), log_uniform(random, 3200, 7500)
    return np.asarray(signal.sosfilt(signal.butter(pick(random, [2, 4]), band, "band", fs=RATE, output="sos"), audio))


def _through_codec(random: Random, audio: Array) -> Array:
    buffer, scale = io.BytesIO(), 2 * np.abs(audio).max()
    form = pick(random, ["OGG", "MP3"])
    soundfile.write(buffer, audio / scale, RATE, format=form, compression_level=random.uniform(0.7, 0.99))
    buffer.seek(0)
    decoded: Array = soundfile.read(buffer, dtype="float32")[0]
    # An encoder that does not record its delay would shift the sound against its labels.
    return decoded * scale if len(decoded) == len(audio) else audio


def clipped(audio: Array, decibels: float) -> Array:
    """Cut off so far under its peak."""
    ceiling = np.abs(audio).max() * gain(-decibels)
    return np.asarray(np.clip(audio, -ceiling, ceiling))


def degraded(random: Random, audio: Array) -> Array:
    """Most recordings come through untouched."""
    if random.random() < 0.05:
        audio = audio + audience(random, len(audio)) * np.float32(rms(audio) * gain(-random.uniform(14, 32)))
    if random.random() < 0.07:
        audio = audio + hum(random, len(audio)) * np.float32(rms(audio) * gain(-random.uniform(16, 50)))
    if random.random() < 0.05:
        audio = _phone(random, audio)
    if random.random() < 0.07:
        audio = clipped(audio, random.uniform(4, 22))
    return np.asarray(_through_codec(random, audio) if random.random() < 0.06 else audio, np.float32)
