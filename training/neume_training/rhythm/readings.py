"""Learns to choose among the whole readings that the decoder proposes, on held-out music."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from neume_training.common import Array, Random, log_uniform
from neume_training.learn.loop import Schedule, fit
from neume_training.rhythm.metre import METRES
from neume_training.rhythm.pipe import java_program
from neume_training.rhythm.repertoire import Repertoire
from neume_training.rhythm.takes import ONSET, Take

TRAITS = (
    *("constant", "beats-throughout", "beats-on-average", "places", "metre-by-beats"),
    *("tempo-throughout", "tempo-on-average", "first-phases", "phases", "downbeats", "metre-by-attacks"),
    *("even", "evenness", "bend", "odd-bars", "other-metres", "silent-beats", "awkward-places"),
    *("beat-at-zero", "bar-at-zero", "no-upbeat", "slowness", "extreme-tempo", "sound-beats", "sound-downbeats"),
    "band-in-common-time",
)
"""In the order of ReadingTrait in the score service."""
SET_WEIGHTS = {"sound-beats": 8.0, "sound-downbeats": 3.0, "band-in-common-time": 2.0, "beat-at-zero": 5.0}
"""Not learnt. Simulated performances have no sound, and too few are loops so syncopated that only their start tells."""
BEAT_F, DOWNBEAT_F, METRE_RIGHT = range(3)
_WINDOW_SECONDS = 0.07
_RIGHT_F = 0.7
"""A reading is right if it has the time signature, and this F-measure for beats and for downbeats."""
_EXPECTED = {
    **dict.fromkeys(("beats-throughout", "places", "downbeats"), 1.0),
    **dict.fromkeys(("metre-by-beats", "metre-by-attacks", "tempo-on-average"), 0.5),
    "phases": 2.0,
}
"""Weights are drawn towards these, and the rest towards zero, where the passages say little."""
_WEIGHT_DECAY = 0.01


@dataclass(frozen=True)
class Proposals:
    """The traits and the merits of each reading of one passage."""

    style: str
    traits: Array
    merits: Array


def _f_measure(truth: Array, found: Array) -> float:
    if not len(truth) or not len(found):
        return 0.0
    met = np.abs(truth[:, None] - found).min(axis=1) < _WINDOW_SECONDS
    return float(2 * met.sum() / (len(truth) + len(found)))


def _merits(take: Take, beats: Array) -> list[float]:
    times, onsets = take.beat_times[:-1], take.notes[:, ONSET]
    played = (times > onsets[0] - _WINDOW_SECONDS) & (times < onsets[-1] + _WINDOW_SECONDS)
    beats = beats[beats[:, 0] > onsets[0] - _WINDOW_SECONDS]
    metre = np.bincount(take.beats[:, 1].astype(int) + 1).argmax() - 1
    return [
        _f_measure(times[played], beats[:, 0]),
        _f_measure(times[played & (take.beats[:, 0] == 0)], beats[beats[:, 1] == 0, 0]),
        float(metre >= 0 and len(beats) > 0 and METRES[metre] == tuple(beats[0, 2:])),
    ]


def propose(repertoire: Repertoire, random: Random, takes: int, class_path: str, model: Path) -> list[Proposals]:
    found = []
    with java_program(class_path, "rhythm.ReadingExport", str(model)) as pipe:
        for _ in range(takes):
            style, take = repertoire.take(random, round(log_uniform(random, 150, 3000)))
            pipe.write(take.notes[:, :4], take.pedals)
            traits = pipe.read()
            found.append(Proposals(style, traits, np.array([_merits(take, pipe.read()) for _ in traits])))
    return found


def _padded(tables: list[Array]) -> Tensor:
    return nn.utils.rnn.pad_sequence([torch.tensor(table).float() for table in tables], batch_first=True)


def learn(passages: list[Proposals]) -> dict[str, float]:
    """Raises the probability of the right readings, or of none; and the merit that is expected."""
    traits, merits = _padded([p.traits for p in passages]), _padded([p.merits for p in passages])
    absent = -1e4 * (traits[..., 0] == 0)
    right = (merits[..., :METRE_RIGHT] > _RIGHT_F).all(-1) & (merits[..., METRE_RIGHT] > 0)
    right = torch.cat([right, ~right.any(1, keepdim=True)], 1)
    network = nn.ModuleDict({"head": nn.Linear(len(TRAITS), 1, bias=False)})
    weights = next(network.parameters())
    expected = torch.tensor([_EXPECTED.get(name, 0.0) for name in TRAITS])
    weights.data[0] = expected

    def loss(_: int) -> Tensor:
        scores = network["head"](traits)[..., 0] + absent
        chances = nn.functional.pad(scores, (0, 1)).log_softmax(1)
        surprise = -chances.masked_fill(~right, -1e4).logsumexp(1)
        merit = (scores.softmax(1) * merits.mean(-1)).sum(1)
        result: Tensor = (surprise - 4 * merit).mean() + _WEIGHT_DECAY * (weights[0] - expected)[1:].square().sum()
        return result

    learnt = next(fit(network, loss, None, Schedule(500, 0.3), {"model": "readings"}).parameters())[0]
    return {name: round(weight, 3) for name, weight in zip(TRAITS, learnt.tolist(), strict=True)} | SET_WEIGHTS


def report(passages: list[Proposals], weights: dict[str, float]) -> str:
    """For each style: its count, then beat F, downbeat F and metres right, as chosen and at best."""
    vector, lines = np.array([weights[name] for name in TRAITS]), []
    for style in [*sorted({p.style for p in passages}), "all"]:
        own = [p for p in passages if style in (p.style, "all")]
        chosen = np.mean([p.merits[np.argmax(p.traits @ vector)] for p in own], axis=0)
        best = np.mean([p.merits[np.argmax(p.merits.sum(axis=1))] for p in own], axis=0)
        lines.append("\t".join([f"{style:12}", str(len(own)), *(f"{value:.3f}" for value in (*chosen, *best))]))
    return "\n".join(lines)
