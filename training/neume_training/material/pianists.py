"""What the pianists of the HANNDs set played (Hadjakos, Waloschek and Leemhuis, 2019), with their pedalling."""

from pathlib import Path

import mido
import numpy as np

from neume_training.common import Array, BadInputError

PEDAL = 0
"""The pitch of a row that is a press of the sustain pedal."""
_SUSTAIN, _DOWN = 64, 64
_WORKS = (
    "BachCPE", "BachJS-Frz", "BachJS-PraeludiumCMoll", "Beethoven-3Klavierkonzert", "Beethoven-5Klavierkonzert",
    "Beethoven-FuerElise", "Benda", "Brahms", "Chopin-Nocturne", "Chopin-Valse", "Clementi", "Debussy", "Faure",
    "Humml", "Joplin", "Kuhlau", "Liszt-Sposalizio", "Liszt-Vallee", "LisztSchubert", "Liszt_Sonetto", "Mayer",
    "Mozart-Klavierkonzert", "Mozart-Thema", "Ravel", "Respighi", "Satie", "Scarlatti", "Schubert-Rastlose",
    "Schubert-Serenade", "Schubert_Valse", "Schubert_Walzer", "Schumann-Abegg", "Schumann-Fantasie",
    "Schumann_Novelette", "Schytte", "Skrjabin", "Voricek",
)  # fmt: skip
"""Music that is out of copyright, and from no set of pieces that evaluation draws on."""


def _performance(path: Path) -> Array:
    now, rows, pressed = 0.0, [], dict[int, tuple[float, int]]()
    for message in mido.MidiFile(path):
        now += message.time
        if message.type in ("note_on", "note_off"):
            key, force = message.note, message.velocity * (message.type == "note_on")
        elif message.is_cc(_SUSTAIN) and (message.value >= _DOWN) != (PEDAL in pressed):
            key, force = PEDAL, int(message.value >= _DOWN)
        else:
            continue
        if key in pressed:
            start, velocity = pressed.pop(key)
            rows.append((start, now - start, key, velocity))
        if force:
            pressed[key] = now, force
    return np.array(sorted(rows), np.float32)


def read_performances(folder: Path) -> list[Array]:
    """A row is a key's or the pedal's start and length in seconds, its pitch and its velocity."""
    if not (paths := sorted(path for path in folder.rglob("*.mid") if path.name.startswith(_WORKS))):
        raise BadInputError(f"{folder}: no performances; see docs/training.md")
    return [_performance(path) for path in paths]
