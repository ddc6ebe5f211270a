"""Made-up four-part chorales on a dry piano: a set small and plain enough to prove a model in a minute."""

from pathlib import Path

import numpy as np
import soundfile

from neume_training.common import RATE
from neume_training.material.bank import Bank
from neume_training.synth.composer import chorale
from neume_training.synth.events import playable
from neume_training.synth.keyboards import play_keys
from neume_training.synth.struck import Sampled
from neume_training.synth.takes import write_notes

_VOICES = [(40, 60), (48, 67), (55, 74), (60, 81)]


def write_chorales(bank_folder: Path, out: Path, count: int, seed: int, held_out: bool) -> None:
    """Writes eight seconds of audio and its notes for each."""
    bank = Bank(bank_folder, held_out)
    out.mkdir(parents=True, exist_ok=True)
    for index in range(count):
        random = np.random.default_rng([seed, int(held_out), index])
        piano = Sampled(random, bank.choose(random, "piano"), 0.0, vary=False)
        notes = [note for voice in chorale(random, _VOICES) for note in voice]
        for note in notes:
            note.slurred = False
        part = play_keys(random, piano, playable(notes, piano.low, piano.high))
        stem = out / f"chorale-{seed}-{index:05d}"
        write_notes(stem.with_suffix(".notes.csv"), part.notes)
        soundfile.write(stem.with_suffix(".wav"), part.audio * (0.7 / np.abs(part.audio).max()), RATE, "PCM_16")
