"""The inner loops: a sample player, a bank of partials and filtered noise."""

import numpy as np

from neume_training.common import RATE, Array, Random, compiled
from neume_training.synth.events import BLOCK


@compiled
def add_recording(
    out: Array, start: int, audio: Array, position: float, steps: Array, gains: Array, opening: float
) -> None:
    """Adds `audio` from `position` on, by Hermite interpolation, through a one-pole low-pass.

    `steps` (recorded samples for each output sample) and `gains` have one value a block.
    An `opening` of 1 leaves the filter out.
    """
    state = 0.0
    position = max(position, 1.0)
    for block in range(len(gains) - 1):
        level, slope = gains[block], (gains[block + 1] - gains[block]) / BLOCK
        first = start + block * BLOCK
        if first + BLOCK > len(out) or position + BLOCK * steps[block] + 3 >= len(audio):
            return
        for at in range(first, first + BLOCK):
            index = int(position)
            x = position - index
            a, b = float(audio[index - 1]), float(audio[index])
            c, d = float(audio[index + 1]), float(audio[index + 2])
            value = b + 0.5 * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)))
            state += opening * (value - state)
            if at >= 0:
                out[at] += state * level
            level += slope
            position += steps[block]


@compiled
def add_partials(out: Array, start: int, fundamental: Array, ratios: Array, gains: Array, phases: Array) -> None:
    """Adds sinusoids at `ratios` times a fundamental in hertz. `gains` is [blocks, partials]."""
    count = len(ratios)
    real, imaginary = np.cos(phases), np.sin(phases)
    cos, sin, level, slope = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    for block in range(min(len(gains), (len(out) - start) // BLOCK)):
        for k in range(count):
            angle = 2 * np.pi * fundamental[block] * ratios[k] / RATE
            if block == 0 or fundamental[block] != fundamental[block - 1]:
                cos[k], sin[k] = np.cos(angle), np.sin(angle)
            slope[k] = ((gains[block, k] if angle < 3.05 else 0.0) - level[k]) / BLOCK
        for at in range(start + block * BLOCK, start + (block + 1) * BLOCK):
            total = 0.0
            for k in range(count):
                turned = real[k] * cos[k] - imaginary[k] * sin[k]
                imaginary[k] = real[k] * sin[k] + imaginary[k] * cos[k]
                real[k] = turned
                level[k] += slope[k]
                total += level[k] * imaginary[k]
            out[at] += total


@compiled
def resonate(audio: Array, frequencies: Array, quality: float) -> Array:
    """A band-pass filter of unit peak gain whose frequency has one value a block."""
    out = np.zeros(len(audio), np.float32)
    band = low = 0.0
    for block in range(len(audio) // BLOCK):
        g = np.tan(np.pi * min(frequencies[block], 0.47 * RATE) / RATE)
        scale = 1 / (1 + g * (g + 1 / quality))
        for at in range(block * BLOCK, (block + 1) * BLOCK):
            passed = scale * (band + g * (audio[at] - low))
            band, low = 2 * passed - band, low + 2 * g * passed
            out[at] = passed / quality
    return out


def add_burst(random: Random, out: Array, at: float, envelope: Array, bands: list[tuple[float, float]]) -> None:
    """Adds noise through (frequency, quality) bands, with `envelope` as its root mean square."""
    noise = random.standard_normal(len(envelope) * BLOCK, np.float32)
    sound = np.sum([resonate(noise, np.full(len(envelope), f), q) for f, q in bands], axis=0)
    sound *= np.repeat(envelope, BLOCK) / (sound.std() + 1e-9)
    start = round(at * RATE)
    if 0 <= start < len(out):
        out[start : start + len(sound)] += sound[: len(out) - start]
