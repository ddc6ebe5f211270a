"""Guitars, keyboards, pads and sections that play a form's chords."""

from collections.abc import Callable

from neume_training.common import Random, log_uniform, pick
from neume_training.harmony import Chord
from neume_training.song.form import Form, figure
from neume_training.song.studio import overdrive
from neume_training.synth.events import Note, Part, playable
from neume_training.synth.fretted import grip_of
from neume_training.synth.keyboards import play_keys
from neume_training.synth.stage import Stage
from neume_training.synth.struck import PluckedString, Sampled, Struck
from neume_training.synth.synthesiser import Synthesiser

Voicing = Callable[[Chord], list[int]]
_RHYTHMS = {
    "held": (1, 0, 0, 0), "beats": (1, 1, 0.05, 0), "eighths": (1, 1, 1, 0), "strum": (1, 0.8, 0.65, 0.2),
    "comp": (0.8, 0.35, 0.3, 0.08), "off-beat": (0, 0, 1, 0.05), "backbeat": (0, 0, 0, 0), "broken": (1, 1, 0.95, 0),
    "running": (1, 1, 1, 1),
}  # fmt: skip


def _close(random: Random, left_hand: bool) -> Voicing:
    low, bottom, spread = int(random.integers(50, 66)), int(random.integers(33, 45)), random.random() < 0.3

    def voicing(chord: Chord) -> list[int]:
        pitches = sorted(low + (tone - low) % 12 for tone in chord.tones)
        pitches += [pitches[0] + 12] * spread
        root = bottom + (chord.bass_class - bottom) % 12
        return [root, *([root + 12] if root + 12 < low and spread else []), *pitches] if left_hand else pitches

    return voicing


def _power(chord: Chord) -> list[int]:
    root = 39 + (chord.root - 39) % 12
    return [root, root + 7, root + 12]


def _steps(random: Random, form: Form, rhythm: str) -> list[int]:
    total = form.bars * form.bar_steps
    if rhythm == "backbeat":
        return [
            s
            for s in range(0, total, form.steps)
            if s % form.bar_steps // form.steps in (1, 3 - (form.beats_in_bar == 3))
        ]
    changes = [] if rhythm == "off-beat" else [s for s in range(total) if form.changes(s)]
    return sorted({*figure(random, form, _RHYTHMS[rhythm]), *changes})


def _notes(random: Random, form: Form, rhythm: str, voicing: Voicing, sweep: float) -> list[Note]:
    """`sweep` is the time from one string to the next."""
    steps, total, scale = _steps(random, form, rhythm), form.bars * form.bar_steps, form.scale()
    single = rhythm in ("broken", "running")
    touch = (
        1.0
        if rhythm == "held"
        else random.uniform(0.15, 0.45)
        if "beat" in rhythm[1:]
        else pick(random, [1, random.uniform(0.4, 1)], [2, 1])
    )
    order = [0, *(random.integers(1, 6, 7) if random.random() < 0.5 else (1, 2, 3, 4, 3, 2, 1))][
        : pick(random, [3, 4, 8], [1, 3, 3])
    ]
    force, loose, rings = random.uniform(60, 105), random.uniform(0, 0.012), random.random() < 0.7
    passing, pushes = pick(random, [0, 0.08, 0.2]), pick(random, [0, 0.5], [4, 1])
    voicings = {chord: voicing(chord) for chord in dict.fromkeys(form.chords) if chord}
    notes, count = [], 0
    for step, following in zip(steps, [*steps[1:], total], strict=True):
        pushed = following - step <= 2 and form.changes(following) and random.random() < pushes
        if not (chord := form.chord(following if pushed else step)):
            continue
        pitches, start = list(voicings[chord]), form.time(step) + random.normal(0, loose)
        change = next((s for s in range(following, total) if form.changes(s)), total)
        end = form.time(change) if single and rings else start + (form.time(following) - start) * touch
        count = 0 if form.changes(step) or step % form.bar_steps == 0 else count + 1
        if single:
            pitches = [pitches[order[count % len(order)] % len(pitches)]]
        elif sweep > 0.002 and step % form.steps:
            pitches = pitches[: -int(random.integers(3, 6)) : -1]
        elif sweep <= 0.002 and count and len(pitches) > 3:
            pitches = [p for p in pitches if p > 49] or pitches
        if count and random.random() < passing:
            top = max(pitches)
            pitches[pitches.index(top)] = pick(random, [p for p in range(top - 2, top + 4) if p % 12 in scale])
        velocity = force + random.normal(0, 5) + 6 * (count == 0) - 8 * (step % form.steps > 0)
        if end > 0.15:
            notes += [
                Note(max(start, 0) + i * sweep, end, p, velocity + random.normal(0, 5)) for i, p in enumerate(pitches)
            ]
    return notes


def _played(random: Random, instrument: Struck, notes: list[Note], release: float) -> Part:
    return play_keys(random, instrument, playable(notes, instrument.low, instrument.high), release)


def guitar_of(stage: Stage) -> Struck:
    if stage.random.random() < 0.08:
        return PluckedString(stage.random, "guitar", stage.tuning)
    return Sampled(stage.random, stage.bank.choose(stage.random, "guitar", 41, 72), stage.tuning)


def _guitar(stage: Stage, form: Form) -> Part:
    random = stage.random
    rhythm = pick(random, list(_RHYTHMS), [1, 1.5, 2, 6, 1.5, 1.2, 1, 3.5, 0.7])
    notes = _notes(
        random, form, rhythm, lambda c: [p for _, p in grip_of(random, c.tones)], log_uniform(random, 0.0025, 0.012)
    )
    part = _played(random, guitar_of(stage), notes, log_uniform(random, 0.008, 0.04))
    if part.notes and random.random() < 0.3:
        part.audio = overdrive(random, part.audio, log_uniform(random, 0.5, 3), 150)
    return part


def _distorted(stage: Stage, form: Form) -> Part:
    random = stage.random
    rhythm = pick(random, ["held", "eighths", "strum", "comp"], [1, 3, 2, 2])
    voicing = _power if random.random() < 0.65 else lambda c: [p for _, p in grip_of(random, c.tones)]
    part = _played(random, guitar_of(stage), _notes(random, form, rhythm, voicing, 0.002), 0.012)
    if part.notes:
        part.audio = overdrive(random, part.audio, log_uniform(random, 3, 40), log_uniform(random, 100, 700))
    return part


def _keys(stage: Stage, form: Form, family: str) -> Part:
    random = stage.random
    rhythm = pick(random, list(_RHYTHMS), [2.5, 3, 1.5, 1, 4, 0.7, 0.7, 3.5, 0.7])
    notes = _notes(random, form, rhythm, _close(random, random.random() < 0.65), 0.001)
    instrument = Sampled(random, stage.bank.choose(random, family, 40, 80), stage.tuning)
    return _played(random, instrument, notes, log_uniform(random, 0.02, 0.15))


def _sustained(stage: Stage, form: Form) -> Part:
    random = stage.random
    family = pick(random, ["pad", "section", "organ", "voice"], [4, 4, 1.5, 1])
    notes = _notes(random, form, pick(random, ["held", "comp"], [4, 1]), _close(random, random.random() < 0.25), 0.0)
    instrument = Sampled(random, stage.bank.choose(random, family, 52, 76), stage.tuning, vary=False)
    return _played(random, instrument, notes, log_uniform(random, 0.03, 0.15))


def _synthesised(stage: Stage, form: Form) -> Part:
    random = stage.random
    rhythm = pick(random, list(_RHYTHMS), [5, 1, 1, 1, 2.5, 1, 0.3, 1.5, 2])
    instrument = Synthesiser(random, "pad" if rhythm == "held" else pick(random, ["pluck", "lead"]), stage.tuning)
    notes = _notes(random, form, rhythm, _close(random, random.random() < 0.15), 0.0)
    return _played(random, instrument, notes, log_uniform(random, 0.01, 0.12))


ACCOMPANISTS: dict[str, Callable[[Stage, Form], Part]] = {
    "guitar": _guitar,
    "distorted": _distorted,
    "piano": lambda stage, form: _keys(stage, form, "piano"),
    "keys": lambda stage, form: _keys(stage, form, "keys"),
    "sustained": _sustained,
    "synthesiser": _synthesised,
}
