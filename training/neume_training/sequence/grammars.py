"""Which tokens may come next, and what those so far say. inference-service decodes by the same rules."""

import math
from abc import ABC, abstractmethod

import numpy as np

from neume_training.common import Array
from neume_training.labels import OFFSET, ONSET, PITCH
from neume_training.sequence.layouts import (
    BASS,
    FRAME_RATE,
    LONG_HELD,
    OFF,
    PIANO,
    QUICKEST_REPEAT,
    REST_TOKEN,
    SHORTEST_NOTE,
    SILENT,
    TIE,
    Layout,
)
from neume_training.sequence.words import REST, VALUES, Line, Word


class Grammar(ABC):
    """The state of one window's tokens. `clock` is a frame of the window."""

    def __init__(self, layout: Layout, clock: int, owned: int) -> None:
        self.layout, self.clock, self.limit = layout, clock, layout.lead + owned
        self.ages = np.full(layout.keys, SILENT, np.float32)
        self.finished = False

    @abstractmethod
    def allowed(self) -> Array:
        """A truth value for each token."""

    @abstractmethod
    def accept(self, token: int) -> None:
        """Moves past a token that is allowed."""

    def _advance(self, frames: int) -> None:
        self.clock += frames
        self.ages[self.ages >= 0] += frames


class PianoGrammar(Grammar):
    """Ties, then for each instant its note-offs, its note-ons and a shift. Keys rise in each group."""

    def __init__(self, owned: int = PIANO.owned) -> None:
        super().__init__(PIANO, PIANO.lead, owned)
        self.sounding = np.zeros((owned, PIANO.keys), bool)
        self._next = TIE

    def allowed(self) -> Array:
        allowed = np.ones(PIANO.size, bool)
        allowed[OFF : PIANO.on] = (self.ages >= SHORTEST_NOTE) & (self.clock > PIANO.lead)
        allowed[PIANO.on : PIANO.shift] = (self.ages == SILENT) | (self.ages >= QUICKEST_REPEAT)
        allowed[PIANO.shift + self.limit - 1 - self.clock : PIANO.end] = False
        allowed[: self._next] = False
        return allowed

    def accept(self, token: int) -> None:
        if token < PIANO.shift:
            group, key = divmod(token, PIANO.keys)
            self.ages[key], self._next = (LONG_HELD, SILENT, 0)[group], token + 1
            return
        self.finished, self._next = token == PIANO.end, OFF
        frames = self.limit - self.clock if self.finished else token - PIANO.shift + 1
        self.sounding[self.clock - PIANO.lead :][:frames] = self.ages >= 0
        self._advance(min(frames, PIANO.frames - 1 - self.clock))


def piano_tokens(notes: Array, first: int, owned: int) -> list[int]:
    """The tokens of `owned` frames from the recording's frame `first`. Notes are in order of onset."""
    spans: dict[int, list[list[int]]] = {}
    for note in notes:
        start, key = round(note[ONSET] * FRAME_RATE) - first, int(note[PITCH]) - PIANO.lowest
        end, earlier = max(round(note[OFFSET] * FRAME_RATE) - first, start + SHORTEST_NOTE), spans.setdefault(key, [])
        if earlier and start - earlier[-1][0] < QUICKEST_REPEAT:
            earlier[-1][1] = max(earlier[-1][1], end)
        else:
            earlier.append([start, end])
    events = []
    for key, own in spans.items():
        for (start, end), again in zip(own, [*(span[0] for span in own[1:]), math.inf], strict=True):
            if start < owned and min(end, again) > 0:
                events.append((max(start, 0), key + (TIE if start < 0 else PIANO.on)))
                if end < min(again, owned):
                    events.append((end, OFF + key))
    tokens, clock = [], 0
    for frame, token in sorted(events):
        tokens += [PIANO.shift + frame - clock - 1] * (frame > clock) + [token]
        clock = frame
    return [*tokens, PIANO.end]


class BassGrammar(Grammar):
    """Each word is a pitch or a rest, a shift to where it ends, and its value.

    The first is whatever sounds as the window opens, and has no value. The end token stands for the
    shift of a word that outlasts the window, whose value is the longest. No rest follows a rest.
    """

    def __init__(self) -> None:
        super().__init__(BASS, 0, BASS.owned)
        self.words: list[tuple[int, int, str]] = []
        """(frame, pitch, value) of each whole word."""
        self._expecting, self._start, self._pitch = "pitch", 0, -1

    def allowed(self) -> Array:
        allowed = np.zeros(BASS.size, bool)
        if self._expecting == "pitch":
            allowed[BASS.on : BASS.shift], allowed[REST_TOKEN] = True, self._pitch != REST
        elif self._expecting == "shift":
            shortest = QUICKEST_REPEAT if self.clock else 1
            allowed[BASS.shift + shortest - 1 : BASS.shift + BASS.frames - 1 - self.clock] = True
            allowed[BASS.end] = True
        else:
            allowed[0 if self.clock < BASS.frames - 1 else REST_TOKEN - 1 : REST_TOKEN] = True
        return allowed

    def accept(self, token: int) -> None:
        if token >= BASS.shift:
            self._advance(min(token - BASS.shift + 1, BASS.frames - 1 - self.clock))
            self._expecting = "value" if self._start else "pitch"
        elif token >= REST_TOKEN:
            self._start, self._expecting, self._pitch, self.ages[:] = self.clock, "shift", REST, SILENT
            if token != REST_TOKEN:
                self._pitch, self.ages[token - BASS.on] = BASS.lowest + token - BASS.on, 0
        else:
            self.words.append((self._start, self._pitch, list(VALUES)[token]))
            self._expecting = "pitch"
        self.finished = self._expecting == "pitch" and self.clock >= self.limit


def bass_tokens(line: Line, first: int, transposition: int = 0) -> list[int]:
    """The tokens of the window that opens at the recording's frame `first`. Silence surrounds the line."""
    words = [Word(-1e6, REST, "1"), *line.words, Word(line.end, REST, "1"), Word(1e6, REST, "1")]
    starts = [round(word.start * FRAME_RATE) - first for word in words]
    for index in range(1, len(starts)):
        starts[index] = max(starts[index], starts[index - 1] + QUICKEST_REPEAT)
    tokens = []
    for word, start, end in zip(words, starts, starts[1:], strict=False):
        if end > 0 and start < BASS.lead + BASS.owned:
            tokens.append(REST_TOKEN if word.pitch == REST else BASS.on + word.pitch + transposition - BASS.lowest)
            tokens.append(BASS.shift + end - max(start, 0) - 1 if end < BASS.frames else BASS.end)
            tokens += [list(VALUES).index(word.value if end < BASS.frames - 1 else "1")] * (start > 0)
    return tokens
