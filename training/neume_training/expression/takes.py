"""Records the scenes of one player end to end, with their notes and segments."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import soundfile

from neume_training.common import RATE, Random, gain
from neume_training.material.bank import Bank
from neume_training.synth.events import SCENE_SECONDS, Note, Part
from neume_training.synth.takes import write_notes

SCENES_A_TAKE = 15


def record_takes(play: Callable[[Random, Bank], Part], bank: Bank, out: Path, hours: float, seed: int) -> None:
    """Writes the takes that `out` still lacks. Each depends only on the seed and its number."""
    out.mkdir(parents=True, exist_ok=True)
    for take in range(max(1, round(hours * 3600 / (SCENES_A_TAKE * SCENE_SECONDS)))):
        stem = out / f"take-{seed}-{take:04d}"
        if stem.with_suffix(".wav").exists():
            continue
        audio, segments = [], []
        notes: list[Note] = []
        for index in range(SCENES_A_TAKE):
            random, start = np.random.default_rng([seed, take, index]), index * SCENE_SECONDS
            part = play(random, bank)
            audio.append(part.audio * (0.8 * gain(-abs(random.normal(0, 3))) / np.abs(part.audio).max()))
            notes += [replace(n, onset=n.onset + start, offset=n.offset + start) for n in part.notes]
            segments += [(start + begin, start + end, "breath", "") for begin, end in part.breaths]
        segments += [(n.onset, n.offset, n.ornament or "note", str(n.pitch)) for n in notes]
        rows = "".join(f"{onset:.4f},{offset:.4f},{kind},{pitch}\n" for onset, offset, kind, pitch in sorted(segments))
        stem.with_suffix(".segments.csv").write_text("onset,offset,type,pitch\n" + rows, encoding="utf-8")
        write_notes(stem.with_suffix(".notes.csv"), notes)
        soundfile.write(stem.with_suffix(".part"), np.concatenate(audio), RATE, "PCM_16", format="WAV")
        stem.with_suffix(".part").replace(stem.with_suffix(".wav"))
