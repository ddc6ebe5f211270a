"""Compares the M5 waveform network of the study on bass transcription with the head on features."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
import torch
from scipy import signal
from torch import Tensor, nn
from torch.nn import functional

from neume_training.common import Array, BadInputError, Random, gain
from neume_training.expression.fitting import fit
from neume_training.expression.style import network as head
from neume_training.expression.style.lines import STYLES
from neume_training.expression.tables import labelled
from neume_training.learn.train import Plan

_RATE, _LEAD, _SAMPLES = 8000, 240, 4400


class M5(nn.Module):
    """Dai and others (2017), with the study's first stride of 16. It hears 0.55 s of a note, not 4 s."""

    def __init__(self) -> None:
        super().__init__()
        layers: list[nn.Module] = []
        for inputs, outputs, size, stride in ((1, 128, 80, 16), (128, 128, 3, 1), (128, 256, 3, 1), (256, 512, 3, 1)):
            convolution = nn.Conv1d(inputs, outputs, size, stride, size // 2)
            layers += [convolution, nn.BatchNorm1d(outputs, affine=False), nn.ReLU(), nn.MaxPool1d(4)]
        self.layers, self.head = nn.Sequential(*layers), nn.Linear(512, len(STYLES))

    def forward(self, waves: Tensor) -> Tensor:
        return self.head(self.layers((waves / (waves.abs().amax(1, keepdim=True) + 1e-9))[:, None]).mean(2))


@dataclass(frozen=True)
class _Recording:
    features: Array
    notes: Array
    waves: Array


def _recordings(folder: Path) -> list[_Recording]:
    """Lines with notes.csv, or single notes as NAME-PITCH.flac with the style in NAME-PITCH.style."""
    ending, found = ".style" if any(folder.rglob("*.style")) else ".notes.csv", []
    for features, path in labelled([folder], head.RECIPE.feature, ending):
        stem = path.name.removesuffix(ending)
        sounds = [each for each in (path.with_name(stem + e) for e in (".wav", ".flac")) if each.exists()]
        if not sounds:
            raise BadInputError(f"{path}: has no .wav or .flac beside it")
        audio, rate = soundfile.read(sounds[0], dtype="float32", always_2d=True)
        audio = signal.resample_poly(audio.mean(1), _RATE, rate)
        if ending == ".style":
            style, pitch = path.read_text(encoding="utf-8").strip(), stem.rpartition("-")[2]
            if style not in STYLES or not pitch.isdigit():
                raise BadInputError(f"{path}: must be named NAME-PITCH and hold one of {', '.join(STYLES)}")
            onset = np.argmax(np.abs(audio) > 0.1 * np.abs(audio).max()) * 1000 // _RATE
            notes = np.array([(onset, int(pitch), STYLES.index(style))], np.int64)
        else:
            notes = head.styled_notes(path)
        places = notes[:, :1] * _RATE // 1000 + np.arange(_SAMPLES)
        found.append(_Recording(features, notes, np.pad(audio, (_LEAD, _SAMPLES))[places]))
    return found


def _trained_m5(recordings: list[_Recording], plan: Plan) -> M5:
    waves, styles = np.concatenate([r.waves for r in recordings]), np.concatenate([r.notes[:, 2] for r in recordings])
    torch.manual_seed(plan.seed)
    network = M5()

    def loss_of(random: Random) -> Tensor:
        # A random equaliser, polarity and delay, to match what the head on features is given.
        chosen, position = random.integers(len(waves), size=head.BATCH), np.linspace(0, 1, _SAMPLES // 2 + 1)
        curves = [np.interp(position**0.5, np.linspace(0, 1, 9), random.normal(0, 4, 9)) for _ in chosen]
        spectra = np.fft.rfft(waves[chosen]) * gain(np.array(curves)) * random.choice([-1, 1], (head.BATCH, 1))
        changed = np.roll(np.fft.irfft(spectra), int(random.integers(-80, 80)), 1).astype(np.float32)
        logits = network(torch.from_numpy(changed))
        return functional.cross_entropy(logits, torch.from_numpy(styles[chosen]), label_smoothing=0.1)

    fit(network, loss_of, plan)
    return network


def compare(training: Path, tests: list[Path], plan: Plan) -> list[tuple[str, str, float]]:
    """(network, test folder, share of notes named rightly). Both see the same number of notes."""
    sets = {str(folder): _recordings(folder) for folder in tests}
    m5, features = _trained_m5(_recordings(training), plan), head.trained([training], plan)
    results = []
    with torch.no_grad():
        for name, recordings in sets.items():
            truth = torch.from_numpy(np.concatenate([r.notes[:, 2] for r in recordings]))
            answers = {
                "m5": [m5(torch.from_numpy(r.waves)) for r in recordings],
                "head": [features(torch.tensor(r.features[None]), torch.tensor(r.notes[:, :2])) for r in recordings],
            }
            results += [(k, name, float((torch.cat(v).argmax(1) == truth).float().mean())) for k, v in answers.items()]
    return results
