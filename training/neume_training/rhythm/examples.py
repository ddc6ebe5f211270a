"""Draws performed passages, has the score service describe them, and labels each attack."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np

from neume_training.common import RATE, Array, Random, log_uniform, pick
from neume_training.rhythm import grooves, performer
from neume_training.rhythm.performer import Take
from neume_training.rhythm.pieces import MARKS, STAFF, START, SUNG, Piece, read_collection

PHASES, PERIODS = 13, 24
SHORTEST_PERIOD_SECONDS, PERIODS_PER_OCTAVE = 0.2, 6
PHASE, BAR_PHASE, PERIOD, METRE, PAUSE = range(5)
"""Columns of the labels. Phase 0 is on the beat; 1 to 12 are twelfths of the way to the next."""
_PAUSE_RATIO = 1.4
"""A beat this much longer than its neighbours holds a pause."""
_MADE_UP = {"groove": grooves.groove, "study": grooves.study, "hymn": grooves.hymn, "dance": grooves.dance}
_FOLDERS = {"lieder": "OpenScore+Lieder", "quartets": "OpenScore+StringQuartets"}


class Repertoire:
    """The pieces of one split: every tenth file is held out."""

    def __init__(self, material: Path, work: Path, held_out: bool) -> None:
        self.pieces: dict[str, list[tuple[Piece, Array]]] = {}
        for name, folder in _FOLDERS.items():
            files = read_collection(material / folder, work / f"{name}-1.npz")
            own = [p for i, file in enumerate(files) if (i % 10 == 0) == held_out for p in file]
            self.pieces[name] = [(piece, performer.beats_of(piece)) for piece in own]

    def take(self, random: Random, attacks: int) -> Take | None:
        """A performance of about so many attacks, or None if the piece drawn is too short."""
        style = pick(random, ["lieder", "quartets", *_MADE_UP], [36, 35, 10, 8, 5, 6])
        rubato = 0.0 if random.random() < 0.07 else log_uniform(random, 0.35, 1.9)
        piano = random.random() < 0.8
        if style in self.pieces:
            piece, beats = pick(random, self.pieces[style])
            return _passage(random, _parts(random, piece.notes, style), beats, attacks, rubato, piano)
        piece = _MADE_UP[style](random)
        if style == "groove":
            rubato = pick(random, [0.0, 0.0, log_uniform(random, 0.1, 0.4)])
        rubato *= 0.6 if style == "hymn" else 1
        piano = piano and style in ("study", "dance")
        return _passage(random, piece.notes, performer.beats_of(piece), attacks, rubato, piano)

    def two_staff_take(self, random: Random, attacks: int) -> Take | None:
        """The piano part of a song, or a hymn, with staff 0 above and staff 1 below."""
        if random.random() < 0.03:
            piece = grooves.hymn(random)
            return _passage(random, piece.notes, performer.beats_of(piece), attacks, 0.6, False)
        piece, beats = pick(random, self.pieces["lieder"])
        notes = piece.notes[piece.notes[:, MARKS].astype(int) & SUNG == 0]
        staves, notes[:, STAFF] = np.unique(notes[:, STAFF], return_inverse=True)
        return _passage(random, notes, beats, attacks, 1, True) if len(staves) == 2 else None


def _passage(random: Random, notes: Array, beats: Array, attacks: int, rubato: float, piano: bool) -> Take | None:
    starts = np.unique(notes[:, START])
    if len(starts) < attacks:
        return None
    first = int(np.clip(random.integers(-20, len(starts) - attacks + 20), 0, len(starts) - attacks))
    low, high = np.searchsorted(beats[:, 0], starts[[first, first + attacks - 1]], side="right")
    beats = beats[max(0, low - 1) : high + 2]
    if len(beats) < 8:
        return None
    inside = (notes[:, START] >= starts[first]) & (notes[:, START] < beats[-1, 0])
    return performer.perform(random, notes[inside], beats, rubato, piano)


def _parts(random: Random, notes: Array, style: str) -> Array:
    if style == "lieder":
        sung = notes[:, MARKS].astype(int) & SUNG > 0
        return np.asarray(notes[pick(random, [~sung, sung, sung | ~sung], [5, 1, 4])])
    staves = pick(random, [[0, 2, 4, 6], [0, 6], [0, 2, 6], [0]], [12, 2, 3, 1])
    return notes[np.isin(notes[:, STAFF], staves)]


class CueProgram:
    """The score service's CueExport, whose documentation gives the protocol."""

    def __init__(self, requests: IO[bytes], answers: IO[bytes]) -> None:
        self._requests, self._answers = requests, answers

    def describe(self, take: Take, beat_seconds: float, metre: int) -> Array:
        """Rows of two numbers that tell what the row is about, and then its cues."""
        head = [len(take.notes), len(take.pedals), beat_seconds * RATE, metre]
        notes = take.notes[:, :4] * [RATE, RATE, 1, 1]
        request = np.concatenate([head, notes.ravel(), take.pedals.ravel() * RATE])
        self._requests.write(request.round().astype(">i4").tobytes())
        self._requests.flush()
        rows, columns = (int(n) for n in np.frombuffer(self._answers.read(8), ">i4"))
        return np.frombuffer(self._answers.read(4 * rows * columns), "<f4").reshape(rows, columns)


@contextmanager
def cue_program(class_path: str, task: str) -> Iterator[CueProgram]:
    main = "dev.neume.score.layout.CueExport"
    command = ["java", "-XX:+UseSerialGC", "-Xmx256m", "-cp", class_path, main, task]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdin
        assert process.stdout
        yield CueProgram(process.stdin, process.stdout)
        process.stdin.write(bytes(4))


def labels(take: Take, note_counts: Array, times: Array) -> Array:
    firsts = np.cumsum(note_counts).astype(int) - note_counts.astype(int)
    place = np.interp(times, take.beats[:, 0], range(len(take.beats)))
    on_beat = np.add.reduceat(take.notes[:, performer.ON_BEAT], firsts) > 0
    # Of the attacks into which a ragged chord falls, only the nearest is the beat.
    miss = np.where(on_beat, np.abs(place - place.round()), np.inf)
    nearest = np.full(len(take.beats), np.inf)
    np.minimum.at(nearest, place.round().astype(int), miss)
    on_beat &= miss == nearest[place.round().astype(int)]
    place = np.where(on_beat, place.round(), place)
    beat = take.beats[place.astype(int)]
    phase = np.where(on_beat, 0, (np.round(place % 1 * 12) - 1) % 12 + 1)
    twelfths = np.round((beat[:, 1] + place % 1) / beat[:, 3] * 12)
    bar_phase = np.where(on_beat & (beat[:, 1] == 0), 0, (twelfths - 1) % 12 + 1)
    lengths = np.pad(np.diff(take.beats[:, 0]), (1, 2), mode="reflect")
    seconds = np.median([lengths[:-2], lengths[1:-1], lengths[2:]], axis=0)[place.astype(int)]
    pause = lengths[1 + place.astype(int)] > _PAUSE_RATIO * seconds
    period = (PERIODS_PER_OCTAVE * np.log2(seconds / SHORTEST_PERIOD_SECONDS)).clip(0, PERIODS - 1)
    return np.stack([phase, bar_phase, period, beat[:, 2], pause], axis=1).astype(np.float32)


def beat_example(random: Random, repertoire: Repertoire, program: CueProgram, attacks: int) -> tuple[Array, Array]:
    """Cues and labels of exactly so many attacks. Some examples are told their tempo or metre."""
    while True:
        take = repertoire.take(random, attacks * 9 // 8)
        if take is None:
            continue
        tempo = np.median(np.diff(take.beats[:, 0])) * np.exp(random.normal(0, 0.07))
        metre = int(np.median(take.beats[:, 2])) if random.random() < 0.2 else -1
        rows = program.describe(take, tempo if random.random() < 0.3 else 0, metre)
        if len(rows) >= attacks:
            return rows[:attacks, 2:], labels(take, rows[:, 0], rows[:, 1])[:attacks]


def hand_example(random: Random, repertoire: Repertoire, program: CueProgram, notes: int) -> tuple[Array, Array]:
    """Cues of exactly so many notes, and for each 1 if it is on the lower staff."""
    while True:
        take = repertoire.two_staff_take(random, notes * 5 // 8)
        if take is not None and len(take.notes) >= notes:
            rows = program.describe(take, 0, -1)[:notes]
            return rows[:, 2:], take.notes[rows[:, 0].astype(int), performer.STAFF, None]
