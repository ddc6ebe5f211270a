"""What the drummers of the Groove MIDI set played (Gillick and others, 2019)."""

import csv
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import mido

from neume_training.common import BadInputError

_KEYS = {
    "kick": (36,), "snare": (37, 38, 40), "tom": (43, 45, 47, 48, 50, 58), "hat": (22, 42), "pedal": (44,),
    "open": (26, 46), "crash": (49, 52, 55, 57), "ride": (51, 53, 59),
}  # fmt: skip
_ROLES = {key: role for role, keys in _KEYS.items() for key in keys}


@dataclass(frozen=True)
class Groove:
    """Bars of four beats. A stroke is its time in beats, its drum, and its strength from 0 to 1."""

    style: str
    beat_seconds: float
    strokes: list[tuple[float, str, float]]


def performances(folder: Path) -> Iterator[tuple[dict[str, str], list[tuple[float, str, int]]]]:
    """Each groove's row of the set's index, and its strokes as time in beats, drum and velocity. Fills are left out."""
    if not (index := folder / "groove" / "info.csv").exists():
        raise BadInputError(f"{index} is missing; see docs/training.md")
    for row in csv.DictReader(index.read_text(encoding="utf-8").splitlines()):
        if row["beat_type"] == "beat":
            midi, ticks, strokes = mido.MidiFile(index.parent / row["midi_filename"]), 0, []
            for message in mido.merge_tracks(midi.tracks, skip_checks=True):
                ticks += message.time
                if message.type == "note_on" and message.velocity and message.note in _ROLES:
                    strokes.append((ticks / midi.ticks_per_beat, _ROLES[message.note], message.velocity))
            yield row, strokes


def prepare_grooves(folder: Path, target: Path) -> None:
    grooves = []
    for row, played in performances(folder):
        if row["time_signature"] == "4-4" and float(row["duration"]) > 15:
            strokes = [(round(beat, 3), drum, velocity / 127) for beat, drum, velocity in played]
            grooves.append(vars(Groove(row["style"].split("/")[0], 60 / float(row["bpm"]), strokes)))
    target.write_text(json.dumps(grooves), encoding="utf-8")


def read_grooves(source: Path, held_out: bool) -> list[Groove]:
    """Every tenth is held out."""
    stored = json.loads(source.read_text(encoding="utf-8"))
    return [Groove(**groove) for index, groove in enumerate(stored) if (index % 10 == 0) == held_out]
