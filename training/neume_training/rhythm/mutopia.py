"""Reads Mutopia's LilyPond sources, by having LilyPond itself print their notes."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from neume_training.common import Array
from neume_training.rhythm import pieces
from neume_training.rhythm.pieces import Piece

_LEFT_OUT = re.compile(
    r"BachJS/(BWV(8[4-8]\d|89[0-3]|971|2[5-9]\d|3\d\d)/|Nun_komm|O_Haupt)"
    r"|BeethovenLv/O(2|10|13|27|31|49|57|78|79|90|111)/|MozartWA/KV(309|331|457|545)/|HaydnFJ/HOB-XVI"
    r"|SchumannR/O1[56]/|RachmaninoffS/O23|DebussyC/L75|BrahmsJ/O118|TchaikovskyPI/O37"
    r"|(Albeniz|Chopin|Grieg|Liszt|Mendelssohn|Mussorgsky|Schubert)"
)
"""Sets of works that evaluation draws on. Chopin and Schubert's songs come from other sources."""
_FREE = re.compile(r'(license|copyright)\s*=\s*"(Public Domain|Creative Commons Attribution(-ShareAlike)? \d)')
_INSTRUMENT = re.compile(r'mutopiainstrument\s*=\s*"([^"]*)"')
_MARKS = {
    "staccato": pieces.STACCATO,
    "staccatissimo": pieces.STACCATO,
    "accent": pieces.ACCENT,
    "marcato": pieces.ACCENT,
    "trill": pieces.TRILL,
    "fermata": pieces.FERMATA,
    "arpeggio-event": pieces.SPREAD,
    **dict.fromkeys(("prall", "mordent", "prallprall", "prallmordent", "turn", "upprall"), pieces.MORDENT),
}
_FILES_A_CALL, _SECONDS_A_CALL = 20, 600
_DEFAULT_TEMPO = 60
"""What LilyPond plays when a score states no tempo."""


def _kind(name: str, instrument: str) -> str | None:
    if re.match("Harpsichord|Clavi", instrument) or (
        name.startswith(("Bach", "Handel", "Buxtehude", "Pachelbel", "Scarlatti", "Rameau"))
        and re.fullmatch("Piano.*|Organ|Violine?|Cello|Flute|Lute.*", instrument)
    ):
        return "baroque"
    if re.fullmatch("Piano(, .*)?", instrument):
        return "piano"
    if name.startswith("Traditional") and not re.search("Koto|Shamisen", instrument):
        return "plain"
    return "plain" if instrument == "Voice (SATB)" else None


def folders(root: Path, kind: str) -> list[Path]:
    """The folder of each freely licensed work of one kind: baroque, piano or plain."""
    found = set()
    for path in sorted((root / "ftp").rglob("*ly")):
        name = path.relative_to(root / "ftp").as_posix()
        if path.is_file() and not _LEFT_OUT.match(name):
            text = path.read_text(errors="replace")
            instrument = _INSTRUMENT.search(text)
            if instrument and _FREE.search(text) and _kind(name, instrument[1]) == kind:
                found.add(next((p for p in path.parents if p.name.endswith("-lys")), path.parent))
    return sorted(found)


def _from_the_top(notes: Array) -> Array:
    """Each note's staff, counted from the highest. events.ily counts them in the order of their first notes."""
    staff = np.unique(notes[:, pieces.STAFF], return_inverse=True)[1]
    heights = np.bincount(staff, notes[:, pieces.PITCH]) / np.bincount(staff)
    return np.asarray(np.argsort(np.argsort(-heights))[staff])


def parse(lines: list[list[str]]) -> Piece | None:
    """One score, from the words of the lines that events.ily printed for it."""
    bars = np.array([[w[1], 0, w[2], w[3], 0, w[4]] for w in lines if w[0] == "bar"], float)
    notes: list[list[float]] = []
    tied: dict[str, list[float]] = {}
    for _, start, length, pitch, staff, *marks in (words for words in lines if words[0] == "note"):
        note = tied.pop(pitch, None)
        if note and abs(note[pieces.START] + note[pieces.LENGTH] - float(start)) < 1e-4:
            note[pieces.LENGTH] += float(length)
        else:
            flags = sum({_MARKS.get(mark, 0) for mark in marks}) | (0 if float(length) else pieces.GRACE)
            note = [float(start), float(length), int(pitch), int(staff) - 1, flags, 0, 0]
            notes.append(note)
        if "tie-event" in marks:
            tied[pitch] = note
    if len(bars) < 2 or not notes:
        return None
    table = np.array(notes)
    table[:, pieces.STAFF] = _from_the_top(table)
    end = (table[:, pieces.START] + table[:, pieces.LENGTH]).max()
    bars = bars[bars[:, pieces.START] < end]
    bars[:, pieces.LENGTH] = np.diff(bars[:, pieces.START], append=end)
    bars[bars[:, pieces.TEMPO] == _DEFAULT_TEMPO, pieces.TEMPO] = 0
    return Piece(table, bars)


def _printed(folder: Path, files: list[Path]) -> str:
    settings = Path(__file__).with_name("events.ily")
    command = ["lilypond", "--silent", "-drelative-includes", f"-dinclude-settings={settings}", *map(str, files)]
    # LilyPond reports an error for most old sources, and still plays them.
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False, timeout=_SECONDS_A_CALL)
    return done.stdout.decode(errors="replace")


def read(root: Path, kind: str) -> Iterator[list[Piece]]:
    """The scores of each source file."""
    with tempfile.TemporaryDirectory() as scratch:
        copies = Path(scratch)
        for number, folder in enumerate(folders(root, kind)):
            shutil.copytree(folder, copies / str(number))
        sources = sorted(path for path in copies.rglob("*ly") if path.is_file())
        for path in sources:
            path.write_text(path.read_text(errors="replace"))
        played = [path for path in sources if path.suffix == ".ly" and "\\midi" in path.read_text()]
        subprocess.run(["convert-ly", "--edit", *map(str, sources)], capture_output=True, check=False)
        seen = set()
        for first in range(0, len(played), _FILES_A_CALL):
            by_file: dict[str, list[Piece]] = {}
            for score in _printed(copies, played[first : first + _FILES_A_CALL]).split("@ score ")[1:]:
                name, *lines = score.splitlines()
                piece = parse([line.split()[1:] for line in lines if line.startswith("@ ")])
                if piece and (opening := piece.notes[:60, : pieces.STAFF].tobytes()) not in seen:
                    seen.add(opening)
                    by_file.setdefault(name, []).append(piece)
            yield from by_file.values()
