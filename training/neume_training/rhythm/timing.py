"""When a simulated player reaches each place in the music."""

import numpy as np

from neume_training.common import Array, Random, log_uniform
from neume_training.rhythm.metre import LONGEST_BEAT_SECONDS, SHORTEST_BEAT_SECONDS, STEPS_PER_BEAT, spans

_ADAGIO_SHARE = 0.15


def wander(random: Random, count: int, reach: float) -> Array:
    """Noise of unit size that changes over about `reach` places."""
    knots = random.normal(size=int(count / reach) + 3)
    return np.asarray(np.interp(np.arange(count) / reach + random.random(), range(len(knots)), knots))


def beat_seconds(random: Random, beats: Array, attacks_a_beat: float, rubato: float) -> Array:
    """The marked tempo, varied; where there is none or it is absurd, one to suit the notes.

    Few of the scores are adagios, so busy music that bends is sometimes played as one.
    """
    marked = 60 / np.maximum(beats[:, 4], 1)
    usual = 0.4 * attacks_a_beat**0.52 * np.exp(random.normal(0, 0.33))
    typical = np.median(marked)
    if not SHORTEST_BEAT_SECONDS < typical < LONGEST_BEAT_SECONDS:
        marked, typical = np.full(len(beats), usual), usual
    wanted = typical**0.9 * usual**0.1 * np.exp(random.normal(0, 0.19))
    if rubato > 0.2 and attacks_a_beat > 2.2 and random.random() < _ADAGIO_SHARE:
        wanted *= random.uniform(1.3, 2.2)
    wanted = np.clip(max(wanted, 0.062 * attacks_a_beat), 0.19, 2.7)
    return np.asarray(np.clip(marked / typical, 0.6, 1.7) * wanted)


def _by_notes(random: Random, starts: Array, pace: Array) -> Array:
    """Each gap between attacks is uneven in its own way, and short ones are rushed or spread out."""
    edges = np.unique(np.append((starts * STEPS_PER_BEAT).round().astype(int).clip(0, len(pace) - 1), 0))
    gaps = np.log(np.add.reduceat(pace, edges))
    usual = np.convolve(np.pad(gaps, 4, mode="edge"), np.ones(9) / 9, mode="valid")
    bend = random.uniform(0.02, 0.07) * random.normal(size=len(gaps))
    bend += random.normal(0, 0.04) * (gaps - usual).clip(-1.5, 1.5)
    bend -= random.uniform(-0.02, 0.08) * (usual - usual.mean())
    return np.repeat(bend, np.diff(edges, append=len(pace)))


def clock(random: Random, beats: Array, seconds: Array, rubato: float, starts: Array, pauses: Array) -> Array:
    """The time of each step of each beat. The longer a unit lasts, the likelier is a slowing before it."""
    count = len(beats) * STEPS_PER_BEAT
    pace = np.repeat(seconds, STEPS_PER_BEAT) / STEPS_PER_BEAT
    step, steps = float(np.median(pace)), np.arange(count)
    bend = 0.05 * wander(random, count, 12 / step) + 0.06 * wander(random, count, 2 / step)
    bend += 0.06 * wander(random, count, 0.5 / step) + 0.04 * wander(random, count, 0.15 / step)
    bend += _by_notes(random, starts, pace)
    opened = spans(beats, steps / STEPS_PER_BEAT) * STEPS_PER_BEAT * step
    weight = np.log2(opened / random.uniform(0.25, 0.9)).clip(0, 2) * random.exponential(size=count) / step
    lean = random.uniform(0, 0.01) * np.roll(weight, -1) + random.uniform(0, 0.008) * weight
    for end in steps[(opened > 0.8) & (random.random(count) < np.minimum(0.6, opened / 14))]:
        before = (end - steps) * step
        ramp = np.exp(-np.abs(before) / np.where(before > 0, random.uniform(0.3, 1.5), 0.25))
        bend += random.exponential(0.14) * ramp
    pace = pace * np.exp(rubato * bend) * (1 + rubato * lean)
    held = np.unique(np.clip((pauses * STEPS_PER_BEAT).astype(int), 0, count - 1))
    stretch = random.uniform(0.5, 2) * random.uniform(0.6, 1.2, len(held))
    pace[held] *= 1 + STEPS_PER_BEAT * stretch * (rubato > 0.1)
    return np.concatenate([[0], np.cumsum(pace)])


def slips(random: Random, start: Array, onset: Array, velocity: Array, piano: bool) -> Array:
    """How late each note is: with its chord, and by itself. Loud notes come early."""
    count, attack = len(start), np.unique(start.round(3), return_inverse=True)[1]
    spread = log_uniform(random, 0.005, 0.018) if piano else log_uniform(random, 0.006, 0.042)
    spread = min(spread, 0.12 * np.median(np.diff(np.unique(onset.round(3)))))
    slip = random.uniform(0.003, 0.011 if piano else 0.018) * random.normal(size=count)[attack]
    return np.asarray(slip + spread * random.normal(size=count) - (velocity - 64) * random.uniform(1e-4, 5e-4))
