"""Bass lines under a form's chords."""

from dataclasses import replace

import numpy as np

from neume_training.common import Random, log_uniform, pick
from neume_training.song.form import Form, figure
from neume_training.song.studio import overdrive
from neume_training.synth.events import CONTROL_RATE, Note, Part, one_at_a_time, playable, smoothstep
from neume_training.synth.stage import Stage
from neume_training.synth.struck import PluckedString, Sampled, Struck
from neume_training.synth.synthesiser import Synthesiser

_RHYTHMS = {
    "held": (1, 0.08, 0.06, 0), "driving": (1, 1, 0.97, 0.02), "walking": (1, 1, 0.06, 0), "two": (1, 0, 0.05, 0),
    "pop": (1, 0.5, 0.35, 0.04), "riff": (0.9, 0.55, 0.55, 0.25), "off-beat": (0.2, 0.1, 1, 0.05),
}  # fmt: skip


def _notes(random: Random, form: Form, style: str) -> list[Note]:
    total, scale = form.bars * form.bar_steps, form.scale()
    steps = {*figure(random, form, _RHYTHMS[style]), *(s for s in range(total) if form.changes(s))}
    steps |= {*range(0, total, 2 * form.steps)} if style == "two" and form.beats_in_bar != 3 else set()
    roving = {"walking": 0.85, "riff": 0.55, "two": 0.0}.get(style, pick(random, [0, 0.1, 0.35]))
    degrees = [pick(random, [0, 1, 2, 2, 3, 4]) if random.random() < roving else -1 for _ in range(form.bar_steps)]
    degrees[0] = -1
    if style == "two":
        degrees[2 * form.steps % form.bar_steps] = 2 * (form.beats_in_bar == 4)
    lowest, touch, loose = (
        int(random.integers(26, 39)),
        pick(random, [1, random.uniform(0.4, 1)]),
        random.uniform(0, 0.012),
    )
    notes, ordered = [], sorted(steps)
    for step, following in zip(ordered, [*ordered[1:], total], strict=True):
        if not (chord := form.chord(step)):
            continue
        pitch = lowest + (chord.bass_class - lowest) % 12
        degree = -1 if form.changes(step) else degrees[step % form.bar_steps]
        if (
            (ahead := form.chord(following))
            and ahead != chord
            and following - step <= form.steps
            and random.random() < 0.15 + roving / 2
        ):
            goal = lowest + (ahead.bass_class - lowest) % 12
            pitch = pick(random, [p for p in (goal - 2, goal - 1, goal + 1, goal + 2) if p % 12 in scale] or [goal - 1])
        elif degree >= 0:
            tones = [*chord.tones[:3], pick(random, scale), chord.root][degree % (len(chord.tones[:3]) + 2)]
            pitch += (tones - pitch - 1) % 12 + 1 - 12 * (pitch > 36 and degree == 2)
        onset, end = form.time(step) + random.normal(0, loose), form.time(following)
        offset = onset + (end - onset) * touch - random.uniform(0, 0.04)
        if offset > 0.1:
            notes.append(Note(max(onset, 0), offset, pitch, random.normal(100, 7)))
    return notes


def _instrument(stage: Stage, electronic: bool) -> Struck:
    random = stage.random
    if random.random() < (0.7 if electronic else 0.08):
        return Synthesiser(random, "bass", stage.tuning)
    if random.random() < 0.12:
        return PluckedString(random, "bass", stage.tuning)
    return Sampled(random, stage.bank.choose(random, "bass"), stage.tuning)


def bass_line(stage: Stage, form: Form, electronic: bool, jazz: bool) -> Part:
    random, part = stage.random, Part()
    style = pick(random, list(_RHYTHMS), [0.3, 0, 6, 1.5, 1, 0, 0] if jazz else [2, 3, 1.2, 1.5, 5, 3, 0.5])
    instrument, release = _instrument(stage, electronic), log_uniform(random, 0.006, 0.05)
    before = None
    for note in one_at_a_time(playable(_notes(random, form, style), max(24, instrument.low), instrument.high), 0.05):
        bend = None
        if before and 0 < abs(before.pitch - note.pitch) <= 5 and random.random() < 0.06:
            note = replace(note, slurred=True)
            bend = (before.pitch - note.pitch) * (1 - smoothstep(np.arange(40) / (0.06 * CONTROL_RATE)))
        instrument.play(part, note, release, bend)
        before = note
    if part.notes and random.random() < 0.25:
        part.audio = overdrive(random, part.audio, log_uniform(random, 0.5, 3), 20)
    return part
