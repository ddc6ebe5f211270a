"""Real singing and violin playing that no model has learnt from, as sets that `neume evaluate` reads."""

import shutil
from pathlib import Path

import mido
import numpy as np

from neume_training.common import Array, BadInputError
from neume_training.labels import merge_onsets, read_rows
from neume_training.material.sources import REPOSITORIES
from neume_training.material.voices import FIRST_HELD_OUT_SONG, FRAME_RATE, PJS_FOLDER, sung_notes

_VIOLINISTS = ("john-garner", "minji-kim")
"""Whose recordings allow commercial use."""
_NEAREST_VOWEL_SECONDS = 0.15


def _write(audio: Path, notes: Array, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(audio, folder / audio.name)
    rows = "".join(f"{onset:.3f},{offset:.3f},{pitch:.0f}\n" for onset, offset, pitch in notes if offset > onset)
    (folder / f"{audio.stem}.notes.csv").write_text(f"onset,offset,pitch\n{rows}", encoding="utf-8")
    onsets = "".join(f"{time:.3f}\n" for time in merge_onsets(notes[:, 0]))
    (folder / f"{audio.stem}.onsets").write_text(onsets, encoding="utf-8")


def sung_melody(melody: Path, vowels: Array) -> Array:
    """The melody that the singer followed, with each note moved to the start of its vowel."""
    now, notes = 0.0, list[list[float]]()
    for message in mido.MidiFile(melody):
        now += message.time
        if message.type == "note_on" and message.velocity:
            nearest = vowels[np.argmin(np.abs(vowels - now))]
            onset = nearest if abs(nearest - now) < _NEAREST_VOWEL_SECONDS else now
            if notes:
                notes[-1][1] = min(notes[-1][1], onset)
            notes.append([onset, np.inf, message.note])
        elif message.type in ("note_on", "note_off") and notes and notes[-1][2] == message.note:
            notes[-1][1] = now
    return np.array(notes)


def write_sets(material: Path, out: Path) -> None:
    songs = sorted(path for path in (material / PJS_FOLDER).glob("*/*_song.wav") if path.name > FIRST_HELD_OUT_SONG)
    violin = material / REPOSITORIES["violin"].folder / "bach-violin"
    takes = sorted(path for player in _VIOLINISTS for path in (violin / "audio" / player).glob("*_mov*"))
    if not songs or not takes:
        raise BadInputError(f"{violin if songs else material / PJS_FOLDER}: no recordings; see docs/training.md")
    for song in songs:
        stem = song.with_name(song.parent.name)
        vowels = sung_notes(stem.with_suffix(".lab"))[:, 0] / FRAME_RATE
        _write(song, sung_melody(stem.with_suffix(".mid"), vowels), out / "singer")
    # An alignment counts from where its movement starts in the recording.
    starts = {row["filename"]: row["start"] for _, row in read_rows(violin / "info.csv", ["filename", "start"])}
    for take in takes:
        start = sum(int(part) * unit for part, unit in zip(starts[take.stem].split(":"), (3600, 60, 1), strict=True))
        times, written = (
            np.loadtxt(violin / kind / take.parent.name / f"{take.stem}.csv", delimiter=",", skiprows=1)
            for kind in ("alignments", "notes")
        )
        _write(take, np.column_stack([times + start, written[:, 2]]), out / "violinists")
