"""Draws passages of written and made-up music, and has them performed."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from neume_training.common import Array, Random, log_uniform, pick
from neume_training.rhythm import bands, figuration, grooves, performer, sources, takes, tunes
from neume_training.rhythm.metre import beats_of
from neume_training.rhythm.pieces import BEATS, HARMONY, LENGTH, MARKS, MORDENT, STAFF, START, SUNG, TRILL, UNIT, Piece
from neume_training.rhythm.takes import Manner, Take

_MADE_UP: dict[str, Callable[[Random], Piece]] = {
    "groove": grooves.groove,
    "study": grooves.study,
    "hymn": grooves.hymn,
    "dance": grooves.dance,
    "tune": tunes.tune,
    "scale": tunes.scale,
    "random-line": tunes.random_line,
}
STYLES = {
    "baroque": (17, 0.25, 1.0, 0.05),
    "piano": (6, 0.45, 1.8, 0.05),
    "chopin": (6, 0.8, 2.3, 0.03),
    "heritage": (14, 0.5, 2.0, 0.05),
    "lieder": (13, 0.45, 2.0, 0.05),
    "quartets": (20, 0.5, 1.7, 0.05),
    "plain": (3, 0.15, 0.9, 0.2),
    "lead-sheets": (4, 0.1, 0.9, 0.5),
    "band": (10, 0.03, 0.25, 0.6),
    "drummers": (1.5, 0.03, 0.2, 0.7),
    "groove": (7, 0.1, 0.4, 0.7),
    "study": (3, 0.2, 1.4, 0.1),
    "hymn": (4.5, 0.2, 1.1, 0.1),
    "dance": (1, 0.3, 1.6, 0.2),
    "tune": (14, 0.1, 0.8, 0.6),
    "scale": (1.5, 0.1, 0.6, 0.7),
    "random-line": (1, 0.05, 0.3, 0.9),
}
"""How often each is drawn, its least and greatest rubato, and how often it keeps to a click."""
_KEYBOARD = ("baroque", "piano", "chopin", "heritage", "lieder", "quartets", "study", "dance")
_SHORTENED = {(4, 4): [(7, 8), (3, 4)], (3, 4): [(5, 8), (2, 4)], (6, 8): [(5, 8)], (3, 2): [(5, 4)], (6, 4): [(5, 4)]}
"""Cutting the end off each bar turns real music into odd metres and changes of metre."""
_FEWEST_ATTACKS = 5
_FIGURED_SHARE = 0.35
"""Of the keyboard passages with fewer than `_BUSY_BEAT` attacks to the beat."""
_BUSY_BEAT = 2.8
_PLAIN_SHARE = 0.55
"""Of the others that are as plain, so many are kept."""
HAND_COLLECTIONS = ("baroque", "piano", "chopin", "heritage", "lieder")
_Passage = tuple[Array, Array]
"""Written notes, and the beats that hold them."""


class Repertoire:
    """The pieces of one split. Every tenth work of each collection is held out."""

    def __init__(self, works: dict[str, list[list[Piece]]], held_out: bool) -> None:
        self._pieces = {
            name: [piece for i, work in enumerate(found) if (i % 10 == 0) == held_out for piece in work]
            for name, found in works.items()
        }
        self._edges = {
            name: np.cumsum([len(piece.notes) ** 0.45 for piece in own]) for name, own in self._pieces.items()
        }
        self._beats: dict[int, Array] = {}

    @classmethod
    def load(cls, material: Path, work: Path, held_out: bool) -> "Repertoire":
        return cls({name: sources.works(name, material, work) for name in sources.COLLECTIONS}, held_out)

    def take(self, random: Random, attacks: int) -> tuple[str, Take]:
        """A style, and a performance in it of about so many attacks at most."""
        style = pick(random, list(STYLES), [mix[0] for mix in STYLES.values()])
        while True:
            piece = self._arranged(random, style)
            if style in _KEYBOARD and random.random() < 0.09:
                piece = _shortened(random, piece)
            passage = _passage(random, piece.notes, self._beats_of(piece), attacks)
            if passage and style in _KEYBOARD:
                passage = _for_keyboard(random, *passage, attacks)
            if passage and (take := _performed(random, *passage, style)):
                return style, take

    def two_staff_take(self, random: Random, attacks: int) -> Take:
        """Keyboard music or a hymn, with staff 0 above and staff 1 below. An ornament is one note."""
        while True:
            style = pick(random, [*HAND_COLLECTIONS, "hymn", "tune"], [25, 15, 15, 25, 18, 2, 3])
            piece = _MADE_UP[style](random) if style in _MADE_UP else self._draw(random, style)
            notes = piece.notes[piece.notes[:, MARKS].astype(int) & SUNG == 0]
            notes[:, MARKS] = notes[:, MARKS].astype(int) & ~(TRILL | MORDENT)
            staves, notes[:, STAFF] = np.unique(notes[:, STAFF], return_inverse=True)
            passage = _passage(random, notes, self._beats_of(piece), attacks) if len(staves) == 2 else None
            if passage and (take := _performed(random, *passage, style)):
                return take

    def _draw(self, random: Random, name: str) -> Piece:
        """Long pieces are drawn more often, but not in proportion."""
        edges = self._edges[name]
        piece = self._pieces[name][int(np.searchsorted(edges, random.random() * edges[-1]))]
        if id(piece.bars) not in self._beats:
            self._beats[id(piece.bars)] = beats_of(piece)
        return piece

    def _beats_of(self, piece: Piece) -> Array:
        known = self._beats.get(id(piece.bars))
        return beats_of(piece) if known is None else known

    def _arranged(self, random: Random, style: str) -> Piece:
        if style in _MADE_UP:
            return _MADE_UP[style](random)
        if style == "band":
            return bands.band(random, self._draw(random, "lead-sheets"), self._draw(random, "drummers"))
        piece = self._draw(random, style)
        marks, staves = piece.notes[:, MARKS].astype(int), piece.notes[:, STAFF]
        kept = np.ones(len(marks), bool)
        if style == "lead-sheets" and random.random() < 0.4:
            return bands.accompanied(random, piece, pick(random, [0.5, 0.64]))
        if style == "lead-sheets":
            kept = pick(random, [kept, marks & HARMONY == 0], [1, 3])
        elif style == "lieder":
            kept = pick(random, [marks & SUNG == 0, marks & SUNG > 0, kept], [5, 1, 4])
        elif style == "quartets":
            kept = np.isin(staves, pick(random, [[0, 2, 4, 6], [0, 6], [0, 2, 6], [0]], [10, 3, 4, 1]))
        elif style != "drummers" and random.random() < (0.4 if style == "plain" else 0.06):
            kept = staves == staves.min()
        return Piece(piece.notes[kept], piece.bars)


def _manner(random: Random, style: str) -> Manner:
    _, least, most, click = STYLES[style]
    rubato = 0.0 if random.random() < click else log_uniform(random, least, most)
    exact = rubato == 0 and random.random() < (0.12 if style in ("band", "groove", "drummers") else 0.65)
    piano = random.random() < (0.88 if style in _KEYBOARD else 0.1 if style == "band" else 0.3)
    pedal = piano and not exact and random.random() < (0.35 if style == "baroque" else 0.85)
    heard = random.random() < (0.1 if exact else 0.25 if piano else 0.95 if style == "band" else 0.7)
    return Manner(rubato, piano, pedal, exact, heard * random.uniform(0.02, 0.4 if style == "band" else 0.2))


def _shortened(random: Random, piece: Piece) -> Piece:
    """With every bar, or those of some sections, cut short."""
    signature = tuple(np.median(piece.bars[:, [BEATS, UNIT]], axis=0).astype(int).tolist())
    notes, bars = piece.notes.copy(), piece.bars.copy()
    full = 4 * signature[0] / signature[1]
    if signature in ((3, 4), (2, 4)) and random.random() < 0.6:
        group = 6 // signature[0]
        bars, signature, full = bars[1::group], (6, 4), 6
        bars[:, [BEATS, UNIT]], bars[:, LENGTH] = signature, np.diff(bars[:, START], append=bars[-1, START] + full)
    if signature not in _SHORTENED or len(bars) < 2:
        return piece
    beats, unit = pick(random, _SHORTENED[signature])
    cut = np.abs(bars[:, LENGTH] - full) < 1e-3
    if beats < 5:
        cut &= np.cumsum(random.random(len(bars)) < 0.1) % 2 == 1
    notes = notes[notes[:, START] >= bars[0, START]]
    own = np.searchsorted(bars[:, START], notes[:, START] + 1e-6) - 1
    into = notes[:, START] - bars[own, START]
    bars[cut, LENGTH], bars[cut, BEATS], bars[cut, UNIT] = 4 * beats / unit, beats, unit
    bars[:, START] = np.cumsum(bars[:, LENGTH]) - bars[:, LENGTH]
    notes[:, START] = bars[own, START] + into
    notes[:, LENGTH] = np.where(cut[own], np.minimum(notes[:, LENGTH], bars[own, LENGTH] - into), notes[:, LENGTH])
    return Piece(notes[into < bars[own, LENGTH] - 1e-6], bars)


def _passage(random: Random, notes: Array, beats: Array, attacks: int) -> _Passage | None:
    """From the start of the piece, to its end, from a bar line or from anywhere; None if too little is left."""
    starts = np.unique(notes[:, START].round(4))
    if len(starts) < _FEWEST_ATTACKS or len(beats) < 3:
        return None
    spare = max(0, len(starts) - attacks)
    first = 0 if random.random() < (0.2 if spare else 0.85) else int(random.integers(max(spare, len(starts) // 4) + 1))
    first = spare if first and random.random() < 0.15 else first
    low = max(0, int(np.searchsorted(beats[:, 0], starts[first] + 1e-3)) - 1)
    begin = starts[first]
    if random.random() < 0.5 and (first or beats[0, 1] == 0):
        low = max(0, low - int(beats[low, 1]))
        begin = beats[low, 0]
    high = np.searchsorted(beats[:, 0], starts[min(first + attacks, len(starts)) - 1], side="right")
    beats = beats[low : high + 3]
    inside = notes[(notes[:, START] > begin - 1e-3) & (notes[:, START] < beats[-1, 0] + 1e-3)]
    if (
        len(beats) < 3
        or len(np.unique(inside[:, START].round(2))) < _FEWEST_ATTACKS
        or min(np.diff(beats[:, 0])) < 0.01
    ):
        return None
    return inside, beats


def _for_keyboard(random: Random, notes: Array, beats: Array, attacks: int) -> _Passage | None:
    """Makes the music as busy as a pianist's, by adding figures to plain passages and passing over others."""
    if len(np.unique(notes[:, START].round(3))) > _BUSY_BEAT * len(beats):
        return notes, beats
    if random.random() < _FIGURED_SHARE and np.ptp(notes[:, STAFF]) > 0:
        notes = figuration.figured(random, notes, beats)
        starts = np.unique(notes[:, START].round(3))
        beats = beats[: np.searchsorted(beats[:, 0], starts[min(attacks, len(starts)) - 1]) + 3]
        return notes[notes[:, START] < beats[-1, 0] + 1e-3], beats
    return (notes, beats) if random.random() < _PLAIN_SHARE else None


def _performed(random: Random, notes: Array, beats: Array, style: str) -> Take | None:
    take = performer.perform(random, notes, beats, _manner(random, style))
    return take if len(take.notes) >= _FEWEST_ATTACKS and np.ptp(take.notes[:, takes.ONSET]) > 1 else None
