"""Tunes over a form's chords, and the instruments that play them."""

import numpy as np

from neume_training.common import Random, log_uniform, pick
from neume_training.song.accompanist import guitar_of
from neume_training.song.form import Form
from neume_training.song.studio import overdrive
from neume_training.synth.events import Note, Part, one_at_a_time, playable, point
from neume_training.synth.expression import manner_of, pitch_curve
from neume_training.synth.scenes import line
from neume_training.synth.stage import Stage
from neume_training.synth.struck import Sampled, Struck
from neume_training.synth.synthesiser import Synthesiser

LEADS = {
    "reed": 5.0,
    "brass": 2.0,
    "flute": 1.5,
    "strings": 1.5,
    "guitar": 4.0,
    "synthesiser": 2.0,
    "piano": 1.2,
    "keys": 1.0,
    "organ": 0.5,
}
_CENTRES = {"reed": (52, 76), "brass": (52, 74), "flute": (70, 84), "strings": (58, 82), "guitar": (55, 76)}


def _next_pitch(random: Random, last: int, centre: float, allowed: list[int], repeats: float) -> int:
    options = [p for p in range(last - 9, last + 10) if p % 12 in allowed]
    near = [repeats if p == last else np.exp(-abs(p - last) / 2.8) for p in options]
    return pick(random, options, [w * np.exp(-(((p - centre) / 7) ** 2)) for w, p in zip(near, options, strict=True)])


def tune(random: Random, form: Form, centre: float, sung: bool, rests: float = 1.0) -> list[Note]:
    """Phrases about the pitch `centre`. A larger `rests` leaves more room between them."""
    shortest = 0.125 if sung else 0.085
    unit = 1 if form.beat_seconds / form.steps > shortest and form.swing == 0.5 and random.random() < 0.6 else 2
    lengths = list(random.dirichlet(pick(random, [[8, 4, 1, 0.7, 0.2, 0.15], [1, 2, 1, 2, 1.2, 1]], [4, 1])))
    loose, lag = random.uniform(0.005, 0.035 if sung else 0.02), random.normal(0.008, 0.015)
    repeats, slurs = random.uniform(0.1, 0.7 if sung else 0.3), 1 if sung else random.uniform(0.2, 0.95)
    scale, total, clipped = form.scale(), form.bars * form.bar_steps, pick(random, [0.03, 0.3], [3, 1])
    notes: list[Note] = []
    step, pitch, velocity = unit * int(random.integers(6)), round(centre + random.normal(0, 3)), 95.0
    while step < total:
        phrase_end, joined = form.time(step) + random.uniform(1.2, 4.5) / rests**0.5, False
        while step < total and (start := form.time(step)) < phrase_end:
            length = unit * pick(random, [1, 2, 3, 4, 6, 8], lengths)
            length += unit * int(random.integers(5)) * (form.time(step + length) >= phrase_end)
            chord = form.chord(step + min(length - 1, 2))
            stable = chord and random.random() < (0.75 if length > 2 or step % form.steps == 0 else 0.25)
            pitch = _next_pitch(random, pitch, centre, chord.tones if chord and stable else scale, repeats)
            velocity = float(np.clip(velocity + random.normal(0, 6), 70, 120))
            onset = start + lag + random.normal(0, loose)
            note = Note(onset, min(form.time(step + length), onset + 2.8), pitch + (random.random() < 0.03), velocity)
            if joined and onset - notes[-1].offset < 0.12:
                note.slurred = random.random() < slurs * (1 - clipped) and (sung or note.pitch != notes[-1].pitch)
                gap = 0 if note.slurred else random.uniform(0.05, 0.3) * min(0.5, onset - notes[-1].onset)
                notes[-1].offset = onset - gap
            notes.append(note)
            step, joined = step + length, True
        step += unit * int(np.ceil(rests * log_uniform(random, 0.2, 2.2) * form.steps / form.beat_seconds / unit))
    for note in (n for n in notes if n.onset < 0 and n.offset > 0.15):
        note.onset = 0
    return one_at_a_time(playable(notes, 36, 92), 0.06)


def _struck_line(stage: Stage, instrument: Struck, notes: list[Note], bends: bool) -> Part:
    random, part = stage.random, Part()
    notes = playable(notes, instrument.low, instrument.high)
    curve = pitch_curve(random, notes, manner_of(random, "strings" if bends else "organ"))
    for note in notes:
        note.slurred = note.slurred and bends and random.random() < 0.4
        bend = curve[point(note.onset) : point(note.offset) + 1] - note.pitch
        instrument.play(part, note, log_uniform(random, 0.01, 0.05), np.clip(bend, -2, 2) if bends else None)
    part.curve = curve + stage.tuning
    return part


def played_tune(stage: Stage, form: Form, family: str, rests: float = 1.0) -> Part:
    random = stage.random
    notes = tune(random, form, random.uniform(*_CENTRES.get(family, (64, 80))), False, rests)
    if not notes:
        return Part()
    if family == "synthesiser":
        return _struck_line(stage, Synthesiser(random, "lead", stage.tuning), notes, random.random() < 0.5)
    if family in ("piano", "keys"):
        return _struck_line(stage, Sampled(random, stage.bank.choose(random, family), stage.tuning), notes, False)
    if family != "guitar":
        return line(stage, family, notes)
    part = _struck_line(stage, guitar_of(stage), notes, True)
    if random.random() < 0.55:
        part.audio = overdrive(random, part.audio, log_uniform(random, 1.5, 30), 300)
    return part
