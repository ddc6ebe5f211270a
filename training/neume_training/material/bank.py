"""Prepared instruments: recordings trimmed to their attack, levelled and labelled with their pitch."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from neume_training.common import Array, BadInputError, Random, pick, require_version
from neume_training.material.sources import HELD_OUT

FORMAT = 1
ROOMS = "songs/rooms.npy"
BANK_RATE = 32_000
"""Twice the models' rate with nothing in the upper half, so that cheap interpolation is clean."""
LEAD_SECONDS = 0.004
"""Every recording has this much before its attack."""
FULL_SCALE = 3000.0
"""Stored value of the root mean square of a recording's loudest part."""


@dataclass(frozen=True)
class Zone:
    """One recording. `strength` is its velocity layer from 0 to 1; `level` is its natural gain."""

    audio: Array
    pitch: float
    strength: float
    level: float
    role: str


class Instrument:
    def __init__(self, description: Path) -> None:
        stored = json.loads(description.read_text(encoding="utf-8"))
        require_version(stored.get("format"), FORMAT, description)
        self.name: str = description.stem
        self.family: str = stored["family"]
        self.style: str = stored["style"]
        self.recorded: bool = stored["recorded"]
        audio = np.asarray(np.load(description.with_suffix(".npy"), mmap_mode="r"))
        self.zones = [Zone(audio[start:end], *rest) for start, end, *rest in stored["zones"]]
        self._pitches = np.array([zone.pitch for zone in self.zones])
        self._strengths = np.array([zone.strength for zone in self.zones])
        self._roles = np.array([zone.role for zone in self.zones])
        self.roles = frozenset(zone.role for zone in self.zones)
        self.low, self.high = round(self._pitches.min()) - 1, round(self._pitches.max()) + 2

    def zone(self, random: Random, pitch: float, strength: float, role: str = "") -> Zone:
        """A recording near this pitch and strength, not always the same one."""
        distance = np.abs(self._pitches - pitch) + 5 * np.abs(self._strengths - strength)
        if role:
            distance = distance + 100 * (self._roles != role)
        return self.zones[int(np.argmin(distance + random.random(len(distance))))]


class Bank:
    """The instruments of one split. Noises belong to both splits."""

    def __init__(self, folder: Path, held_out: bool = False) -> None:
        everything = [Instrument(path) for path in sorted(folder.glob("*.json"))]
        if not everything:
            raise BadInputError(f"{folder}: no instruments; run `prepare` first")
        self.instruments = [i for i in everything if (i.name in HELD_OUT) == held_out or i.family.endswith("noise")]
        rooms = folder / ROOMS
        self.rooms: list[Array] = list(np.load(rooms)) if rooms.exists() else []
        """Real rooms' responses from just after the direct sound, at unit energy."""

    def named(self, name: str) -> Instrument:
        return next(i for i in self.instruments if i.name == name)

    def choose(self, random: Random, family: str, low: int = 127, high: int = 0) -> Instrument:
        """An instrument of the family, preferring deep libraries and those that span low to high."""
        options = [i for i in self.instruments if i.family == family]
        if not options:
            raise BadInputError(f"the bank has no instrument of the family {family}")
        weights = [(4.0 if i.recorded else 1.0) * 0.4 ** (max(0, i.low - low) + max(0, high - i.high)) for i in options]
        return pick(random, options, weights)
