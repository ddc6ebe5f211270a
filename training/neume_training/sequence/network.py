"""A whole sequence model: front, encoder-decoder, and the layers that score the next token.

Plain attention is slow to learn where in the audio a token lies. Here the decoder is told the
clock that its own shifts add up to, and scores a token by pointing into the encoding at that time.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.sequence.cores import CORES, SLOPES, normalised
from neume_training.sequence.fronts import learnt_front
from neume_training.sequence.layouts import BASS, FRAME_RATE, QUICKEST_REPEAT, REST_TOKEN
from neume_training.sequence.recipe import SPECTRA, Recipe

PATCH = 4
"""Frames in one position of the encoder."""
_POINTER, _BASIS = 32, 32
_AGE_EDGES = (0, 1, 3, 5, 8, 14, 30, 70)
_FORBIDDEN = -1e4
_SUREST = 0.002


class Encoding(NamedTuple):
    """All that the decoder reads of a window.

    `memory` is what it attends to, and the others have a row for each frame. `evidence` is the
    log-odds that each key is carried in, ends or starts there; `rates` the odds of the last two.
    """

    memory: Tensor
    timeline: Tensor
    landmarks: Tensor
    evidence: Tensor
    rates: Tensor


def _at(rows: Tensor, clock: Tensor) -> Tensor:
    """[batch, frames, width] at the frames [batch, steps]."""
    return rows.gather(1, clock[:, :, None].expand(-1, -1, rows.shape[2]))


def log_odds_pair(logits: Tensor) -> tuple[Tensor, ...]:
    """The log-probabilities of yes and of no. ONNX Runtime's LogSoftmax gives the same bits in any batch."""
    if torch.jit.is_tracing():
        return tuple(torch.stack([logits, torch.zeros_like(logits)], 3).log_softmax(3).unbind(3))
    yes = functional.logsigmoid(logits)
    return yes, yes - logits


class SequenceNetwork(nn.Module):
    def __init__(self, recipe: Recipe) -> None:
        super().__init__()
        self.layout, self.pointing, width = recipe.layout, recipe.output == "pointer", recipe.width
        layout, keys = self.layout, self.layout.keys
        self.front = None if recipe.front == "notes" else learnt_front(recipe.front, SPECTRA[recipe.feature])
        self.frames, self.patches = nn.Linear(2 * keys, width), nn.Linear(PATCH * width, width)
        self.strongest = nn.Conv1d(2, width, 9, padding=4)
        self.core = CORES[recipe.core](width)
        self.tokens = nn.Parameter(0.5 * torch.randn(layout.size, width))
        self.head = nn.ModuleDict()
        if self.pointing:
            self._add_pointer(width)
        else:
            self.head["token"] = nn.Linear(width, layout.size)
            self.places = nn.Parameter(0.5 * torch.randn(layout.frames // PATCH, width))
        # The first of the tokens that are tried in order. A bass's words are not: they rival each other.
        self.ordered = (layout.shift if layout == BASS else 0) if self.pointing else layout.end

    def _add_pointer(self, width: int) -> None:
        keys = self.layout.keys
        self.local = nn.Sequential(
            nn.Conv2d(4, 16, (7, 1), padding=(3, 0)),
            nn.ReLU(inplace=True),
            nn.Conv2d(16, 16, (3, 1), padding=(4, 0), dilation=(4, 1)),
            nn.ReLU(inplace=True),
        )
        self.state, self.landmarks = nn.Linear(keys + _BASIS + 1, width), nn.Linear(width, _POINTER)
        self.head.update(
            {
                "local": nn.Conv2d(16, 3, 1),
                "context": nn.Linear(width, 3 * keys),
                "token": nn.Linear(width, self.layout.size),
                "group": nn.Linear(width, 4),
                "query": nn.Linear(width, _POINTER),
            }
        )
        self.by_age = nn.Parameter(torch.zeros(len(_AGE_EDGES) + 1, 2))
        for name in ("context", "token", "group", "query"):
            nn.init.zeros_(self.head[name].weight)
        nn.init.constant_(self.head["local"].bias, -1.7)

    def encode(self, roll: Tensor) -> Encoding:
        """`roll` is [batch, frames, onset and frame, keys], from 0 to 1."""
        fine = self.frames(3 * roll.flatten(2)) + self.strongest(3 * roll.amax(3).transpose(1, 2)).transpose(1, 2)
        fine = functional.relu(fine)
        coarse = self.patches(fine.reshape(-1, self.layout.frames // PATCH, PATCH * self.patches.out_features))
        coarse, memory = self.core.encode(coarse if self.pointing else coarse + self.places)
        if not self.pointing:
            return Encoding(memory, *[memory] * 4)
        timeline = normalised(fine + coarse[:, :, None].expand(-1, -1, PATCH, -1).flatten(1, 2))
        planes = torch.cat([3 * roll, torch.log((roll + _SUREST) / (1 + _SUREST - roll)) / 3 + 2], 2).transpose(1, 2)
        local = 3 * self.head["local"](self.local(planes.contiguous(memory_format=torch.channels_last))).float()
        evidence = local.transpose(1, 2).flatten(2) + self.head["context"](timeline)
        rates = evidence[:, :, self.layout.keys :].clamp(-20, 12).exp()
        return Encoding(memory, timeline, self.landmarks(timeline), evidence, rates)

    def decode(
        self, heard: Encoding, past: Tensor, token: Tensor, clock: Tensor, ages: Tensor, quarter: Tensor
    ) -> tuple[Tensor, Tensor]:
        """Logits [batch, steps, tokens] for what follows each `token`, and the past to go on from."""
        x = functional.embedding(token, self.tokens)
        if not self.pointing:
            x, present = self.core.decode(x, heard.memory, x.new_zeros(1), past)
            return self.head["token"](x).float(), present
        held = (ages >= 0).float()
        x = x + _at(heard.timeline, clock) + self.state(torch.cat([held, self._length(token, quarter)], 2))
        middles = torch.arange(self.layout.frames // PATCH, device=x.device) + 0.5
        nearness = -SLOPES.to(x.device) * (middles - clock[:, None, :, None].float() / PATCH).abs()
        x, present = self.core.decode(x, heard.memory, nearness, past)
        groups = self.head["group"](x).float()
        keys = self._keys(_at(heard.evidence, clock), groups, clock, ages)
        shifts = self._shifts(heard, self.head["query"](x), clock, ages) + groups[:, :, 3:]
        return torch.cat([keys, shifts, torch.zeros_like(shifts[:, :, :1])], 2) + self.head["token"](x), present

    def _length(self, token: Tensor, quarter: Tensor) -> Tensor:
        """The last shift in quarter notes, as bumps on a logarithmic scale, and whether the tempo is known."""
        frames, known = (token - self.layout.shift + 1).float()[:, :, None], (quarter > 0).float()[:, None, None]
        quarters = frames / (quarter[:, None, None] + (1 - known) * (FRAME_RATE / 2))
        ratios = quarters / torch.logspace(-3, 3, _BASIS, base=2, device=token.device)
        return torch.cat([3 * functional.relu(1 - 4 * (ratios - 1).abs()), 3 * known.expand_as(frames)], 2)

    def _keys(self, evidence: Tensor, groups: Tensor, clock: Tensor, ages: Tensor) -> Tensor:
        """The logits of the tokens before the shifts."""
        tie, off, on = (e + groups[:, :, i : i + 1] for i, e in enumerate(evidence.split(self.layout.keys, 2)))
        older = (ages[..., None] >= ages.new_tensor([-1, *_AGE_EDGES])).float()
        by_age = (older @ self.by_age).float()
        off, on = off + by_age[..., 0], on + by_age[..., 1]
        if self.layout != BASS:
            return torch.cat([tie, off, on], 2)
        opening, rest = (clock == 0).float()[:, :, None], (off * (ages >= 0)).sum(2, keepdim=True)
        return torch.cat([torch.zeros_like(on[:, :, :REST_TOKEN]), rest, opening * tie + (1 - opening) * on], 2)

    def _shifts(self, heard: Encoding, query: Tensor, clock: Tensor, ages: Tensor) -> Tensor:
        """For each later frame, the log-odds that a held key ends there or that any key starts."""
        with torch.autocast(query.device.type, enabled=False):
            held, fresh = (ages >= 0).float(), ((ages >= 0) & (ages < QUICKEST_REPEAT - 1)).float()
            rates = heard.rates.transpose(1, 2)
            later, soon = (torch.cat([held, free], 2) @ rates for free in (torch.ones_like(held), 1 - fresh))
        frames = torch.arange(self.layout.frames, device=clock.device)
        odds = torch.where(frames < clock[:, :, None] + QUICKEST_REPEAT, soon, later)
        logits = (odds + 1e-6).log() + query @ heard.landmarks.transpose(1, 2)
        ahead = clock[:, :, None] + torch.arange(1, self.layout.shifts + 1, device=clock.device)
        return logits.gather(2, ahead.clamp(max=self.layout.frames - 1))

    def scores(self, logits: Tensor, allowed: Tensor) -> Tensor:
        """Log-probabilities of the allowed tokens.

        Ordered tokens break a stick: each has its own odds of being taken if no earlier one was, and
        the end takes what is left. So no logit needs to know which event is the first.
        """
        first, open_ = self.ordered, allowed.float()
        if not self.pointing:
            return (logits + _FORBIDDEN * (1 - open_)).log_softmax(2)
        yes, no = log_odds_pair(logits[:, :, first:-1])
        nothing = torch.zeros_like(logits[:, :, :1])
        scores = torch.cat([yes, nothing], 2) + torch.cat([nothing, (no * open_[:, :, first:-1]).cumsum(2)], 2)
        if first:
            rivals = logits[:, :, :first] + _FORBIDDEN * (1 - open_[:, :, :first])
            scores = torch.cat([rivals.log_softmax(2), scores], 2)
        return scores * open_ + _FORBIDDEN * (1 - open_)

    def loss(self, batch: dict[str, Tensor], smoothing: float) -> Tensor:
        """Cross-entropy of a window's tokens, and for a learnt front that of its piano roll too."""
        roll, loss = batch["inputs"], 0.0
        if self.front:
            logits = self.front(roll).float()
            loss = functional.binary_cross_entropy_with_logits(logits, batch["roll"], reduction="sum")
            roll = logits.sigmoid()
        heard, target, allowed = self.encode(roll), batch["target"], batch["allowed"]
        told = (batch[name] for name in ("token", "clock", "ages", "quarter"))
        logits, _ = self.decode(heard, self.core.no_past(heard.memory), *told)
        chosen = target.clamp(min=0)[:, :, None]
        scores = self.scores(logits, allowed)
        losses = -scores.gather(2, chosen)[:, :, 0]
        if smoothing:
            losses = (1 - smoothing) * losses + smoothing * self._smoothed(logits, scores, allowed, chosen)
        return (loss + (losses * (target >= 0)).sum()) / len(target)

    def _smoothed(self, logits: Tensor, scores: Tensor, allowed: Tensor, chosen: Tensor) -> Tensor:
        """The loss against even odds: of all rivals, or of each ordered token that was tried."""
        index = torch.arange(self.layout.size, device=logits.device)
        ordered = (index >= self.ordered) & self.pointing
        counted = allowed & (~ordered | (index <= chosen))
        losses = -torch.where(ordered, sum(log_odds_pair(logits)) / 2, scores)
        return (losses * counted).sum(2) / counted.sum(2).clamp(min=1)
