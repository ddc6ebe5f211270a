import numpy as np
import pytest

from neume_training.common import hertz
from neume_training.material import recordings
from neume_training.material.bank import BANK_RATE, Zone
from neume_training.material.prepare import SUSTAINED, save_instrument
from neume_training.material.sources import LIBRARIES


def tone(pitch, seconds=1.0, delay=0.0, decay=0.0):
    time = np.arange(round(seconds * BANK_RATE)) / BANK_RATE
    wave = sum(np.sin(2 * np.pi * k * hertz(pitch) * time) / k for k in (1, 2, 3)) * np.exp(-decay * time)
    return np.concatenate([np.zeros(round(delay * BANK_RATE)), wave]).astype(np.float32)


@pytest.fixture(scope="session")
def bank_folder(tmp_path_factory):
    """A bank of plain tones under the name of every real library, with one scale for a repertoire."""
    folder = tmp_path_factory.mktemp("bank")
    zones = {}
    for sustained in (False, True):
        audio = {p: recordings.from_attack(tone(p, decay=0 if sustained else 3), sustained) for p in range(24, 97, 12)}
        zones[sustained] = [Zone(a, p, 0.5, recordings.loudness(a), "") for p, a in audio.items()]
    for name, family in [
        *((each.name, each.family) for each in LIBRARIES),
        ("horn", "brass"),
        ("pipes", "organ"),
        ("wash", "pad"),
        ("tutti", "section"),
    ]:
        save_instrument(folder / f"{name}.json", family, "", True, zones[family in SUSTAINED])
    score = np.array([(beat, 1, 72 - 8 * part + beat % 5, part) for beat in range(60) for part in range(4)], "f4")
    for collection in ("lieder", "quartets"):
        np.savez(folder / f"{collection}.npz", score, score)
    played = np.array(
        [(beat / 2, 0.3, 60 + beat % 7, 70) for beat in range(60)] + [(t, 1.7, 0, 1) for t in range(0, 30, 2)], "f4"
    )
    np.savez(folder / "pianists.npz", *2 * [played[np.argsort(played[:, 0])]])
    return folder
