"""Has the score service describe performed passages, and labels each attack, beat or note."""

import numpy as np

from neume_training.common import Array, Random, pick
from neume_training.rhythm import takes
from neume_training.rhythm.metre import COMPOUND, LONGEST_BEAT_SECONDS, METRES, SHORTEST_BEAT_SECONDS
from neume_training.rhythm.pipe import NO_ROWS, TrainerPipe
from neume_training.rhythm.takes import Take

Example = tuple[Array, Array]
"""Cues and labels, row for row. A label of -1 is unknown."""

PHASES, BAR_PHASES, PERIODS, PERIODS_PER_OCTAVE = 25, 13, 33, 8
PHASE, BAR_PHASE, PERIOD, METRE, PAUSE, BEND = range(6)
"""An attack's labels. Phase 0 is on the beat, and 1 to 24 are 24ths of the way to the next."""
FIT, PLACE, BAR_METRE = range(3)
"""A proposed beat's labels."""
RIGHT, TOO_FAST, TOO_SLOW, ASTRAY = FITS = range(4)
BAR_LENGTHS = (2, 3, 4, 5, 7)
"""PLACE counts through the beats of a bar of each of these lengths in turn."""
_PAUSE_RATIO = 1.4
"""A beat this much longer than its neighbours holds a pause."""
_SNAP_SECONDS = 0.035
_SIMPLE_MISTAKES = ([0.5, 2, 3, 1.5, 1 / 3, 2 / 3, 0.75, 4 / 3, 4, 1], [10, 10, 1, 2, 1, 1, 0.5, 0.5, 0.5, 6])
_COMPOUND_MISTAKES = ([1 / 3, 2 / 3, 2, 0.5, 4 / 3, 3, 1], [10, 6, 5, 2, 2, 0.5, 5])
"""The lengths of a wrong beat, in true ones, and how often each is drawn. 1 is off the beat."""


def _window_median(values: Array, reach: int) -> Array:
    padded = np.pad(values, reach, mode="symmetric")
    return np.asarray(np.median(np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1), axis=1))


def _attack_positions(take: Take, times: Array) -> tuple[Array, Array]:
    """Where each attack is written, or else played, in beats; and whether it is the one on a beat."""
    position = take.positions(times)
    written = take.notes[~np.isnan(take.notes[:, takes.POSITION])]
    owner = np.searchsorted((times[1:] + times[:-1]) / 2, written[:, takes.ONSET])
    own = written[:, takes.POSITION]
    whole = np.abs(own - own.round()) < 1e-3
    position[owner], on_beat = own, np.zeros(len(times), bool)
    position[owner[whole]], on_beat[owner[whole]] = own[whole].round(), True
    # Of the attacks into which a ragged chord falls, only the nearest is the beat.
    miss = np.where(on_beat, np.abs(times - take.times(position)), np.inf)
    nearest = np.full(len(take.beats) + 1, np.inf)
    np.minimum.at(nearest, position.astype(int), miss)
    return position, on_beat & (miss == nearest[position.astype(int)])


def attack_labels(take: Take, times: Array) -> Array:
    position, on_beat = _attack_positions(take, times)
    index = np.minimum(position.astype(int), len(take.beats) - 1)
    place, metre, count = take.beats[index].T
    phase = np.where(on_beat, 0, (np.round(position % 1 * 24) - 1) % 24 + 1)
    twelfths = np.round((place + position % 1) / count * 12)
    bar_phase = np.where(on_beat & (place == 0), 0, (twelfths - 1) % 12 + 1)
    lengths = np.diff(take.beat_times)
    usual = _window_median(lengths, 2)
    period = (PERIODS_PER_OCTAVE * np.log2(usual / SHORTEST_BEAT_SECONDS)).clip(0, PERIODS - 1)
    changes = np.abs(np.diff(np.log2(lengths), prepend=np.log2(lengths[0])))
    bend = np.log2(0.01 + _window_median(changes, 6))
    pause = lengths > _PAUSE_RATIO * usual
    return np.stack([phase, bar_phase, period[index], metre, pause[index], bend[index]], axis=1)


def _tempo_hint(random: Random, take: Take, times: Array) -> Array:
    """As the decoder supposes it: from rough, and one for the whole passage, to close and local."""
    lengths = np.log(np.diff(take.beat_times))
    reach = pick(random, [2, 4, 10, 0], [3, 3, 2, 2])
    lengths = _window_median(lengths, reach) if reach else np.full(len(lengths), np.median(lengths))
    error = pick(random, [0.0, 0.02, 0.06], [3 if take.manner.rubato < 0.1 else 1, 2, 2]) * random.normal()
    return np.asarray(np.exp(error + np.interp(take.positions(times), np.arange(len(lengths)) + 0.5, lengths)))


def _right_pulse(random: Random, take: Take) -> Array:
    """Positions of the true beats. Now and then a stretch gains or loses one, as in a tracker."""
    count = len(take.beats)
    positions = np.arange(count + 1.0)
    for _ in range(random.poisson(0.004 * count * min(1, take.manner.rubato)) if count > 20 else 0):
        span, first = int(random.integers(2, 8)), int(random.integers(len(positions) - 9))
        stretch = np.linspace(positions[first], positions[first + span], span + pick(random, [0, 2]))
        positions = np.concatenate([positions[:first], stretch, positions[first + span + 1 :]])
    return positions


def _wrong_pulse(random: Random, take: Take) -> tuple[Array, int] | None:
    metre, count = (int(value) for value in np.median(take.beats[:, 1:], axis=0))
    compound = metre in COMPOUND
    steps, weights = _COMPOUND_MISTAKES if compound else _SIMPLE_MISTAKES
    seconds = np.median(np.diff(take.beat_times))
    weights = [
        weight
        * (SHORTEST_BEAT_SECONDS < step * seconds < LONGEST_BEAT_SECONDS)
        * (1 if count != 3 else 6 if step == 3 else 2 if step == 1.5 else 0.4 if step == 2 else 1)
        * (1 if 0.3 < step * seconds < 1.6 else 0.4)
        + 1e-6
        for step, weight in zip(steps, weights, strict=True)
    ]
    step = pick(random, steps, weights)
    shift = pick(random, [1 / 3, 2 / 3] if compound else [0.5, 0.5, 0.25, 0.75]) if step == 1 else 0
    downbeats = np.flatnonzero(take.beats[:, 0] == 0)
    anchor = (downbeats[0] if len(downbeats) else 0) + shift + (step > 1 and random.random() < 0.15)
    positions = np.arange(anchor - np.ceil(anchor / step) * step, len(take.beats) + step, step)
    return (positions, ASTRAY if step == 1 else TOO_FAST if step < 1 else TOO_SLOW) if len(positions) > 3 else None


def _pulse_example(pipe: TrainerPipe, take: Take, attacks: Array, positions: Array, fit: int) -> Example | None:
    """The decoder's beats lie on attacks unless they are even, and span the attacks and no more."""
    usual = np.median(np.diff(take.beat_times))
    times = take.times(positions) + usual * (positions - positions.clip(0, len(take.beats)))
    if take.manner.rubato > 0:
        nearest = attacks[np.searchsorted((attacks[1:] + attacks[:-1]) / 2, times)]
        times = np.where(np.abs(nearest - times) < _SNAP_SECONDS, nearest, times)
    first, last = np.searchsorted(times, attacks[[0, -1]] + 0.06)
    times, positions = times[max(0, first - 1) : last + 1], positions[max(0, first - 1) : last + 1][:-1]
    if len(times) < 3 or np.diff(times).min() < 0.05:
        return None
    pipe.write(times)
    labels = np.full((len(positions), 3), -1.0)
    labels[:, FIT] = fit
    if fit == RIGHT:
        place, metre, count = take.beats[positions.astype(int).clip(0, len(take.beats) - 1)].T
        offsets = np.full(int(max(*count, *BAR_LENGTHS)) + 1, -99)
        offsets[list(BAR_LENGTHS)] = np.cumsum([0, *BAR_LENGTHS[:-1]])
        labels[:, PLACE], labels[:, BAR_METRE] = np.maximum(-1, offsets[count.astype(int)] + place), metre
        labels[np.abs(positions - positions.round()) > 1e-3] = ASTRAY, -1, -1
    return pipe.read(), labels


def rhythm_examples(random: Random, take: Take, pipe: TrainerPipe) -> tuple[Example, list[Example]]:
    """For the attack network, and for the bar network with the true pulse and perhaps a wrong one."""
    pipe.write(take.notes[:, :4], take.pedals)
    times = pipe.read()[:, 0].astype(float)
    metre = int(take.beats[len(take.beats) // 2, 1])
    pipe.write(
        _tempo_hint(random, take, times) if random.random() < 0.62 else NO_ROWS,
        np.array([METRES[metre]]) if metre >= 0 and random.random() < 0.15 else NO_ROWS,
    )
    attacks = pipe.read(), attack_labels(take, times)
    pulses = [_pulse_example(pipe, take, times, _right_pulse(random, take), RIGHT)]
    if random.random() < 0.75 and (wrong := _wrong_pulse(random, take)):
        pulses.append(_pulse_example(pipe, take, times, *wrong))
    pipe.write(NO_ROWS)
    return attacks, [example for example in pulses if example]
