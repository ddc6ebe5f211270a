"""Reads the labels of a labelled folder: NAME.notes.csv, NAME.onsets, NAME.pedal and NAME.scenes.json."""

import codecs
import csv
import json
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from neume_training.common import HIGHEST_PITCH, LOWEST_PITCH, Array, BadInputError, require_version

SCENES_FORMAT = 1
SAME_ONSET_SECONDS = 0.028
"""Attacks closer than this are heard as one; the quickest ornaments are 30 ms long."""
ONSET, OFFSET, PITCH, VELOCITY, VELOCITY_TRUST, RELEASE = range(6)
"""Columns of the array that `read_notes` returns."""
_OTHER_FAMILY_TRUST = 0.15
"""Only a piano's velocity is a measured thing, so other instruments' count for less."""


def merge_onsets(times: Iterable[float]) -> list[float]:
    """One onset for each group of attacks. A strum is one group, however many strings it crosses."""
    merged: list[float] = []
    last = -math.inf
    for time in sorted(times):
        if time - last >= SAME_ONSET_SECONDS or time - merged[-1] > 3 * SAME_ONSET_SECONDS:
            merged.append(time)
        last = time
    return merged


def lines_of(path: Path) -> Iterator[tuple[int, str]]:
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    if "\0" in text:
        raise BadInputError(f"{path}: not UTF-8 text, nor UTF-16 with a byte-order mark")
    return ((n, line) for n, line in enumerate(text.splitlines(), 1) if line.strip(' \t,;"'))


def read_number(text: str, path: Path, line: int) -> float:
    try:
        value = float(text.strip().strip('"').replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise BadInputError(f"{path}, line {line}: {text!r} is not a number from zero up")
    return value


def read_rows(path: Path, required: list[str]) -> list[tuple[int, dict[str, str]]]:
    """The rows of a table, each with its line. Whatever stands above the header is a title."""
    lines = list(lines_of(path))
    for index, (_, line) in enumerate(lines):
        delimiter = max(",;\t", key=line.count)
        header = [name.strip().lower() for name in next(csv.reader([line], delimiter=delimiter))]
        if set(required) <= set(header):
            cells = ((number, next(csv.reader([text], delimiter=delimiter))) for number, text in lines[index + 1 :])
            return [(number, dict(zip(header, map(str.strip, row), strict=False))) for number, row in cells]
    raise BadInputError(f"{path}: needs a header with the columns {', '.join(required)}")


def read_notes(path: Path) -> Array:
    """Notes in order of onset. Velocity is optional, and has no trust where it is missing.

    `release`, also optional, is when the key was let go, if the pedal held the note until `offset`.
    """
    notes = []
    for number, row in read_rows(path, ["onset", "offset", "pitch"]):
        onset, offset, pitch = (read_number(row.get(c, ""), path, number) for c in ("onset", "offset", "pitch"))
        if offset < onset:
            raise BadInputError(f"{path}, line {number}: the note ends before it starts")
        if not LOWEST_PITCH <= round(pitch) <= HIGHEST_PITCH:
            raise BadInputError(f"{path}, line {number}: pitch {pitch:g} is not a MIDI number from 21 to 108")
        velocity = trust = 0.0
        if row.get("velocity"):
            velocity = min(read_number(row["velocity"], path, number), 127)
            trust = 1.0 if row.get("family", row.get("part", "piano")) == "piano" else _OTHER_FAMILY_TRUST
        release = read_number(row["release"], path, number) if row.get("release") else offset
        notes.append((onset, offset, round(pitch), velocity, trust, min(release, offset)))
    return np.array(sorted(notes), float).reshape(-1, 6)


def read_onsets(path: Path) -> Array:
    """The time at the start of each line, in order."""
    return np.sort([read_number(re.split(r"[\s;]", line.strip())[0], path, n) for n, line in lines_of(path)])


def read_pedal(path: Path) -> Array:
    """When the sustain pedal went down and up, from a line for each press."""
    presses = []
    for number, line in lines_of(path):
        down, up, *_ = *re.split(r"[\s;]+", line.strip()), ""
        presses.append((read_number(down, path, number), read_number(up, path, number)))
    return np.array(presses, float).reshape(-1, 2)


def read_scenes(path: Path) -> list[tuple[str, float, float]]:
    """(kind, start, end) for each scene of a synthesised take."""
    stored = json.loads(path.read_text(encoding="utf-8"))
    require_version(stored.get("format"), SCENES_FORMAT, path)
    return [(scene["kind"], scene["start"], scene["end"]) for scene in stored["scenes"]]
