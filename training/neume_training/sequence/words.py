"""A bass line as LilyPond words with their times, and the NAME.line.json file that stores one."""

import json
from dataclasses import astuple, dataclass
from pathlib import Path

from neume_training.common import BadInputError, require_version

LINE_FORMAT = 1
VALUES = {"16": 0.25, "8": 0.5, "8.": 0.75, "4": 1.0, "4.": 1.5, "2": 2.0, "2.": 3.0, "1": 4.0}
"""Each note value in quarter notes, in the order of the model's tokens."""
REST = 0
"""The pitch of a rest."""
_NAMES = ("c", "cis", "d", "dis", "e", "f", "fis", "g", "gis", "a", "ais", "b")


@dataclass(frozen=True)
class Word:
    """A note or rest that lasts until the next one starts. `pitch` is the sounding MIDI number."""

    start: float
    pitch: int
    value: str

    def __str__(self) -> str:
        # A bass is written an octave above its sound, so the unmarked octave sounds from MIDI 36.
        octave = self.pitch // 12 - 3
        name = "r" if self.pitch == REST else _NAMES[self.pitch % 12] + "'" * octave + "," * -octave
        return name + self.value


@dataclass(frozen=True)
class Line:
    """`tempo` is in quarter notes a minute, and `end` is when the last word ends."""

    tempo: float
    words: list[Word]
    end: float

    def __str__(self) -> str:
        return " ".join(["{", *map(str, self.words), "}"])

    def write(self, path: Path) -> None:
        stored = {"format": LINE_FORMAT, "tempo": self.tempo, "end": self.end, "words": list(map(astuple, self.words))}
        path.write_text(json.dumps(stored), encoding="utf-8")


def read_line(path: Path) -> Line:
    if not path.exists():
        raise BadInputError(f"{path}: missing; `bass-lines` writes one for every recording")
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        require_version(stored.get("format"), LINE_FORMAT, path)
        return Line(stored["tempo"], [Word(*word) for word in stored["words"]], stored["end"])
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise BadInputError(f"{path}: not a bass line ({error})") from error
