"""Stores examples end to end in one table for each network, and draws batches from it."""

from pathlib import Path

import numpy as np

from neume_training.common import Array, BadInputError, Random, log_uniform
from neume_training.rhythm import examples, keyboard
from neume_training.rhythm.examples import Example
from neume_training.rhythm.pipe import java_program
from neume_training.rhythm.repertoire import Repertoire

LEARNT, HELD_OUT = SPLITS = "learnt", "held-out"


def _save(found: list[Example], path: Path) -> None:
    starts = np.cumsum([0, *(len(labels) for _, labels in found[:-1])])
    cues, labels = (np.concatenate(part) for part in zip(*found, strict=True))
    np.savez(path, cues=cues, labels=labels, starts=starts)


def _small(example: Example) -> Example:
    return example[0].astype(np.float16), example[1].astype(np.float16)


def write_rhythm(repertoire: Repertoire, random: Random, takes: int, class_path: str, folder: Path) -> None:
    attacks: list[Example] = []
    bars: list[Example] = []
    with java_program(class_path, "rhythm.RhythmCueExport") as pipe:
        for _ in range(takes):
            _, take = repertoire.take(random, round(log_uniform(random, 120, 460)))
            own, pulses = examples.rhythm_examples(random, take, pipe)
            attacks.append(_small(own))
            bars += map(_small, pulses)
    _save(attacks, folder / "attacks.npz")
    _save(bars, folder / "bars.npz")


def write_hands(repertoire: Repertoire, random: Random, takes: int, class_path: str, folder: Path) -> None:
    hands: list[Example] = []
    lengths: list[Example] = []
    with (
        java_program(class_path, "voicing.HandCueExport") as for_hands,
        java_program(class_path, "voicing.LengthCueExport") as for_lengths,
    ):
        for _ in range(takes):
            take = repertoire.two_staff_take(random, 150)
            hands.append(_small(keyboard.hand_example(take, for_hands)))
            lengths += map(_small, keyboard.length_examples(take, for_lengths))
    _save(hands, folder / "hands.npz")
    _save(lengths, folder / "lengths.npz")


class Table:
    """A window may run on from one example into the next, whose first row says that it is first."""

    def __init__(self, path: Path) -> None:
        if not path.exists():
            raise BadInputError(f"{path} is missing; the step `examples` writes it")
        with np.load(path) as stored:
            self.cues, self._labels, self._starts = stored["cues"], stored["labels"], stored["starts"]

    def batch(self, random: Random, windows: int, rows: int) -> Example:
        """By row and then by window. One window in four begins where an example does."""
        rows = min(rows, len(self.cues))
        last = len(self.cues) - rows
        firsts: Array = random.integers(last + 1, size=windows)
        firsts[::4] = np.minimum(random.choice(self._starts, len(firsts[::4])), last)
        indices = firsts + np.arange(rows)[:, None]
        return self.cues[indices], self._labels[indices]
