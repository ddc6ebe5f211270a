"""Reads Humdrum **kern files, and the Chopin Institute's first editions among them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from neume_training.rhythm import pieces
from neume_training.rhythm.pieces import Piece

_LEFT_OUT = re.compile(
    r"0(04|10|20|23|25|28|31|33|35|38|39|47|52|54|57|58|60)|MEG|.*(violin|violoncello|piano|Secondo)"
)
"""Sets of works that evaluation draws on, and the single parts of chamber music."""
_MARKS = {
    "'": pieces.STACCATO,
    "`": pieces.STACCATO,
    "^": pieces.ACCENT,
    "t": pieces.TRILL,
    "T": pieces.TRILL,
    ";": pieces.FERMATA,
    ":": pieces.SPREAD,
    "q": pieces.GRACE,
    **dict.fromkeys("mMwWS$", pieces.MORDENT),
}
_DANCE_TEMPOS = {"waltz": 190, "mazurka": 144, "polonaise": 92}
_LENGTH, _PITCH = re.compile(r"(\d+)(?:%(\d+))?(\.*)"), re.compile(r"([a-gA-G])\1*")
_EPSILON = 1e-6


@dataclass
class _Spine:
    is_notes: bool
    staff: int = 0
    busy_until: float = 0.0


def _quarters(token: str) -> float:
    found = _LENGTH.search(token)
    if not found or "q" in token:
        return 0.0
    plain = 4 * int(found[2] or 1) / int(found[1]) if int(found[1]) else 4.0 * 2 ** len(found[1])
    return float(plain * (2 - 0.5 ** len(found[3])))


class _Reader:
    def __init__(self, tempo: float) -> None:
        self.notes: list[list[float]] = []
        self.bars: list[list[float]] = [[0, 0, 4, 4, 0, tempo]]
        self.now = 0.0
        self._spines: list[_Spine] = []
        self._tied: dict[int, list[float]] = {}

    def read(self, line: str) -> None:
        tokens = line.split("\t")
        if line.startswith("**"):
            self._spines = [_Spine(token == "**kern") for token in tokens]
        elif line.startswith("*"):
            self._interpret(tokens)
        elif line.startswith("="):
            if self.now > self.bars[-1][pieces.START] + _EPSILON:
                self.bars.append([self.now, *self.bars[-1][1:]])
        elif line and not line.startswith("!"):
            self._sound(tokens)

    def _interpret(self, tokens: list[str]) -> None:
        spines = []
        for index, (spine, token) in enumerate(zip(self._spines, tokens, strict=True)):
            if found := re.fullmatch(r"\*M(\d+)/(\d+)", token):
                self.bars[-1][pieces.BEATS : pieces.KEY] = int(found[1]), int(found[2])
            elif found := re.fullmatch(r"\*MM([\d.]+)", token):
                self.bars[-1][pieces.TEMPO] = float(found[1])
            elif found := re.match(r"\*staff(\d)", token):
                spine.staff = int(found[1]) - 1
            if token != "*-" and not (token == "*v" and index and tokens[index - 1] == "*v"):
                spines.append(spine)
            if token == "*^":
                spines.append(_Spine(spine.is_notes, spine.staff, spine.busy_until))
        self._spines = spines

    def _sound(self, tokens: list[str]) -> None:
        takes_time = False
        for spine, token in zip(self._spines, tokens, strict=True):
            if spine.is_notes and token != ".":
                length = _quarters(token)
                spine.busy_until, takes_time = self.now + length, takes_time or length > 0
                for head in token.split(" "):
                    self._note(head, _quarters(head) or length, spine.staff)
        if takes_time:
            self.now = min(s.busy_until for s in self._spines if s.busy_until > self.now + _EPSILON)

    def _note(self, head: str, length: float, staff: int) -> None:
        found = _PITCH.search(head)
        if not found or "r" in head:
            return
        octave = 4 + len(found[0]) if found[1].islower() else 5 - len(found[0])
        pitch = 12 * octave + "C D EF G A B".index(found[1].upper()) + head.count("#") - head.count("-")
        if ("]" in head or "_" in head) and pitch in self._tied:
            self._tied[pitch][pieces.LENGTH] += length
            return
        marks = sum({_MARKS.get(sign, 0) for sign in head})
        self._tied[pitch] = [self.now, length, pitch, staff, marks, 0, 0]
        self.notes.append(self._tied[pitch])


def parse(text: str) -> Piece:
    genre = re.search(r"^!!!(?:AGN|rism-genre): *(\w+)", text, re.MULTILINE)
    reader = _Reader(_DANCE_TEMPOS.get(genre[1].lower(), 0) if genre else 0)
    for line in text.splitlines():
        reader.read(line)
    bars = np.array(reader.bars, float)
    bars[:, pieces.LENGTH] = np.diff(bars[:, pieces.START], append=reader.now)
    return Piece(np.array(reader.notes, float), bars[bars[:, pieces.LENGTH] > _EPSILON])


def read(root: Path) -> Iterator[list[Piece]]:
    """The pieces of each opus, from one edition of each piece."""
    works: dict[str, dict[str, Path]] = {}
    for path in sorted((root / "kern").glob("*.krn")):
        if not _LEFT_OUT.match(path.stem):
            number = re.search(r"-(0\d\d)", path.stem)
            works.setdefault(path.stem[:3], {}).setdefault(number[1] if number else "001", path)
    for opus in works.values():
        yield [parse(path.read_text(encoding="utf-8")) for path in opus.values()]
