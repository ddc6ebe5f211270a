"""The two token languages as a network sees them: which token has which number, and how long a window is."""

from dataclasses import dataclass

from neume_training.common import LOWEST_PITCH, PITCHES
from neume_training.sequence.words import VALUES

FRAME_RATE = 50
SILENT, LONG_HELD = -1, 100
"""A key's age is the frames since it was struck, or one of these."""
SHORTEST_NOTE, QUICKEST_REPEAT = 2, 3
"""In frames."""


@dataclass(frozen=True)
class Layout:
    """A window is `frames` long. It owns `owned` of them after the first `lead`; the rest are context.

    Tokens run: those `before_on`, then one to start each key, `shifts` to move the clock by one
    frame and up, and the end. The end also stands before the first token.
    """

    name: str
    kind: str
    lowest: int
    keys: int
    frames: int
    lead: int
    owned: int
    before_on: int
    shifts: int

    @property
    def on(self) -> int:
        return self.before_on

    @property
    def shift(self) -> int:
        """The token that moves the clock by one frame."""
        return self.on + self.keys

    @property
    def end(self) -> int:
        return self.shift + self.shifts

    @property
    def size(self) -> int:
        return self.end + 1

    @property
    def columns(self) -> slice:
        """Its keys among the notes model's."""
        return slice(self.lowest - LOWEST_PITCH, self.lowest - LOWEST_PITCH + self.keys)


TIE, OFF = 0, PITCHES
"""Piano: the first tokens to carry a key in from the last window, and to end one."""
PIANO = Layout("piano", "timeshift", LOWEST_PITCH, PITCHES, 160, 8, 128, 2 * PITCHES, 149)

REST_TOKEN = len(VALUES)
"""Bass: the note values come first, then this."""
BASS = Layout("bass", "lilypond", LOWEST_PITCH, 48, 384, 96, 128, REST_TOKEN + 1, 383)

LAYOUTS = {layout.name: layout for layout in (BASS, PIANO)}
