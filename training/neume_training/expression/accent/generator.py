"""Turns MusicXML into snippets with known accents.

It follows the generator of the study on accented onsets, and adds what that leaves as future work:
random instruments and dynamics, staccato, tenuto and marcato. It departs in cutting at attacks and
not at bar lines, and in playing through the project's sampler and rooms and not through MuseScore.
"""

import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import soundfile

from neume_training.common import RATE, Array, BadInputError, Random, gain, log_uniform, pick, rms
from neume_training.material import scores
from neume_training.material.bank import Bank
from neume_training.material.scores import LENGTH, PART, PITCH, START
from neume_training.synth import room
from neume_training.synth.events import BLOCK, Note, Part
from neume_training.synth.struck import Sampled

FOLDS = 8
ACCENT_SHARE = 0.2
SHORTEST_SECONDS, LONGEST_SECONDS = 5.0, 20.0
DYNAMICS = {"pp": 33, "p": 45, "mp": 56, "mf": 67, "f": 78, "ff": 88}
"""Velocities, with room above the loudest for an accent."""
ACCENTED = ("accent", "marcato")
_FAMILIES = {"piano": 6, "guitar": 2, "keys": 2, "strings": 3, "reed": 2, "brass": 1.5, "flute": 1.5, "bass": 1}
_STRUCK = ("piano", "guitar", "keys")
_SNIPPETS_A_PIECE = 4
_RING_SECONDS = 0.6
_CLOSEST_SECONDS = 0.07
"""Attacks closer than this are a written-out trill or arpeggio, where onsets are a matter of opinion."""


@dataclass(frozen=True)
class Played:
    """A note with what the score would say of it."""

    note: Note
    part: int
    dynamic: str
    mark: str


def read_score(path: Path) -> Array:
    """Repeats, grace notes, tempo changes and every sign are left behind; ties are joined."""
    try:
        if path.suffix.lower() != ".mxl":
            return scores.parse(path.read_bytes())
        with zipfile.ZipFile(path) as archive:
            name = next(n for n in archive.namelist() if n.endswith("xml") and not n.startswith("META-INF"))
            return scores.parse(archive.read(name))
    except (ElementTree.ParseError, zipfile.BadZipFile, StopIteration, ValueError, ZeroDivisionError) as error:
        raise BadInputError(f"{path}: not MusicXML that can be read ({error})") from error


def cut(random: Random, score: Array) -> Array:
    """Some parts of a passage, with times in seconds at a random tempo. Empty if the draw was poor."""
    quarter = 60 / float(np.clip(random.normal(125, 20), 60, 240))
    seconds = random.uniform(SHORTEST_SECONDS, LONGEST_SECONDS) - _RING_SECONDS
    parts = random.permutation(np.unique(score[:, PART]))
    score = score[np.isin(score[:, PART], parts[: int(random.integers(1, len(parts) + 2))])].astype(float)
    score[:, START] = score[:, START].round(3) - round(score[int(random.integers(len(score))), START], 3)
    score[:, [START, LENGTH]] *= quarter
    score[:, PITCH] += random.integers(-5, 6)
    score[:, START] += (lead := random.uniform(0.05, 0.4))
    score = score[(score[:, START] >= lead - 1e-6) & (score[:, START] < seconds - 0.15)]
    score[:, LENGTH] = np.minimum(score[:, LENGTH], seconds - score[:, START])
    starts = np.unique(score[:, START])
    score = score[~np.isin(score[:, START], starts[1:][np.diff(starts) < _CLOSEST_SECONDS])]
    long_enough = len(starts) >= 8 and starts[-1] > max(SHORTEST_SECONDS, seconds - 2) - _RING_SECONDS
    return score if long_enough else score[:0]


def _marks(random: Random, shortest: Array, detached: bool) -> list[str]:
    """One for each attack. Staccato comes in runs, and tenuto is heard only among detached notes."""
    marks, short = [], False
    for seconds in shortest:
        short = random.random() < (0.7 if short else 0.05)
        if random.random() < ACCENT_SHARE:
            marks.append("marcato" if seconds > 0.18 and random.random() < 0.25 else "accent")
        elif short and 0.18 < seconds < 0.8:
            marks.append("staccato")
        else:
            marks.append("tenuto" if detached and 0.2 < seconds < 1.2 and random.random() < 0.15 else "")
    return marks


def perform(random: Random, score: Array, plain: bool) -> list[Played]:
    """Every part has the same mark at an attack. A plain performance has none, and one dynamic."""
    starts = np.unique(score[:, START])
    gate = pick(random, [random.uniform(0.72, 0.85), random.uniform(0.88, 1)], [1, 2])
    shortest = np.array([score[score[:, START] == start, LENGTH].min() for start in starts])
    marks = [""] * len(starts) if plain else _marks(random, shortest, gate < 0.86)
    dynamics = [pick(random, list(DYNAMICS)) for _ in range(2)]
    change = random.uniform(0, starts[-1]) if not plain and random.random() < 0.3 else np.inf
    uneven, spread, played = random.uniform(0, 0.04), random.uniform(0, 0.006), []
    for start, mark in zip(starts, marks, strict=True):
        dynamic = dynamics[int(start >= change)]
        force, share = {
            "": (1, gate),
            "accent": (random.uniform(1.25, 1.5), gate),
            "marcato": (random.uniform(1.45, 1.7), random.uniform(0.5, 0.67)),
            "staccato": (1, random.uniform(0.25, 0.5)),
            "tenuto": (random.uniform(1.02, 1.1), 1.02),
        }[mark]
        for row in score[score[:, START] == start]:
            onset = start + abs(random.normal(0, spread))
            velocity = min(127, DYNAMICS[dynamic] * force * random.normal(1, uneven))
            note = Note(onset, onset + max(0.05, row[LENGTH] * share), int(row[PITCH]), velocity)
            played.append(Played(note, int(row[PART]), dynamic, mark))
    return played


def render(random: Random, bank: Bank, played: list[Played]) -> Array:
    """Gives each part an instrument, and moves notes by octaves into its range."""
    seconds = min(LONGEST_SECONDS, max(SHORTEST_SECONDS, max(p.note.offset for p in played) + _RING_SECONDS))
    audio = np.zeros(int(seconds * RATE) // BLOCK * BLOCK, np.float32)
    present = {instrument.family for instrument in bank.instruments}
    for index in sorted({p.part for p in played}):
        notes = [p.note for p in played if p.part == index]
        low, high = min(n.pitch for n in notes), max(n.pitch for n in notes)
        families = [f for f in _FAMILIES if f in present and (f in _STRUCK or high - low < 34)]
        families = [f for f in families if f != "bass" or high < 65]
        family = pick(random, families, [_FAMILIES[f] for f in families])
        player = Sampled(random, bank.choose(random, family, low, high), 0.0)
        part, release = Part(np.zeros_like(audio)), log_uniform(random, 0.015, 0.09)
        for note in notes:
            while note.pitch > min(player.high, 108):
                note.pitch -= 12
            while note.pitch < max(player.low, 21):
                note.pitch += 12
            player.play(part, note, release)
        sounding = part.audio[np.abs(part.audio) >= 0.02 * np.abs(part.audio).max()]
        audio += part.audio * np.float32(gain(random.normal(0, 2)) / rms(sounding))
    audio = room.record(random, audio, 0.35)
    return np.asarray(audio * (0.7 / np.abs(audio).max()))


def _write(out: Path, name: str, played: list[Played], audio: Array) -> None:
    attacks: dict[float, str] = {}
    last = -1.0
    for each in sorted(played, key=lambda p: p.note.onset):
        if each.note.onset - last > _CLOSEST_SECONDS / 2:
            attacks[last := each.note.onset] = each.mark
    rows = [
        f"{p.note.onset:.4f},{p.note.offset:.4f},{p.note.pitch},{p.note.velocity:.0f},"
        f"{p.part + 1},{p.dynamic},{p.mark},{p.note.family},{p.note.instrument}\n"
        for p in played
    ]
    texts = {
        "onsets": [f"{time:.4f}\n" for time in attacks],
        "accents": [f"{time:.4f}\n" for time, mark in attacks.items() if mark in ACCENTED],
        "notes.csv": ["onset,offset,pitch,velocity,part,dynamic,mark,family,instrument\n", *rows],
    }
    for ending, lines in texts.items():
        (out / "annotations" / f"{name}.{ending}").write_text("".join(lines), encoding="utf-8")
    soundfile.write(out / "audio" / f"{name}.flac", audio, RATE, "PCM_16")


def generate(folder: Path, bank_folder: Path, out: Path, snippets: int, seed: int, held_out: bool, plain: bool) -> None:
    """A tenth of the pieces, by file name, is held out. All snippets of a piece share a fold."""
    found = sorted(p for p in folder.rglob("*") if p.suffix.lower() in (".mxl", ".musicxml", ".xml"))
    paths = [p for p in found if (zlib.crc32(p.name.encode()) % 10 == 0) == held_out]
    if not paths:
        raise BadInputError(f"{folder}: no {'held-out ' * held_out}.mxl, .musicxml or .xml scores")
    bank = Bank(bank_folder, held_out)
    for each in ("audio", "annotations", "splits"):
        (out / each).mkdir(parents=True, exist_ok=True)
    order = np.random.default_rng(seed).permutation(len(paths))
    folds: list[list[str]] = [[] for _ in range(FOLDS)]
    turn = written = 0
    while written < snippets:
        if turn >= len(paths) and not written:
            raise BadInputError(f"{folder}: no score has {SHORTEST_SECONDS:g} seconds of notes")
        random, place = np.random.default_rng([seed, turn]), turn % len(paths)
        score = read_score(paths[order[place]])
        for _ in range(_SNIPPETS_A_PIECE * (len(score) > 0)):
            if written < snippets and len(passage := cut(random, score)):
                name, played = f"snippet-{seed}-{written:05d}", perform(random, passage, plain)
                _write(out, name, played, render(random, bank, played))
                folds[place % FOLDS].append(name)
                written += 1
        turn += 1
    for index, names in enumerate(folds):
        (out / "splits" / f"{FOLDS}-fold_{index}.fold").write_text("".join(f"{n}\n" for n in names), encoding="utf-8")
