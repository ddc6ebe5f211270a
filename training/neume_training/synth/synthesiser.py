"""A subtractive synthesiser with a new patch each time, for basses, pads, plucks and leads."""

import numpy as np

from neume_training.common import RATE, Array, Random, compiled, hertz, log_uniform, pick
from neume_training.synth.events import BLOCK, CONTROL_RATE, Note, Part, point

_TABLE = 2048


@compiled
def _add_voice(out: Array, start: int, table: Array, steps: Array, detunes: Array, phases: Array, shape: Array) -> None:
    """Adds detuned readings of one cycle through a two-pole low-pass. `shape` is [gain, cutoff, damping] by block."""
    band = low = 0.0
    for block in range(min(len(steps) - 1, (len(out) - start) // BLOCK)):
        g = np.tan(np.pi * min(shape[1, block], 0.47 * RATE) / RATE)
        scale = 1 / (1 + g * (g + shape[2, block]))
        level, slope = shape[0, block], (shape[0, block + 1] - shape[0, block]) / BLOCK
        for at in range(start + block * BLOCK, start + (block + 1) * BLOCK):
            value = 0.0
            for k in range(len(detunes)):
                phases[k] += steps[block] * detunes[k]
                phases[k] -= _TABLE * (phases[k] >= _TABLE)
                value += table[int(phases[k])]
            passed = scale * (band + g * (value - low))
            out[at] += (low + g * passed) * level
            band, low, level = 2 * passed - band, low + 2 * g * passed, level + slope


class Synthesiser:
    """`role` is bass, pad, pluck or lead."""

    low, high = 24, 96

    def __init__(self, random: Random, role: str, tuning: float) -> None:
        self._random, self._role, self._tuning = random, role, tuning
        k = np.arange(1, 129)
        waves = [1 / k, np.sin(np.pi * k * random.uniform(0.1, 0.5)) / k, (k % 2) / k, (k % 2) / k**2, 0.02 ** (k - 1)]
        organ = np.isin(k, (1, 2, 3, 4, 6, 8)) * random.uniform(0.1, 1, len(k)) / np.sqrt(k)
        self._harmonics = pick(random, [*waves, organ], [5, 2, 2, 1, 3 if role == "bass" else 0.3, 1.5])
        spread = random.uniform(0.002, 0.012) * (0.4 if role == "bass" else 1)
        self._detunes = 1 + spread * np.array(pick(random, [[0.0], [-0.5, 0.5], [-1.0, 0.0, 1.0]]))
        self._attack = log_uniform(random, 0.01, 0.35) if role == "pad" else log_uniform(random, 0.002, 0.02)
        self._decay = log_uniform(random, *{"pluck": (3, 14), "bass": (0.2, 6)}.get(role, (0.01, 0.6)))
        self._cutoff = log_uniform(random, 120, 1200) if role == "bass" else log_uniform(random, 700, 7000)
        self._sweep, self._sweep_seconds = random.uniform(0, 5) * random.random(), log_uniform(random, 0.03, 0.4)
        self._damping = random.uniform(0.35, 1.5)

    def play(self, part: Part, note: Note, release: float, bend: Array | None = None) -> None:
        held = note.offset - note.onset
        time = np.arange(point(held + 5 * release) + 3) / CONTROL_RATE
        pitch = np.full(len(time), note.pitch + self._tuning)
        if bend is not None:
            pitch += bend[np.minimum(np.arange(len(time)), len(bend) - 1)]
        table = np.fft.irfft(np.concatenate([[0], 1j * self._harmonics[: int(7600 / hertz(note.pitch))]]), _TABLE)
        level = np.minimum(time / self._attack, 1) * np.exp(-self._decay * time - np.maximum(time - held, 0) / release)
        cutoff = (self._cutoff + hertz(note.pitch)) * (1 + self._sweep * np.exp(-time / self._sweep_seconds))
        shape = np.stack([level * (note.velocity / 127) / table.std(), cutoff, np.full(len(time), self._damping)])
        phases = self._random.uniform(0, _TABLE, len(self._detunes))
        _add_voice(
            part.audio, round(note.onset * RATE), table, hertz(pitch) * _TABLE / RATE, self._detunes, phases, shape
        )
        note.offset = min(note.offset, note.onset + 3.5 / self._decay)
        note.instrument, note.family = "synthesiser", "bass" if self._role == "bass" else "synthesiser"
        part.notes.append(note)
