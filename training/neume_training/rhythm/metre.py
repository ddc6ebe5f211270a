"""The beats of a written piece, and the levels of its metre above and below them."""

import numpy as np

from neume_training.common import Array
from neume_training.rhythm.pieces import BEATS, LENGTH, START, TEMPO, UNIT, Piece

METRES = ((2, 4), (3, 4), (4, 4), (2, 2), (3, 8), (6, 8), (9, 8), (12, 8), (3, 2), (5, 4), (5, 8), (7, 8))
"""In the order of BarProbabilities.METRES in the score service."""
COMPOUND = tuple(METRES.index((beats, 8)) for beats in (6, 9, 12))
_ALIKE = {(2, 8): 0, (4, 8): 2, (4, 2): 2, (6, 4): 5, (6, 16): 5, (9, 4): 6, (9, 16): 6, (12, 16): 7, (7, 4): 11}
STEPS_PER_BEAT = 24
SHORTEST_BEAT_SECONDS, LONGEST_BEAT_SECONDS = 0.18, 2.88
_EPSILON = 1e-3


def beats_in(beats: int) -> int:
    """How many beats are counted in a bar whose time signature has this upper number."""
    return beats // 3 if beats > 3 and beats % 3 == 0 else beats


def beats_of(piece: Piece) -> Array:
    """Rows of position in quarters, place in the bar from 0, metre (or -1), beats a bar, tempo, bar."""
    rows = []
    carried, number = 0.0, 0
    for index, bar in enumerate(piece.bars):
        signature = (int(bar[BEATS]), int(bar[UNIT]))
        count = beats_in(signature[0])
        full = 4 * signature[0] / signature[1]
        metre = METRES.index(signature) if signature in METRES else _ALIKE.get(signature, -1)
        is_upbeat = bar[LENGTH] < full and (index == 0 or abs(carried + bar[LENGTH] - full) < _EPSILON)
        skipped = full - bar[LENGTH] if is_upbeat else 0
        carried = 0 if is_upbeat else bar[LENGTH]
        number += not is_upbeat
        beat = full / count
        for place in range(int(np.ceil((skipped + bar[LENGTH]) / beat - _EPSILON))):
            if index == 0 or place * beat > skipped - _EPSILON:
                position = bar[START] + place * beat - skipped
                rows.append([position, place % count, metre, count, bar[TEMPO] / beat, number - 1])
    return np.array(rows)


def spans(beats: Array, positions: Array) -> Array:
    """For each position, the length in beats of the longest unit that begins there, up to four bars.

    Players stress and delay a note by how long a stretch of music it opens, and nothing in their playing
    says which level the composer wrote as the beat. A simulated player who marked the written beat alone
    would teach the networks to count the quickest level that is stressed.
    """
    _, place, metre, count, _, bar = beats[(positions + _EPSILON).astype(int).clip(0, len(beats) - 1)].T
    compound = np.isin(metre, COMPOUND)
    lengths = np.full(len(positions), 1 / 16)
    for simple, dotted in ((8, 12), (6, 9), (4, 6), (3, 6), (2, 3), (1, 1)):
        parts = np.where(compound, dotted, simple)
        begins = np.abs(positions * parts - (positions * parts).round()) < _EPSILON * parts
        lengths = np.where(begins, 1 / parts, lengths)
    on_beat = lengths == 1
    lengths[on_beat & (count == 4) & (place == 2)] = 2
    return np.where(on_beat & (place == 0), count * (1 + (bar % 2 == 0) + 2 * (bar % 4 == 0)), lengths)
