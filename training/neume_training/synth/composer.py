"""Made-up music: melodies, chords, chorales and ornamented dance tunes."""

from dataclasses import dataclass

import numpy as np

from neume_training.common import Random, log_uniform, pick
from neume_training.synth.events import PLAYING_SECONDS, Note

_SCALES = [(0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10), (0, 2, 3, 5, 7, 8, 11), (0, 2, 4, 5, 7, 9, 10)]


@dataclass(frozen=True)
class Key:
    """Counts pitches in scale degrees, seven to the octave, from MIDI note `tonic`."""

    tonic: int
    scale: tuple[int, ...]

    def pitch(self, degree: int) -> int:
        return self.tonic + 12 * (degree // 7) + self.scale[degree % 7]

    def degree(self, pitch: float) -> int:
        return round((pitch - self.tonic) * 7 / 12)

    def chord(self, root: int, size: int = 3) -> list[int]:
        """Pitch classes, the root first."""
        return [self.pitch(root + 2 * step) % 12 for step in range(size)]


def random_key(random: Random) -> Key:
    return Key(int(random.integers(12)), pick(random, _SCALES))


def first_onset(random: Random) -> float:
    return pick(random, [0.0, random.uniform(0, 0.3), random.uniform(0.3, 1.0)], [1, 6, 1.5])


def _step(random: Random, key: Key, degree: int, low: int, high: int, leaps: float, repeats: float) -> int:
    size = 0 if random.random() < repeats else pick(random, [1, 2, 3, 4, 5, 7], [1, 0.3, *[leaps / 4] * 4])
    step = size * pick(random, [-1, 1])
    if not low <= key.pitch(degree + step) <= high:
        step = -step
    return degree + step if low <= key.pitch(degree + step) <= high else degree


def melody(
    random: Random, key: Key, low: int, high: int, unit: float, slurs: float, leaps: float = 0.3, repeats: float = 0.15
) -> list[Note]:
    """Phrases in multiples of `unit` seconds. `slurs` is the share of notes that are slurred."""
    notes: list[Note] = []
    time, degree = first_onset(random), key.degree(random.uniform(low + 1, high - 1))
    velocity, jitter = random.uniform(65, 110), random.uniform(0, 0.1)
    detached = random.random() < 0.25
    lengths = random.dirichlet([3, 2, 0.5, 0.8, 0.3])
    while time < PLAYING_SECONDS:
        length = min(unit * pick(random, [1, 2, 3, 4, 7], list(lengths)), 2.6) * random.normal(1, jitter)
        degree = _step(random, key, degree, low, high, leaps, repeats)
        pitch = key.pitch(degree) + (random.random() < 0.07) * pick(random, [-1, 1])
        velocity = float(np.clip(velocity + random.normal(0, 5), 50, 120))
        note = Note(time, time + length, pitch, velocity + random.normal(0, 5))
        if notes and notes[-1].offset == time:
            note.slurred = random.random() < slurs and pitch != notes[-1].pitch
            if not note.slurred:
                gap = random.uniform(0.2, 0.6) * (time - notes[-1].onset) if detached else random.uniform(0, 0.05)
                notes[-1].offset -= min(gap, 0.6 * (time - notes[-1].onset))
        notes.append(note)
        time += length
        if random.random() < 0.25 * length:
            time += unit * np.ceil(log_uniform(random, 0.15, 1.3) / unit)
    return notes


def chorale(random: Random, ranges: list[tuple[int, int]]) -> list[list[Note]]:
    """One voice for each range, the lowest first, moving together with passing notes."""
    key, beat, spread = random_key(random), random.uniform(0.45, 1.0), random.uniform(0.005, 0.03)
    voices: list[list[Note]] = [[] for _ in ranges]
    slurs = random.uniform(0, 0.8, len(ranges))
    time = first_onset(random) + 0.03
    while time < PLAYING_SECONDS:
        chord = key.chord(int(random.integers(7)), pick(random, [3, 4], [4, 1]))
        length = beat * pick(random, [1, 2], [7, 1]) * random.normal(1, 0.03)
        rest = random.uniform(0.2, 0.7) * (length > 1.5 * beat and random.random() < 0.5)
        below = 0
        for voice, (low, high), slur in zip(voices, ranges, slurs, strict=True):
            last = voice[-1].pitch if voice else random.uniform(low, high)
            options = [p for p in range(low, high + 1) if p % 12 in chord]
            pitch = min(options, key=lambda p: abs(p - last) + 9 * (p <= below) + random.uniform(0, 4))
            below = pitch
            figure = [pitch]
            if random.random() < 0.25:
                figure.append(key.pitch(key.degree(pitch) + pick(random, [-1, 1])))
            for index, each in enumerate(figure):
                onset = time + index * length / len(figure) + random.normal(0, spread)
                note = Note(onset, time + (index + 1) * length / len(figure), each, random.normal(90, 7))
                if voice and onset - voice[-1].offset < 0.1:
                    note.slurred = each != voice[-1].pitch and random.random() < slur
                    voice[-1].offset = onset - (0 if note.slurred else random.uniform(0.005, 0.08))
                voice.append(note)
        time += length + rest
    return voices


def _ornament(random: Random, key: Key, degree: int, kind: str, length: float) -> list[tuple[float, int, str]]:
    """(seconds, degree, segment type) for each sound of an ornament that fills `length`."""
    cut, strike = random.uniform(0.032, 0.068), random.uniform(0.03, 0.052)
    above, below = degree + pick(random, [1, 2, 3], [4, 3, 1]), degree - pick(random, [1, 2], [4, 1])
    if kind in ("cut", "strike"):
        grace = (cut, above, kind) if kind == "cut" else (strike, below, kind)
        return [grace, (length - grace[0], degree, "")]
    if kind == "triplet":
        way = pick(random, [-1, 1])
        return [(length / 3, degree + way * step, kind) for step in (-2, -1, 0)]
    if kind == "shake":
        sounds = [(strike * random.uniform(1, 1.3), degree + step, kind) for step in (0, 1)]
        return [*sounds, (length - sounds[0][0] - sounds[1][0], degree, "")]
    third = length / (2 if kind == "short-roll" else 3)
    second = (cut, above + 1, "crann-cut") if kind == "crann" else (strike, below, f"{kind}-strike")
    main = f"{kind}-note"
    sounds = [(cut, above, f"{kind}-cut"), (third - cut, degree, main), second, (third - second[0], degree, main)]
    return sounds if kind == "short-roll" else [(third, degree, main), *sounds]


def dance_tune(random: Random) -> list[Note]:
    """A reel or jig for the Irish flute: slurred quavers with cuts, strikes, rolls and breaths."""
    low = 62 + pick(random, [0, 1, 3, -2, -4, 12], [6, 1.5, 0.7, 0.7, 0.7, 0.5])
    key = Key(low % 12, pick(random, [_SCALES[0], _SCALES[3]]))
    quaver, swing = log_uniform(random, 0.115, 0.24), random.uniform(0, 0.22)
    fondness, slurs = random.uniform(0.3, 1.6), random.uniform(0.65, 0.97)
    kinds = {
        "": 1,
        "long": 2,
        "cut": 1,
        "strike": 1,
        "long-roll": 3,
        "short-roll": 2,
        "crann": 3,
        "triplet": 2,
        "shake": 2,
    }
    weights = [70, 8, *(fondness * w for w in (11, 2, 3, 3, 0.4, 3, 2))]
    notes: list[Note] = []
    time, count, degree = first_onset(random), 0, key.degree(low + random.uniform(0, 19))
    breath_at = time + random.uniform(1, 5)
    while time < PLAYING_SECONDS:
        kind = pick(random, list(kinds), weights)
        length = quaver * (kinds[kind] + swing * (-1) ** count * (kinds[kind] % 2)) * random.normal(1, 0.05)
        count += kinds[kind]
        degree = _step(random, key, degree, low, low + 21, 0.3, 0.25 if kind in ("cut", "strike") else 0.03)
        sounds = [(length, degree, "")] if kind in ("", "long") else _ornament(random, key, degree, kind, length)
        velocity = random.normal(88 + 8 * (count % 2), 6)
        for index, (seconds, sounded, label) in enumerate(sounds):
            pitch = key.pitch(sounded)
            slurred = bool(notes) and notes[-1].pitch != pitch and (index > 0 or random.random() < slurs)
            if notes and not slurred:
                notes[-1].offset -= random.uniform(0, 0.25) * min(0.12, notes[-1].offset - notes[-1].onset)
            weak = random.uniform(0.65, 1) if label.endswith(("cut", "strike")) else 1
            notes.append(Note(time, time + max(seconds, 0.035), pitch, velocity * weak, slurred, label))
            time = notes[-1].offset
        if time > breath_at:
            time += random.uniform(0.14, 0.33)
            breath_at = time + random.uniform(2, 5)
    return notes
