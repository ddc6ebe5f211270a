"""How hard and how long a simulated player strikes each note, with which ornaments and pedalling."""

import numpy as np

from neume_training.common import Array, Random, log_uniform, pick
from neume_training.rhythm import pieces
from neume_training.rhythm.pieces import MARKS, PITCH, START
from neume_training.rhythm.takes import KEY, OFFSET, ONSET, POSITION, VELOCITY
from neume_training.rhythm.timing import wander

_QUICKEST_PEDAL_SECONDS = 0.2


def strengths(random: Random, span_seconds: Array) -> Array:
    """From 0 to 1: how much a player makes of a note that opens a unit of so many seconds."""
    least = log_uniform(random, 0.08, 0.35)
    octaves = random.uniform(1.5, 5)
    return np.asarray((np.log2(span_seconds / least) / octaves).clip(0, 1))


def velocities(random: Random, notes: Array, onset: Array, length: Array, strength: Array) -> Array:
    count = len(notes)
    _, attack = np.unique(notes[:, START].round(3), return_inverse=True)
    top = np.zeros(attack.max() + 1)
    np.maximum.at(top, attack, notes[:, PITCH])
    velocity = 62 + random.uniform(4, 10) * notes[:, pieces.LOUDNESS]
    velocity += random.uniform(0.1, 0.6) * (notes[:, PITCH] - 62)
    velocity += random.uniform(0, 10) * (notes[:, PITCH] == top[attack]) * (notes[:, PITCH] > 58)
    velocity += random.uniform(0, 4) * np.log2(np.clip(length, 0.08, 1.5) / 0.3)
    velocity += random.uniform(-1, 8) * strength
    velocity += 12 * (notes[:, MARKS].astype(int) & pieces.ACCENT > 0)
    velocity += 6 * wander(random, int(onset.max() * 10) + 1, 15)[(onset * 10).astype(int)]
    velocity += random.uniform(1, 4) * random.normal(size=len(top))[attack]
    velocity += random.uniform(2, 8) * random.normal(size=count)
    return np.asarray(62 + random.uniform(0.9, 1.8) * (velocity - 62))


def ornamented(random: Random, played: Array, marks: Array) -> Array:
    rows = [played]
    for index in np.flatnonzero(marks & (pieces.TRILL | pieces.MORDENT)):
        note, step = played[index].copy(), random.uniform(0.055, 0.1)
        times = np.arange(note[ONSET] + step, note[OFFSET] - step / 2, step)
        times = times if marks[index] & pieces.TRILL else times[: pick(random, [2, 2, 4])]
        extra = np.tile(note, (len(times), 1))
        extra[:, ONSET], extra[:, OFFSET], extra[:, POSITION] = times, times + step, np.nan
        extra[-1:, OFFSET] = note[OFFSET]
        extra[::2, KEY] += pick(random, [1, 2, -1])
        extra[:, VELOCITY] += random.normal(-5, 5, len(times))
        played[index, OFFSET] = note[ONSET] + step
        rows.append(extra)
    return np.concatenate(rows)


def pedals(random: Random, played: Array, strength: Array) -> Array:
    """Changed about so often, at low and strong notes and at those that would blur; sometimes left up."""
    order = np.argsort(played[:, ONSET])
    usual = log_uniform(random, 0.3, 1.6)
    low = 1 / (1 + np.exp((played[:, KEY] - np.percentile(played[:, KEY], 22)) / 3))
    urges = random.uniform(1, 3.5) * low + random.uniform(1, 3.5) * strength + random.normal(0, 0.5, len(low)) - 3.6
    for_blur, times, sounding = random.uniform(0.3, 1.8), [-np.inf], set[int]()
    for onset, key, urge in np.column_stack([played[:, [ONSET, KEY]], urges])[order].tolist():
        blurs = not sounding.isdisjoint((int(key + 1) % 12, int(key - 1) % 12))
        since = onset - times[-1]
        if since > _QUICKEST_PEDAL_SECONDS and urge + for_blur * blurs + 1.3 * np.log(since / usual) > 0:
            times.append(onset)
            sounding.clear()
        sounding.add(int(key) % 12)
    changes = np.array(times[1:])
    if len(changes) < 2:
        return np.zeros((0, 2))
    down = changes[:-1] + (log_uniform(random, 0.06, 0.2) * np.exp(random.normal(0, 0.4, len(changes) - 1)))
    up = changes[1:] + random.normal(0.01, 0.035, len(down)).clip(-0.07, 0.07)
    down[1:] = np.maximum(down[1:], up[:-1] + 0.02)
    early = random.random(len(up)) < random.random() ** 2
    up = np.where(early, down + (up - down) * random.uniform(0.2, 0.9, len(up)), up)
    use = wander(random, len(down), 5) < random.uniform(-1, 3)
    return np.asarray(np.stack([down, up], axis=1)[use & (up > down + 0.03)])


def lengths(random: Random, length: Array, marks: Array) -> Array:
    """Some players detach the notes that are slower than the running ones, marked or not."""
    count = len(length)
    short = marks & pieces.STACCATO > 0
    if random.random() < 0.4:
        detached = (length > 1.5 * np.percentile(length, 25)) & (length < random.uniform(0.3, 0.8))
        length = length * np.where(detached & (random.random(count) < 0.8), random.uniform(0.3, 0.7), 1)
    touch = random.uniform(-0.5, 0.2) + random.uniform(0.15, 0.55) * wander(random, count, 25)
    touch = np.exp(np.minimum(touch + random.uniform(0.08, 0.4) * random.normal(size=count), 0.6))
    length = np.minimum(length * touch, length + random.uniform(0.04, 0.14))
    return np.where(short, np.minimum(length, random.uniform(0.04, 0.14, count)), length)
