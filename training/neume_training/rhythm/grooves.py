"""Makes up pieces in styles that songs and quartets lack: grooves, riffs, studies, dances and hymns."""

import numpy as np

from neume_training.common import Array, Random, log_uniform, pick
from neume_training.rhythm.pieces import ACCENT, FERMATA, GRACE, SPREAD, Piece

_SCALES = ([0, 2, 4, 5, 7, 9, 11], [0, 2, 3, 5, 7, 8, 10], [0, 2, 3, 5, 7, 8, 11])
_NEXT_ROOTS = ([3, 4, 5, 1, 0], [4, 4, 6], [5, 3], [4, 0, 1], [0, 0, 5, 3], [1, 3, 4], [0, 2])
_BARS = 34


class Sketch:
    """Notes over a chord progression that changes on bar lines, or also within the bar."""

    def __init__(self, random: Random, beats: int, unit: int, chords_per_bar: float) -> None:
        self.random, self.signature = random, (beats, unit)
        self.bar = 4 * beats / unit
        self.chord_length = self.bar / chords_per_bar
        self.staff = 0
        self.rows: list[list[float]] = []
        self._scale, self._tonic = pick(random, _SCALES, [3, 1, 1]), int(random.integers(-5, 7))
        self._roots = [0]
        while len(self._roots) <= _BARS * chords_per_bar + 2:
            self._roots.append(pick(random, _NEXT_ROOTS[self._roots[-1]]))

    def root(self, time: float) -> int:
        return self._roots[int(time / self.chord_length + 1e-6)]

    def chord_tone(self, time: float, near: int) -> int:
        root = self.root(time)
        return next(near + d for d in (0, -1, 1, 2) if (near + d - root) % 7 in (0, 2, 4))

    def add(self, start: float, length: float, degree: int, marks: int = 0) -> None:
        """Degree 0 is the tonic near middle C."""
        pitch = 60 + self._tonic + 12 * (degree // 7) + self._scale[degree % 7]
        self.rows.append([start, length, pitch, self.staff, marks, 0, 0])

    def piece(self, quarters_a_minute: float) -> Piece:
        bars = [[i * self.bar, self.bar, *self.signature, 0, quarters_a_minute] for i in range(_BARS)]
        notes = np.array(sorted(self.rows))
        return Piece(notes[notes[:, 0] < _BARS * self.bar], np.array(bars, float))


def pattern(random: Random, beats: int, division: int, density: float, push: float) -> Array:
    """Which steps of a bar are struck. Strong ones are likelier, and some come a step early."""
    steps = np.arange(beats * division)
    strength = np.where(steps % division == 0, 1, np.where(2 * steps % division == 0, 0.7, 0.3))
    strength[0] = 1.7
    struck: Array = random.random(len(steps)) < density * strength
    for step in steps[division::division]:
        if struck[step] and random.random() < push:
            struck[step], struck[step - pick(random, [1, max(1, division // 2)])] = False, True
    struck[0] |= not struck.any()
    return struck


def _times(sketch: Sketch, division: int, density: float, variety: float, swing: float) -> Array:
    random, beats = sketch.random, int(sketch.bar)
    push = random.uniform(0, 0.5)
    riff = [pattern(random, beats, division, density, push) for _ in range(pick(random, [1, 2]))]
    bars = [
        pattern(random, beats, division, density, push) if random.random() < variety else riff[bar % len(riff)]
        for bar in range(_BARS)
    ]
    times = np.flatnonzero(np.concatenate(bars)) / division
    return np.asarray(times // 1 + np.interp(times % 1, [0, 0.5, 1], [0, swing, 1]))


def _comp(sketch: Sketch, division: int, swing: float) -> None:
    random = sketch.random
    times = _times(sketch, division, random.uniform(0.5, 1.3), random.uniform(0, 0.5), swing)
    picked, ring, early = random.random() < 0.35, random.uniform(0.4, 1.2), random.random() < 0.4
    shape = pick(random, [[0, 4, 7, 9, 11], [0, 6, 9, 11], [0, 4, 7], [4, 7, 9, 13]])
    strummed = SPREAD if not picked and random.random() < 0.5 else 0
    backbeat, bass_apart = random.random() < 0.4, random.random() < 0.5
    for start, gap in zip(times, np.diff(times, append=times[-1] + 1), strict=True):
        root = sketch.root(start + (0.5 if early and gap > 0.5 else 0)) - 11 + 4
        marks = (ACCENT if backbeat and start % 2 == 1 else 0) | strummed
        if picked:
            degree = shape[0] if start % 2 == 0 else pick(random, shape[1:])
            sketch.add(start, gap * random.uniform(1, 4), root + degree)
            continue
        thin = start % 1 > 0 and random.random() < 0.5
        for degree in shape[2 if thin else int(bass_apart) :]:
            sketch.add(start, gap * min(1, ring * random.uniform(0.7, 1.3)), root + degree, marks)
    if bass_apart:
        _bass(sketch, pick(random, [1.0, 2.0, 2.0, sketch.bar]))


def _bass(sketch: Sketch, step: float) -> None:
    for bar in range(_BARS):
        for index, beat in enumerate(np.arange(0, sketch.bar, step)):
            start = bar * sketch.bar + beat
            degree = pick(sketch.random, [0, 2, 4, 4, -3]) if index else 0
            sketch.add(start, min(step, sketch.bar - beat), sketch.root(start) - 14 + degree)


def _line(sketch: Sketch, division: int, swing: float, centre: int, variety: float) -> None:
    """Phrases that breathe towards the end of every other bar, on chord tones where they dwell."""
    random, degree = sketch.random, centre
    times = _times(sketch, division, random.uniform(0.6, 1.6), variety, swing)
    phrase = 2 * sketch.bar
    breaths = random.uniform(0, 0.5, _BARS) * (random.random(_BARS) < variety)
    into = (times + pick(random, [0, 0, 0.5, 1, -0.5])) / phrase
    times = times[into % 1 < 1 - breaths[np.clip(into.astype(int), 0, _BARS - 1)]]
    for start, gap in zip(times, np.diff(times, append=times[-1] + 1), strict=True):
        degree += pick(random, [-2, -1, -1, 0, 1, 1, 2, 3, -3]) - round((degree - centre) / 6)
        if gap >= 1 or (start % 1 == 0 and random.random() < 0.6):
            degree = sketch.chord_tone(start + 0.5 * (gap > 0.5), degree)
        if centre < -7 and start % sketch.chord_length == 0:
            degree = sketch.root(start) - 14
        sketch.add(start, min(gap, random.uniform(0.7, 3)), degree)


def groove(random: Random) -> Piece:
    """Strummed or picked chords, a solo, a bass line or all three; straight or swung."""
    tempo = float(np.clip(110 * np.exp(random.normal(0, 0.27)), 60, 210))
    swing = random.uniform(0.58, 0.7) if tempo > 85 and random.random() < 0.25 else 0.5
    parts = pick(random, ["c", "s", "b", "cs", "csb"], [4, 4, 1.5, 1, 1])
    return parts_of_groove(random, parts, pick(random, [4, 3, 5], [24, 2, 1]), tempo, swing)


def parts_of_groove(random: Random, parts: str, beats: int, tempo: float, swing: float) -> Piece:
    """`parts` holds c for chords, s for a solo and b for a bass line."""
    sketch = Sketch(random, beats, 4, pick(random, [0.5, 1, 1, 2 if beats == 4 else 1]))
    division = 4 if swing == 0.5 and tempo < random.uniform(80, 135) else 2
    if "c" in parts:
        _comp(sketch, division, swing)
    if "s" in parts:
        _line(sketch, division, swing, int(random.integers(-2, 8)), random.uniform(0.5, 1))
    if "b" in parts:
        _line(sketch, division, swing, -11, random.uniform(0, 0.4))
    return sketch.piece(tempo)


def study(random: Random) -> Piece:
    """Even notes in a figure that follows the chords, as in a prelude, a study or a reel."""
    beats, unit, beat, division = pick(
        random,
        [
            *[(4, 4, 1, 4), (4, 4, 1, 3), (2, 4, 1, 4), (2, 4, 1, 6), (3, 4, 1, 4), (3, 4, 1, 2)],
            *[(2, 2, 2, 4), (6, 8, 1.5, 3), (6, 8, 1.5, 6), (9, 8, 1.5, 3), (12, 8, 1.5, 6)],
            *[(2, 2, 2, 6), (2, 4, 1, 8), (4, 4, 1, 6), (4, 4, 1, 8), (3, 8, 0.5, 2)],
        ],
        [7, 2, 3, 1, 3, 1, 2, 2, 2, 0.5, 1, 0.7, 0.7, 1, 0.5, 0.7],
    )
    per_bar = round(4 * beats / unit / beat)
    sketch = Sketch(random, beats, unit, pick(random, [1, 2 if per_bar % 2 == 0 else 1]))
    cell = division * pick(random, [1, 2 if per_bar % 2 == 0 else 1, per_bar])
    moves = pick(random, [[-1, 1, -1, 1, 2, -2], [2, 2, 3, -2, -2, -3], [-1, -1, 1, 4, -4, 2]])
    figure, centre, doubled = np.zeros(cell, int), int(random.integers(0, 9)), random.random() < 0.15
    cuts = random.uniform(0, 0.5) if division < 6 and random.random() < 0.2 else 0
    for step in range(_BARS * per_bar * division):
        start = step * beat / division
        if step % cell == 0 and (step == 0 or random.random() < 0.25):
            figure[1:] = np.cumsum(random.choice(moves, cell - 1)).clip(-9, 9)
            centre = int(np.clip(centre + random.integers(-2, 3), -2, 10))
        degree = sketch.chord_tone(start, centre) + int(figure[step % cell])
        if step % division == 0 and random.random() < 0.7:
            degree = sketch.chord_tone(start, degree)
        if random.random() < cuts * (0.2 if step % division else 1):
            sketch.add(start, 0, degree + 2, GRACE)
        for octave in range(1 + doubled):
            sketch.add(start, beat / division, degree - 7 * octave)
    if not cuts and random.random() < 0.85:
        pulses = [beat, beat, sketch.chord_length, beat / (2 if division % 3 else 3)]
        _bass(sketch, pick(random, pulses))
    beat_seconds = max(0.28, division * log_uniform(random, 0.07, 0.24 if division < 6 else 0.15))
    return sketch.piece(60 * beat / beat_seconds)


def hymn(random: Random) -> Piece:
    """Four parts that move on the beat, with passing notes and a held chord to end each line."""
    beats = pick(random, [4, 3], [5, 1])
    sketch = Sketch(random, beats, 4, beats)
    voices, passing = [-8, -2, 2, 6], random.uniform(0.03, 0.3)
    upbeat, pausing = int(random.random() < 0.6), random.random() < 0.7
    beat, line_end = beats * upbeat - upbeat, 3 * beats if upbeat else 2 * beats
    while beat < _BARS * beats - 2:
        left = line_end - upbeat - beat
        length = 2 if left == 2 and (not pausing or random.random() < 0.3) else 1
        marks = FERMATA if pausing and left == length else 0
        for index, centre in enumerate((-8, -2, 2, 6)):
            near = voices[index] + int(random.integers(-1, 2)) + int(np.sign(centre - voices[index]))
            voices[index], sketch.staff = sketch.chord_tone(beat, near), int(index < 2)
            if left > length and random.random() < passing:
                sketch.add(beat, 0.5, voices[index])
                sketch.add(beat + 0.5, 0.5, voices[index] + pick(random, [-1, 1]))
            else:
                sketch.add(beat, length, voices[index], marks)
        beat += length
        line_end += pick(random, [2, 1, 3], [8, 1, 1]) * beats * (left == length)
    return sketch.piece(log_uniform(random, 58, 120))


def dance(random: Random) -> Piece:
    """A tune over a bass and afterbeats or a broken chord, as in a waltz, a march or a sonatina."""
    beats, unit, division, slowest, fastest = pick(
        random, [(3, 4, 2, 100, 200), (2, 4, 4, 70, 150), (4, 4, 4, 70, 150), (6, 8, 2, 90, 190)], [4, 4, 2, 2]
    )
    sketch = Sketch(random, beats, unit, pick(random, [0.5, 1, 1, 1 if beats == 3 else 2]))
    if unit == 4:
        _line(sketch, division, 0.5, int(random.integers(4, 11)), random.uniform(0.2, 0.8))
    else:
        _lilt(sketch)
    step = 1.0 if beats == 3 else 0.5 if unit == 8 else pick(random, [0.5, 0.5, 1.0, 0.25])
    broken = step < 0.5 or random.random() < 0.3
    group, touch = 3 if beats % 3 == 0 else 4 if broken else pick(random, [2, 2, 4]), random.uniform(0.4, 1)
    for index, start in enumerate(np.arange(0, _BARS * sketch.bar, step)):
        place = index % group
        degrees = [(0, 4, 2, 4)[place] - 7] if broken else [-7, -5, -3] if place else [-14]
        for degree in degrees:
            sketch.add(start, step * touch, sketch.root(start) + degree)
    return sketch.piece(log_uniform(random, slowest, fastest))


def _lilt(sketch: Sketch) -> None:
    """A tune in compound time."""
    random, degree, running = sketch.random, 7, sketch.random.uniform(1, 8)
    for beat in np.arange(0, _BARS * sketch.bar, 1.5):
        lengths = pick(random, [[0.5] * 3, [1, 0.5], [1.5], [0.75, 0.25, 0.5]], [running, 3, 1, 0.5])
        for index, length in enumerate(lengths):
            degree += pick(random, [-2, -1, -1, 1, 1, 2]) - round((degree - 7) / 6)
            degree = degree if index else sketch.chord_tone(beat, degree)
            sketch.add(beat + sum(lengths[:index]), length, degree)
