"""Puts a band behind a tune: drums, a bass and chords."""

import numpy as np

from neume_training.common import Array, Random, pick
from neume_training.rhythm import grooves, pieces
from neume_training.rhythm.pieces import CYMBAL, HIHAT, KICK, LENGTH, MARKS, PITCH, SNARE, START, TEMPO, TOM, Piece

_BARS = 48


def _swung(times: Array, swing: float) -> Array:
    return np.asarray(times // 1 + np.interp(times % 1, [0, 0.5, 1], [0, swing, 1]))


def drum_machine(random: Random, beats: int, tempo: float, swing: float) -> Array:
    """The notes of a plain pattern of one or two bars, with a fill and a crash now and then."""
    division = 4 if swing == 0.5 and tempo < 135 else 2
    every = np.arange(beats, dtype=float)
    snare = every[1::2] if beats != 3 else pick(random, [every[1:], every[1:2], every[2:]])
    snare = pick(random, [snare, every[2:3], every[:0], every], [16, 1.5 * (tempo > 120), 1, 0.5])
    hat = pick(
        random,
        [np.arange(0, beats, 0.5), np.arange(0, beats, 1 / division), every, every + 0.5, every[:0], every[1::2]],
        [10, 3, 3, 2, 2, 1],
    )
    kicks = []
    for _ in range(pick(random, [1, 2])):
        free = np.flatnonzero(grooves.pattern(random, beats, division, random.uniform(0.2, 0.7), 0.3)) / division
        kicks.append(np.union1d([0], np.setdiff1d(free, snare)))
    kicks = pick(random, [kicks, [every], [every[::2] if beats == 4 else every[:1]]], [6, 2, 2])
    ride, phrase, rows = pick(random, [HIHAT, CYMBAL], [5, 1]), pick(random, [4, 8, 8, 16]), []
    for bar in range(_BARS):
        hits = [(t, KICK, 2.0) for t in kicks[bar % len(kicks)]] + [(t, SNARE, 2.0) for t in snare]
        hits += [(t, ride, 0.5 - 3 * (t % 1 > 0) * random.random()) for t in hat]
        if (bar + 1) % phrase == 0 and random.random() < 0.6:
            fill = np.arange(beats - pick(random, [1, 1, 2]), beats, 1 / division)
            hits = [hit for hit in hits if hit[0] < fill[0]] + [(t, pick(random, [SNARE, TOM]), 1.0) for t in fill]
        if bar % phrase == 0 and random.random() < 0.6:
            hits.append((0.0, CYMBAL, 2.0))
        rows += [[bar * beats + t, 0.25, drum, pieces.DRUM_STAFF, 0, loud, 0] for t, drum, loud in hits]
    notes = np.array(rows)
    notes[:, START] = _swung(notes[:, START], swing)
    notes[:, pieces.LOUDNESS] += random.normal(0, 0.6, len(notes))
    return notes


def accompanied(random: Random, sheet: Piece, swing: float) -> Piece:
    """A lead sheet whose chords are struck in a pattern over a bass."""
    is_chord = sheet.notes[:, MARKS].astype(int) & pieces.HARMONY > 0
    chords, bar = sheet.notes[is_chord], float(np.median(sheet.bars[:, LENGTH]))
    parts = [sheet.notes[~is_chord]]
    beats = round(bar)
    if beats == bar and sheet.bars[0, pieces.UNIT] <= 4:
        origin = sheet.bars[1, START] - bar
        for is_bass in (True, False):
            own = chords[(chords[:, PITCH] < 50) == is_bass]
            steps = np.flatnonzero(grooves.pattern(random, beats, 2, random.uniform(0.4, 1.3), 0.2)) / 2
            steps = pick(random, [steps, np.arange(0, bar, 1.0), np.arange(0, bar, 2.0) + (not is_bass)], [3, 1, 1])
            gaps = np.diff(steps, append=bar + steps[0])
            for step, gap in zip(steps, gaps, strict=True):
                start = origin + (own[:, START] - origin + 1e-6) // bar * bar + step
                struck = own.copy()
                struck[:, START], struck[:, LENGTH] = start, gap
                struck[:, PITCH] += 7 * (is_bass and step >= 2 and random.random() < 0.4)
                parts.append(struck[(start > own[:, START] - 1e-6) & (start < own[:, START] + own[:, LENGTH] - 1e-6)])
    else:
        parts.append(chords)
    notes = np.concatenate(parts)
    notes[:, START] = _swung(notes[:, START] - sheet.bars[1, START], swing) + sheet.bars[1, START]
    return Piece(notes[np.argsort(notes[:, START], kind="stable")], sheet.bars)


def band(random: Random, sheet: Piece, drummer: Piece) -> Piece:
    """The sheet or a made-up groove, with the drummer or a drum machine."""
    beats = pick(random, [4, 3, 5], [30, 2, 1])
    if drummer.bars[0, LENGTH] == 4 and random.random() < 0.45:
        thirds = np.mean(np.abs(drummer.notes[:, START] % 1 - 2 / 3) < 0.01)
        beats, tempo, swing, drums = 4, drummer.bars[0, TEMPO], 2 / 3 if thirds > 0.12 else 0.5, drummer.notes.copy()
    else:
        usual, spread = pick(random, [(118, 0.22), (76, 0.12)], [4, 1])
        tempo = float(np.clip(usual * np.exp(random.normal(0, spread)), 58, 200))
        swing = random.uniform(0.6, 0.68) if random.random() < 0.2 else 0.5
        drums = drum_machine(random, beats, tempo, swing)
    if np.all(sheet.bars[1:-1, LENGTH] == beats) and np.all(sheet.bars[:, pieces.BEATS] == beats):
        piece = accompanied(random, sheet, swing)
    else:
        piece = grooves.parts_of_groove(random, pick(random, ["csb", "csb", "cb", "sb"]), beats, tempo, swing)
    drums[:, START] += piece.bars[1, START] * (piece.bars[0, LENGTH] < beats)
    notes, bars = np.concatenate([piece.notes, drums]), piece.bars.copy()
    bars[:, TEMPO] = tempo
    notes = notes[notes[:, START] < min(drums[:, START].max(), bars[-1, START])]
    return Piece(notes[np.argsort(notes[:, START], kind="stable")], bars)
