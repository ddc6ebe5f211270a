"""Reads compressed MusicXML into arrays of notes, as material for the synthesiser's players."""

import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from neume_training.common import Array, BadInputError, Random, pick
from neume_training.material.pianists import read_performances
from neume_training.material.sources import REPOSITORIES

COLLECTIONS = {"lieder": 500, "quartets": 40}
"""How many scores of each collection are read, evenly spaced through it."""
PIANISTS = "pianists"
"""Performances, whose times are in seconds, and whose last column is velocity."""
START, LENGTH, PITCH, PART = range(4)
"""Columns of a score. Times are in quarter notes."""


def _part_notes(part: ElementTree.Element, index: int) -> list[list[float]]:
    notes: list[list[float]] = []
    tied: dict[int, list[float]] = {}
    now = start = 0.0
    divisions = 1.0
    for element in (child for measure in part for child in measure):
        length = float(element.findtext("duration") or 0) / divisions
        if element.tag == "attributes":
            divisions = float(element.findtext("divisions") or divisions)
        elif element.tag in ("backup", "forward"):
            now += length if element.tag == "forward" else -length
        elif element.tag == "note" and length:
            if element.find("chord") is None:
                start, now = now, now + length
            if (written := element.find("pitch")) is None:
                continue
            pitch = "C D EF G A B".index(written.findtext("step", "C"))
            pitch += round(float(written.findtext("alter") or 0))
            pitch += 12 * (int(written.findtext("octave", "4")) + 1)
            if pitch in tied and any(tie.get("type") == "stop" for tie in element.iter("tie")):
                tied[pitch][LENGTH] += length
            else:
                tied[pitch] = [start, length, pitch, index]
                notes.append(tied[pitch])
    return notes


def parse(musicxml: bytes) -> Array:
    """Notes in order of their start, with ties joined, grace notes dropped and repeats ignored."""
    parts = ElementTree.fromstring(musicxml).findall("part")
    rows = sorted(note for index, part in enumerate(parts) for note in _part_notes(part, index))
    return np.array(rows, np.float32).reshape(-1, 4)


def prepare_scores(material: Path, bank: Path) -> None:
    if not (target := bank / f"{PIANISTS}.npz").exists():
        np.savez(target, *read_performances(material / REPOSITORIES[PIANISTS].folder))
    for collection, count in COLLECTIONS.items():
        if (target := bank / f"{collection}.npz").exists():
            continue
        folder = material / REPOSITORIES[collection].folder
        paths = sorted(folder.rglob("*.mxl"))
        if not paths:
            raise BadInputError(f"{folder}: no .mxl scores; see docs/training.md")
        scores = []
        for path in paths[:: max(1, len(paths) // count)]:
            with zipfile.ZipFile(path) as archive:
                name = next(n for n in archive.namelist() if n.endswith("xml") and "/" not in n)
                scores.append(parse(archive.read(name)))
        np.savez(target, *(score for score in scores if len(score) > 100))


class Repertoire:
    """The scores of one split: every tenth is held out."""

    def __init__(self, bank: Path, held_out: bool = False) -> None:
        self._scores: dict[str, list[Array]] = {}
        for collection in (*COLLECTIONS, PIANISTS):
            with np.load(bank / f"{collection}.npz") as stored:
                names = [n for i, n in enumerate(stored.files) if (i % 10 == 0) == held_out]
                self._scores[collection] = [stored[name] for name in names]

    def excerpt(self, random: Random, collection: str, quarters: float) -> Array:
        """A passage that starts on a note, at time zero."""
        score = pick(random, self._scores[collection])
        start = score[int(random.integers(len(score) * 9 // 10)), START]
        passage: Array = score[(score[:, START] >= start) & (score[:, START] < start + quarters)]
        passage[:, START] -= start
        return passage
