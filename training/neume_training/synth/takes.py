"""Writes scenes end to end as takes: audio with labels in the product's own result formats.

A take is long so that the product's estimates of level and tuning are those of a whole recording,
while each scene departs from them as a passage does.
"""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import soundfile

from neume_training.common import RATE, BadInputError, pick
from neume_training.labels import SCENES_FORMAT, merge_onsets
from neume_training.material.bank import Bank
from neume_training.material.scores import Repertoire
from neume_training.synth.events import SCENE_SECONDS, Note
from neume_training.synth.scenes import KINDS, RARE_KINDS, scene

SCENES_A_TAKE = 30


def write_notes(path: Path, notes: list[Note]) -> None:
    rows = [
        f"{n.onset:.4f},{n.offset:.4f},{n.pitch},{n.velocity:.0f},{n.style},{n.ornament},{n.slurred:d},{n.family},{n.instrument},"
        f"{n.offset - n.pedalled:.4f}\n"
        for n in sorted(notes, key=lambda n: (n.onset, n.pitch))
    ]  # fmt: skip
    header = "onset,offset,pitch,velocity,style,ornament,slurred,family,instrument,release\n"
    path.write_text(header + "".join(rows), encoding="utf-8")


def _write_take(stem: Path, seed: list[int], bank: Bank, repertoire: Repertoire, kinds: list[str]) -> None:
    audio, scenes = [], []
    notes: list[Note] = []
    hits: list[float] = []
    pedal: list[str] = []
    for index in range(SCENES_A_TAKE):
        random, start = np.random.default_rng([*seed, index]), index * SCENE_SECONDS
        kind = pick(random, kinds, [KINDS[kind][0] for kind in kinds])
        played = scene(random, bank, repertoire, kind)
        audio.append(played.audio)
        notes += [replace(n, onset=n.onset + start, offset=n.offset + start) for n in played.notes]
        hits += [hit + start for hit in played.hits]
        pedal += [f"{start + down:.4f}\t{start + up:.4f}\n" for down, up in played.pedal]
        breaths = [[round(start + a, 4), round(start + b, 4)] for a, b in played.breaths]
        scenes.append({"kind": kind, "start": start, "end": start + SCENE_SECONDS, "breaths": breaths})
    write_notes(stem.with_suffix(".notes.csv"), notes)
    stem.with_suffix(".pedal").write_text("".join(pedal), encoding="utf-8")
    onsets = merge_onsets([*hits, *(note.onset for note in notes)])
    stem.with_suffix(".onsets").write_text("".join(f"{t:.4f}\n" for t in onsets), encoding="utf-8")
    stem.with_suffix(".scenes.json").write_text(
        json.dumps({"format": SCENES_FORMAT, "scenes": scenes}), encoding="utf-8"
    )
    # The audio comes last and whole, because it marks the take as finished.
    soundfile.write(stem.with_suffix(".part"), np.concatenate(audio), RATE, "PCM_16", format="WAV")
    stem.with_suffix(".part").replace(stem.with_suffix(".wav"))


def synthesise(bank_folder: Path, out: Path, hours: float, seed: int, held_out: bool, kinds: list[str]) -> None:
    """Writes the takes that `out` still lacks. Each depends only on the seed and its number."""
    if unknown := sorted(set(kinds) - set(KINDS)):
        raise BadInputError(f"no scene kind {unknown[0]}; choose from {', '.join(KINDS)}")
    kinds = kinds or [kind for kind in KINDS if kind not in RARE_KINDS]
    bank, repertoire = Bank(bank_folder, held_out), Repertoire(bank_folder, held_out)
    out.mkdir(parents=True, exist_ok=True)
    for take in range(max(1, round(hours * 3600 / (SCENES_A_TAKE * SCENE_SECONDS)))):
        stem = out / f"take-{seed}-{take:04d}"
        if not stem.with_suffix(".wav").exists():
            _write_take(stem, [seed, int(held_out), take], bank, repertoire, kinds)
