"""Reads the music with a piano in Polish Music Heritage in Open Access, which are Humdrum **kern files."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from neume_training.rhythm import humdrum
from neume_training.rhythm.metre import beats_in
from neume_training.rhythm.pieces import BEATS, LENGTH, TEMPO, UNIT, Piece

_KEYBOARD = re.compile(r"^!!!AIN:.*\b(piano|forte|cemba)\b", re.MULTILINE)
_LEFT_OUT = re.compile(r"^!!!(COM: Chopin|CDT:.*19[5-9]\d)", re.MULTILINE)
"""Chopin comes from another source, and later composers may be in copyright."""
_BEAT_SECONDS = {
    **{"presto": 0.36, "vivace": 0.42, "vivo": 0.42, "allegro": 0.48, "allegretto": 0.58, "moderato": 0.64},
    **{"andantino": 0.75, "andante": 0.88, "larghetto": 1.05, "lento": 1.1, "adagio": 1.25, "largo": 1.35},
    **{"walc": 0.33, "valse": 0.33, "mazur": 0.4, "polonez": 0.65, "polonaise": 0.65},
}
"""A usual quarter note, for the first of these words in a score's titles and directions."""
_WORD = re.compile(rf"(?:!OTL|!OMD|!LO:TX).*?\b({'|'.join(_BEAT_SECONDS)})", re.IGNORECASE)
_FEWEST_BARS = 8
_LEAST_WHOLE_BARS = 0.85
"""The editions keep their sources' slips, and a score with many bars that do not add up teaches nothing."""


def _with_tempo(piece: Piece, text: str) -> Piece:
    word = _WORD.search(text)
    if word and not piece.bars[:, TEMPO].any():
        beats, unit = piece.bars[0, [BEATS, UNIT]]
        quarters = 4 * beats / unit / beats_in(int(beats))
        piece.bars[:, TEMPO] = 60 * quarters / (_BEAT_SECONDS[word[1].lower()] * quarters**0.55)
    return piece


def parse(text: str) -> Piece | None:
    """None for a score that is left out, or cannot be followed."""
    if not _KEYBOARD.search(text) or _LEFT_OUT.search(text) or not re.search(r"\*M\d", text):
        return None
    try:
        piece = humdrum.parse(text)
    except ValueError:
        return None
    whole = np.isclose(piece.bars[:, LENGTH], 4 * piece.bars[:, BEATS] / piece.bars[:, UNIT])
    if len(piece.notes) < len(whole) or len(whole) < _FEWEST_BARS or whole.mean() < _LEAST_WHOLE_BARS:
        return None
    return _with_tempo(piece, text)


def read(root: Path) -> Iterator[list[Piece]]:
    """The pieces of each print or manuscript."""
    works: dict[str, list[Piece]] = {}
    for path in sorted(root.glob("*/kern/*.krn")):
        if piece := parse(path.read_text(encoding="utf-8", errors="replace")):
            works.setdefault("--".join(path.stem.split("_")[0].split("--")[:2]), []).append(piece)
    yield from works.values()
