"""Scores a run by decoding labelled features greedily, window by window, as the product does."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch

from neume_training.common import Array
from neume_training.sequence.data import Recording, load, piano_roll
from neume_training.sequence.grammars import BassGrammar, Grammar, PianoGrammar, bass_tokens
from neume_training.sequence.layouts import BASS, PIANO
from neume_training.sequence.network import SequenceNetwork
from neume_training.sequence.train import front_of, read_run

MOST_TOKENS = 500
_BATCH = 32


@torch.no_grad()
def generate(network: SequenceNetwork, inputs: Array, grammars: Sequence[Grammar]) -> None:
    """Takes each grammar to its end, or to the length limit, with the likeliest token at each step."""
    roll = torch.from_numpy(inputs)
    heard = network.encode(network.front(roll).sigmoid() if network.front else roll)
    past, token = network.core.no_past(heard.memory), torch.full((len(roll), 1), network.layout.end)
    for _ in range(MOST_TOKENS):
        states = zip(*((g.clock, g.ages, g.allowed()) for g in grammars), strict=True)
        clock, ages, allowed = (torch.from_numpy(np.array(state))[:, None] for state in states)
        logits, past = network.decode(heard, past, token, clock, ages, torch.zeros(len(roll)))
        token = network.scores(logits, allowed).argmax(2)
        for grammar, each in zip(grammars, token[:, 0].tolist(), strict=True):
            if not grammar.finished:
                grammar.accept(each)
        if all(grammar.finished for grammar in grammars):
            return


def _piano(network: SequenceNetwork, windows: list[tuple[Recording, int]], inputs: Array) -> tuple[int, int]:
    """Twice the cells of the piano roll that agree, and the cells of both."""
    generate(network, inputs, grammars := [PianoGrammar() for _ in windows])
    truth = np.array([piano_roll(one.notes, start, PIANO.owned)[:, 1] > 0 for one, start in windows])
    found = np.array([grammar.sounding for grammar in grammars])
    return 2 * int((truth & found).sum()), int(truth.sum() + found.sum())


def _bass(network: SequenceNetwork, windows: list[tuple[Recording, int]], inputs: Array) -> tuple[int, int]:
    """Twice the words that agree, and start within three frames, and the words of both."""
    generate(network, inputs, grammars := [BassGrammar() for _ in windows])
    hits = words = 0
    for (one, start), found in zip(windows, grammars, strict=True):
        truth = BassGrammar()
        for token in bass_tokens(one.line, start - BASS.lead) if one.line else []:
            truth.accept(token)
        hits += sum(any(a[1:] == b[1:] and abs(a[0] - b[0]) <= 3 for b in found.words) for a in truth.words)
        words += len(truth.words) + len(found.words)
    return 2 * hits, words


def validate(run: Path, folders: list[Path]) -> float:
    """The F-measure, pooled over windows, of a piano's frames or of a bass's words with no tempo given."""
    recipe, network = read_run(run)
    layout, recordings = recipe.layout, load(recipe, folders, front_of(recipe, run))
    windows = [(one, start) for one in recordings for start in range(0, one.frames, layout.owned)]
    counts = np.zeros(2)
    for first in range(0, len(windows), _BATCH):
        some = windows[first : first + _BATCH]
        inputs = np.stack([one.crop(start - layout.lead, layout.frames) for one, start in some])
        counts += _bass(network, some, inputs[..., BASS.columns]) if layout == BASS else _piano(network, some, inputs)
    return float(counts[0] / max(counts[1], 1))
