"""Fits the beat network and writes the weights that the score service bundles."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array
from neume_training.rhythm import examples
from neume_training.rhythm.examples import PERIODS, PHASES, Repertoire
from neume_training.rhythm.performer import METRES

FORMAT_VERSION = 1
WIDTH, HIDDEN = 64, 48
HEADS = (PHASES, 1, PERIODS, len(METRES), 1, PHASES)
"""Phase, downbeat, period, metre and rubato; then the phase in the bar, which only aids learning."""
ATTACKS, BATCH = 160, 24
POOL, FRESH = 6000, 8
"""Each step adds FRESH examples to a pool of the latest POOL, and draws its batch from there."""


class BeatNetwork(nn.Module):
    """Mirrored by BeatNetwork in the score service."""

    def __init__(self, cues: int) -> None:
        super().__init__()
        self.entry = nn.Linear(cues, WIDTH)
        self.memory = nn.LSTM(WIDTH, HIDDEN, num_layers=2, bidirectional=True, batch_first=True)
        self.exit = nn.Linear(2 * HIDDEN, sum(HEADS))
        for name, bias in self.memory.named_parameters():
            if name.startswith("bias_ih"):
                bias.data[HIDDEN : 2 * HIDDEN] = torch.linspace(0, 3, HIDDEN)

    def forward(self, cues: Tensor) -> Tensor:
        result: Tensor = self.exit(self.memory(torch.relu(self.entry(cues)))[0])
        return result

    def export(self, path: Path) -> None:
        """The version, then each layer's inputs, outputs, weights by input, and biases."""
        layers = [(self.entry.weight, self.entry.bias)]
        own = {name: value.data for name, value in self.memory.named_parameters()}
        for layer in ("l0", "l0_reverse", "l1", "l1_reverse"):
            weight = torch.cat([own[f"weight_ih_{layer}"], own[f"weight_hh_{layer}"]], dim=1)
            layers.append((weight, own[f"bias_ih_{layer}"] + own[f"bias_hh_{layer}"]))
        layers.append((self.exit.weight[: -HEADS[-1]], self.exit.bias[: -HEADS[-1]]))
        parts = [np.array([FORMAT_VERSION], ">i4").tobytes()]
        for weight, bias in layers:
            parts.append(np.array(weight.T.shape, ">i4").tobytes())
            parts += [t.detach().numpy().astype(">f4").tobytes() for t in (weight.T, bias)]
        path.write_bytes(b"".join(parts))


def losses(outputs: Tensor, labels: Tensor) -> Tensor:
    """One loss for each of HEADS."""
    phase, down, period, metre, rubato, bar_phase = outputs.flatten(0, 1).split(list(HEADS), dim=1)
    truth = labels.flatten(0, 1)
    on_beat, is_down = truth[:, examples.PHASE] == 0, truth[:, examples.BAR_PHASE] == 0
    distance = torch.arange(PERIODS) - truth[:, examples.PERIOD, None]
    return torch.stack(
        [
            functional.cross_entropy(phase, truth[:, examples.PHASE].long()),
            functional.binary_cross_entropy_with_logits(down[on_beat, 0], is_down[on_beat].float()),
            functional.cross_entropy(period, torch.softmax(-(distance**2), dim=1)),
            functional.cross_entropy(metre, truth[:, examples.METRE].long(), ignore_index=-1),
            functional.mse_loss(rubato[:, 0], truth[:, examples.RUBATO]),
            functional.cross_entropy(bar_phase, truth[:, examples.BAR_PHASE].long()),
        ]
    )


def _stack(batch: list[tuple[Array, Array]]) -> tuple[Tensor, Tensor]:
    cues, labels = (torch.from_numpy(np.stack(part)).float() for part in zip(*batch, strict=True))
    return cues, labels


def train(options: argparse.Namespace, program: examples.CueProgram) -> None:
    random = np.random.default_rng(options.seed)
    torch.manual_seed(options.seed)
    unseen, seen = (Repertoire(options.material, options.work, held) for held in (True, False))
    check = _stack([examples.example(random, unseen, program, ATTACKS) for _ in range(200)])
    pool = [examples.example(random, seen, program, ATTACKS) for _ in range(200)]
    network = BeatNetwork(check[0].shape[2])
    if options.start:
        network.load_state_dict(torch.load(options.start))
    matrices = [p for n, p in network.named_parameters() if p.ndim == 2 and "exit" not in n]
    others = [p for n, p in network.named_parameters() if p.ndim < 2 or "exit" in n]
    optimisers = [
        torch.optim.Muon(matrices, weight_decay=0.03, ns_steps=4, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(others, weight_decay=0),
    ]
    weights = torch.tensor([1, 0.7, 0.4, 0.4, 0.1, 0.5])
    for step in range(1, options.steps + 1):
        pool += [examples.example(random, seen, program, ATTACKS) for _ in range(FRESH)]
        del pool[:-POOL]
        cues, labels = _stack([pool[i] for i in random.integers(len(pool), size=BATCH)])
        network.zero_grad()
        torch.autograd.backward(losses(network(cues), labels) @ weights)
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        for optimiser in optimisers:
            rate = options.rate * min(step / 50, 1, 1.6 * (1.01 - step / options.steps))
            optimiser.param_groups[0]["lr"] = rate
            optimiser.step()
        if step % 250 == 0 or step in (50, options.steps):
            with torch.no_grad():
                held_out = losses(network(check[0]), check[1]).numpy().round(3)
            print(f"step {step}, {time.process_time():.0f} s, held out {held_out}", flush=True)
            torch.save(network.state_dict(), options.out.with_suffix(".pt"))
            network.export(options.out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--material", type=Path, required=True, help="holds the OpenScore folders")
    parser.add_argument("--work", type=Path, required=True, help="keeps the parsed scores")
    parser.add_argument("--class-path", required=True, help="classes of music and score-service")
    parser.add_argument("--out", type=Path, required=True, help="the weights file to write")
    parser.add_argument("--start", type=Path, help="the .pt file of an earlier run, to go on from")
    parser.add_argument("--steps", type=int, default=6000)
    parser.add_argument("--rate", type=float, default=6e-3)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    torch.set_num_threads(1)
    options.work.mkdir(parents=True, exist_ok=True)
    with examples.cue_program(options.class_path) as program:
        train(options, program)


if __name__ == "__main__":
    main()
