"""What songs are made from besides instruments: charts, drummers, voices and real rooms."""

from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

from neume_training.common import RATE, Array, BadInputError
from neume_training.material.bank import ROOMS
from neume_training.material.charts import prepare_charts, read_charts
from neume_training.material.grooves import prepare_grooves, read_grooves
from neume_training.material.sources import REPOSITORIES
from neume_training.material.voices import prepare_voices, read_voices

_FOLDER = "songs"
_TAIL_SECONDS = 2.0


def _reverberation(path: Path) -> Array:
    """A room's response from just after the direct sound, at unit energy."""
    audio, rate = soundfile.read(path, 3 * soundfile.info(path).samplerate, always_2d=True)
    response = signal.resample_poly(audio[:, 0], RATE, rate)
    response = response[int(np.argmax(np.abs(response) > 0.3 * np.abs(response).max())) :]
    tail = np.zeros(round(_TAIL_SECONDS * RATE), np.float32)
    tail[: len(response)] = response[: len(tail)]
    tail[: RATE // 200] = 0
    tail[-RATE // 2 :] *= np.linspace(1, 0, RATE // 2)
    return np.asarray(tail / np.linalg.norm(tail))


def prepare_songs(material: Path, bank: Path) -> None:
    """Prepares whatever the bank still lacks."""
    folder = bank / _FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    if not (charts := folder / "charts.json").exists():
        prepare_charts(material / REPOSITORIES["billboard"].folder, charts)
    if not (grooves := folder / "grooves.json").exists():
        prepare_grooves(material / REPOSITORIES["groove"].folder, grooves)
    if not (rooms := bank / ROOMS).exists():
        library = material / REPOSITORIES["rooms"].folder
        if not (paths := sorted(p for kind in ("Rooms", "Plates") for p in (library / kind).rglob("*.wav"))):
            raise BadInputError(f"{library}: no rooms; see docs/training.md")
        np.save(rooms, [_reverberation(path) for path in paths])
    prepare_voices(material, folder)


class SongMaterial:
    """The material of one split."""

    def __init__(self, bank: Path, held_out: bool = False) -> None:
        folder = bank / _FOLDER
        if not folder.exists():
            raise BadInputError(f"{bank}: no material for songs; run `prepare` first")
        self.charts = read_charts(folder / "charts.json", held_out)
        self.grooves = read_grooves(folder / "grooves.json", held_out)
        self.voices = read_voices(folder, held_out)
