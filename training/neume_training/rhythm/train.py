"""Fits the beat network or the hand network, and writes the weights that the score service bundles."""

import argparse
import io
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array, Random, require_version
from neume_training.rhythm import examples
from neume_training.rhythm.examples import PERIODS, PHASES, Repertoire
from neume_training.rhythm.performer import METRES

FORMAT_VERSION = 1
HEADS = (PHASES, 1, PERIODS, len(METRES), 1, PHASES)
"""Phase, downbeat, period, metre and pause; then the phase in the bar, which only aids learning."""
_LAYERS = ("l0", "l0_reverse", "l1", "l1_reverse")
ROWS, BATCH = 160, 24
POOL, FRESH = 5000, 6
"""Each step adds FRESH examples to a pool of the latest POOL, and draws its batch from there."""


@dataclass(frozen=True)
class Task:
    """What one network learns from, and its size. It ships only its first `kept` outputs."""

    example: Callable[[Random, Repertoire, examples.CueProgram, int], tuple[Array, Array]]
    losses: Callable[[Tensor, Tensor], Tensor]
    weights: tuple[float, ...]
    width: int
    hidden: int
    outputs: int
    kept: int


class Network(nn.Module):
    """Mirrored by Network in the score service."""

    def __init__(self, cues: int, task: Task) -> None:
        super().__init__()
        self._kept, hidden = task.kept, task.hidden
        self.entry = nn.Linear(cues, task.width)
        self.memory = nn.LSTM(task.width, hidden, 2, bidirectional=True, batch_first=True)
        self.exit = nn.Linear(2 * hidden, task.outputs)
        for name, bias in self.memory.named_parameters():
            if name.startswith("bias_ih"):
                bias.data[hidden : 2 * hidden] = torch.linspace(0, 3, hidden)

    def forward(self, cues: Tensor) -> Tensor:
        result: Tensor = self.exit(self.memory(torch.relu(self.entry(cues)))[0])
        return result

    def export(self, path: Path) -> None:
        """The version, then each layer's inputs, outputs, weights by input, and biases."""
        layers = [(self.entry.weight, self.entry.bias)]
        own = {name: value.data for name, value in self.memory.named_parameters()}
        for layer in _LAYERS:
            weight = torch.cat([own[f"weight_ih_{layer}"], own[f"weight_hh_{layer}"]], dim=1)
            layers.append((weight, own[f"bias_ih_{layer}"] + own[f"bias_hh_{layer}"]))
        layers.append((self.exit.weight[: self._kept], self.exit.bias[: self._kept]))
        parts = [np.array([FORMAT_VERSION], ">i4").tobytes()]
        for weight, bias in layers:
            parts.append(np.array(weight.T.shape, ">i4").tobytes())
            parts += [t.detach().numpy().astype(">f4").tobytes() for t in (weight.T, bias)]
        path.write_bytes(b"".join(parts))

    def restore(self, path: Path) -> None:
        """Reads what `export` wrote. Outputs that are not shipped keep their present weights."""
        stream = io.BytesIO(path.read_bytes())
        require_version(int.from_bytes(stream.read(4)), FORMAT_VERSION, path)

        def layer() -> tuple[Tensor, Tensor]:
            inputs, outputs = np.frombuffer(stream.read(8), ">i4").tolist()
            values = np.frombuffer(stream.read(4 * (inputs + 1) * outputs), ">f4").astype(np.float32)
            rows = torch.from_numpy(values).view(inputs + 1, outputs)
            return rows[:-1].T, rows[-1]

        own = self.state_dict()
        own["entry.weight"], own["entry.bias"] = layer()
        for name in _LAYERS:
            weight, own[f"memory.bias_ih_{name}"] = layer()
            own[f"memory.weight_ih_{name}"] = weight[:, : -self.memory.hidden_size]
            own[f"memory.weight_hh_{name}"] = weight[:, -self.memory.hidden_size :]
            own[f"memory.bias_hh_{name}"].zero_()
        own["exit.weight"][: self._kept], own["exit.bias"][: self._kept] = layer()
        self.load_state_dict(own)


def beat_losses(outputs: Tensor, labels: Tensor) -> Tensor:
    """One loss for each of HEADS."""
    phase, down, period, metre, pause, bar_phase = outputs.flatten(0, 1).split(list(HEADS), dim=1)
    truth = labels.flatten(0, 1)
    on_beat, is_down = truth[:, examples.PHASE] == 0, truth[:, examples.BAR_PHASE] == 0
    distance = torch.arange(PERIODS) - truth[:, examples.PERIOD, None]
    return torch.stack(
        [
            functional.cross_entropy(phase, truth[:, examples.PHASE].long()),
            functional.binary_cross_entropy_with_logits(down[on_beat, 0], is_down[on_beat].float()),
            functional.cross_entropy(period, torch.softmax(-(distance**2), dim=1)),
            functional.cross_entropy(metre, truth[:, examples.METRE].long(), ignore_index=-1),
            functional.binary_cross_entropy_with_logits(pause[:, 0], truth[:, examples.PAUSE]),
            functional.cross_entropy(bar_phase, truth[:, examples.BAR_PHASE].long()),
        ]
    )


def hand_losses(outputs: Tensor, labels: Tensor) -> Tensor:
    """The loss, and the share of notes on the wrong staff."""
    wrong = ((outputs > 0) != (labels > 0)).float().mean()
    return torch.stack([functional.binary_cross_entropy_with_logits(outputs, labels), wrong])


TASKS = {
    "beats": Task(examples.beat_example, beat_losses, (1, 0.7, 0.5, 0.4, 2, 0.5), 64, 48, sum(HEADS), sum(HEADS[:-1])),
    "hands": Task(examples.hand_example, hand_losses, (1, 0), 32, 24, 1, 1),
}


def _stack(batch: list[tuple[Array, Array]]) -> tuple[Tensor, Tensor]:
    cues, labels = (torch.from_numpy(np.stack(part)).float() for part in zip(*batch, strict=True))
    return cues, labels


def train(options: argparse.Namespace, program: examples.CueProgram) -> None:
    random = np.random.default_rng(options.seed)
    task = TASKS[options.task]
    torch.manual_seed(options.seed)
    unseen, seen = (Repertoire(options.material, options.work, held) for held in (True, False))
    check = _stack([task.example(random, unseen, program, ROWS) for _ in range(200)])
    pool = [task.example(random, seen, program, ROWS) for _ in range(200)]
    network = Network(check[0].shape[2], task)
    if options.start:
        network.restore(options.start)
    matrices = [p for n, p in network.named_parameters() if p.ndim == 2 and "exit" not in n]
    others = [p for n, p in network.named_parameters() if p.ndim < 2 or "exit" in n]
    optimisers = [
        torch.optim.Muon(matrices, weight_decay=0.03, ns_steps=4, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, weight_decay=0),
    ]
    weights = torch.tensor(task.weights).float()
    for step in range(1, options.steps + 1):
        pool += [task.example(random, seen, program, ROWS) for _ in range(FRESH)]
        del pool[:-POOL]
        cues, labels = _stack([pool[i] for i in random.integers(len(pool), size=BATCH)])
        network.zero_grad()
        torch.autograd.backward(task.losses(network(cues), labels) @ weights)
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in optimisers:
            rate = options.rate * min(step / 50, 1, 1.6 * (1.01 - step / options.steps))
            optimiser.param_groups[0]["lr"] = rate
            optimiser.step()
        if step % 250 == 0 or step in (50, options.steps):
            with torch.no_grad():
                held_out = task.losses(network(check[0]), check[1]).numpy().round(3)
            print(f"step {step}, {time.process_time():.0f} s, held out {held_out}", flush=True)
            network.export(options.out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("--material", type=Path, required=True, help="holds the OpenScore folders")
    parser.add_argument("--work", type=Path, required=True, help="keeps the parsed scores")
    parser.add_argument("--class-path", required=True, help="classes of music and score-service")
    parser.add_argument("--out", type=Path, required=True, help="the weights file to write")
    parser.add_argument("--start", type=Path, help="a weights file to go on from")
    parser.add_argument("--steps", type=int, default=6000)
    parser.add_argument("--rate", type=float, default=6e-3)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    torch.set_num_threads(1)
    options.work.mkdir(parents=True, exist_ok=True)
    with examples.cue_program(options.class_path, options.task) as program:
        train(options, program)


if __name__ == "__main__":
    main()
