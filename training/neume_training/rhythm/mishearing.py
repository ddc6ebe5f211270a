"""The errors that a transcription model makes."""

import numpy as np

from neume_training.common import Array, Random
from neume_training.rhythm import pieces
from neume_training.rhythm.takes import KEY, OFFSET, ONSET, POSITION, VELOCITY


def misheard(random: Random, played: Array, pedals: Array, errors: float) -> Array:
    """Notes ring on under the pedal, some are missed, and some false ones appear."""
    count = len(played)
    if len(pedals):
        under = np.maximum(0, np.searchsorted(pedals[:, 0], played[:, OFFSET]) - 1)
        rings = np.minimum(pedals[under, 1], played[:, ONSET] + random.uniform(0.6, 3, count))
        held = played[:, OFFSET] > pedals[under, 0]
        played[:, OFFSET] = np.maximum(played[:, OFFSET], rings * held)
    length = (played[:, OFFSET] - played[:, ONSET]) * np.exp(random.normal(0, 2 * errors, count))
    played[:, OFFSET] = played[:, ONSET] + np.maximum(0.05, length)
    played[:, VELOCITY] += random.normal(0, 5, count)
    false = played[random.random(count) < errors * 0.7]
    late = random.random(len(false)) < 0.5
    false[:, ONSET] += late * random.random(len(false)) * (false[:, OFFSET] - false[:, ONSET])
    false[:, KEY] += np.where(late, 0, random.choice([12, -12, 19, 1], len(false)))
    false[:, VELOCITY] -= 12
    false[late, POSITION] = np.nan
    return np.concatenate([played[random.random(count) > errors], false])


def swelling(random: Random, played: Array) -> Array:
    """A note that is bowed, blown or sung may be heard only once it has grown."""
    late = random.exponential(random.uniform(0.02, 0.07), len(played)) * (random.random(len(played)) < random.random())
    played[:, ONSET] += np.minimum(late, 0.3 * (played[:, OFFSET] - played[:, ONSET]))
    return played


def misheard_drums(random: Random, played: Array, errors: float) -> Array:
    """Some kinds of drum are heard far worse than others."""
    kinds = played[:, KEY].astype(int)
    missed = random.random(len(played)) < (2 * errors * random.random(pieces.DRUMS))[kinds]
    confused = random.random(len(played)) < errors / 3
    played[confused, KEY] = random.integers(pieces.DRUMS, size=confused.sum())
    return np.asarray(played[~missed])
