"""Writes each scene as a recording, with its labels in the product's own result formats."""

from itertools import groupby
from pathlib import Path

import numpy as np
import soundfile

from neume_training.common import RATE, BadInputError, hertz, pick
from neume_training.labels import merge_onsets
from neume_training.material.bank import Bank
from neume_training.material.scores import Repertoire
from neume_training.material.songs import SongMaterial
from neume_training.song.form import Form
from neume_training.song.kit import DRUMS
from neume_training.song.scenes import KINDS, Scene, scene
from neume_training.synth.events import CONTROL_RATE, PLAYING_SECONDS, Note, Part, point
from neume_training.synth.stage import Stage

_PARTS = {
    "voice": "voice",
    "bass": "bass",
    "piano": "piano",
    "guitar": "guitar",
    "strings": "strings",
    "flute": "winds",
    "reed": "winds",
    "brass": "brass",
}
_PROGRAM_PARTS = {
    "2": "piano",
    "4": "piano",
    "5": "piano",
    "grand": "piano",
    "49": "strings",
    "61": "brass",
    "45": "strings",
    "plucked": "strings",
}
_MELODY_STEP = 5
"""Control points from one row of a melody to the next."""


def _part_of(note: Note) -> str:
    return _PARTS.get(note.family) or _PROGRAM_PARTS.get(note.instrument.rpartition("-")[2], "other")


def _notes(played: Scene) -> list[str]:
    """`backing` marks a voice that does not have the tune."""
    rows = [(n, 0) for n in played.lead.notes] + [(n, int(n.family == "voice")) for n in played.notes]
    return ["onset,offset,pitch,velocity,part,backing"] + [
        f"{n.onset:.3f},{n.offset:.3f},{n.pitch},{n.velocity:.0f},{_part_of(n)},{backing}"
        for n, backing in sorted(rows, key=lambda row: row[0].onset)
        if n.offset > n.onset
    ]


def _melody(lead: Part) -> list[str]:
    sounding = np.zeros(point(PLAYING_SECONDS))
    if lead.curve is not None:
        for note in lead.notes:
            # A voice's curve is zero wherever it is silent, and takes in the consonants about its notes.
            margin = 0.06 if note.family == "voice" and not lead.curve.all() else 0.0
            span = slice(max(0, point(note.onset - margin)), min(point(note.offset + margin + 0.02), len(sounding)))
            sounding[span] = np.where(np.abs(lead.curve[span] - note.pitch) < 7, hertz(lead.curve[span]), 0)
    return ["time,frequency"] + [
        f"{i / CONTROL_RATE:.2f},{sounding[i]:.1f}" for i in range(0, len(sounding), _MELODY_STEP)
    ]


def _chords(form: Form | None, pitched: bool) -> list[str]:
    if not (form and pitched):
        return [f"0\t{PLAYING_SECONDS}\tN"]
    rows, beat = [], 0
    for chord, run in groupby(form.chords):
        start, beat = form.times[beat], beat + len(list(run))
        if form.times[beat] > 0 and start < PLAYING_SECONDS:
            rows.append(f"{max(start, 0):.3f}\t{form.times[beat]:.3f}\t{chord.label if chord else 'N'}")
    return rows


def write_scene(stem: Path, played: Scene) -> None:
    """What is not known has no file."""
    form, hits = played.form, [stroke for stroke in played.strokes if stroke.drum in DRUMS]
    files = {
        "notes.csv": _notes(played),
        "drums.csv": ["onset,drum,velocity", *(f"{s.time:.3f},{DRUMS[s.drum]},{127 * s.strength:.0f}" for s in hits)],
    }
    if played.lead.notes or not played.lead.audio.any():
        starts = [*(note.onset for note in played.lead.notes + played.notes), *(s.time for s in played.strokes)]
        files["onsets"] = [f"{time:.3f}" for time in merge_onsets(max(0, start) for start in starts)]
    if played.melody_known:
        files["melody.csv"] = _melody(played.lead)
    if form or not played.music:
        files["chords"] = _chords(form, bool(played.notes))
        places = [(t, i % form.beats_in_bar + 1) for i, t in enumerate(form.times)] if form else []
        files["beats"] = [f"{time:.3f}\t{place}" for time, place in places if 0 <= time < PLAYING_SECONDS]
    for ending, rows in files.items():
        Path(f"{stem}.{ending}").write_text("".join(f"{row}\n" for row in rows), encoding="utf-8")
    # The audio comes last and whole, because it marks the scene as finished.
    soundfile.write(f"{stem}.part", played.audio, RATE, "PCM_16", format="WAV")
    Path(f"{stem}.part").replace(f"{stem}.wav")


def synthesise(bank_folder: Path, out: Path, hours: float, seed: int, held_out: bool, kinds: list[str]) -> None:
    """Writes the scenes that `out` still lacks. Each depends only on the seed and its number."""
    if unknown := sorted(set(kinds) - set(KINDS)):
        raise BadInputError(f"no scene kind {unknown[0]}; choose from {', '.join(KINDS)}")
    bank, repertoire = Bank(bank_folder, held_out), Repertoire(bank_folder, held_out)
    material, kinds = SongMaterial(bank_folder, held_out), kinds or list(KINDS)
    out.mkdir(parents=True, exist_ok=True)
    for index in range(max(1, round(hours * 3600 / PLAYING_SECONDS))):
        random = np.random.default_rng([seed, int(held_out), index])
        kind = pick(random, kinds, [KINDS[kind][0] for kind in kinds])
        if not Path(f"{(stem := out / f'{kind}-{seed}-{index:05d}')}.wav").exists():
            stage = Stage(random, bank, repertoire, float(np.clip(random.normal(0, 0.09), -0.25, 0.25)))
            write_scene(stem, scene(stage, material, kind))
