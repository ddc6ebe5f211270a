#!/usr/bin/env python3
"""Prints note F for labelled sets after each of the things that spoil everyday recordings.

Usage: degradations.py SET... [--neume LAUNCHER]

Needs the ffmpeg program, and the package neume-training.
"""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import soundfile

from neume_training.common import RATE, Array, gain, rms
from neume_training.synth.degradations import audience

HERE = Path(__file__).resolve().parent
_RAW = ["-f", "f32le", "-ar", str(RATE), "-ac", "1"]


def _ffmpeg(*arguments: str | Path, given: bytes | None = None) -> bytes:
    return subprocess.run(
        ["ffmpeg", "-v", "error", "-y", *arguments], input=given, check=True, stdout=subprocess.PIPE
    ).stdout


def _with(audio: Array, noise: Array, decibels: float) -> Array:
    return np.asarray(audio + noise * rms(audio) / rms(noise) * gain(decibels))


def _buzz(samples: int) -> Array:
    phase = 2 * np.pi * 60 * np.arange(samples) / RATE
    return np.asarray(sum(np.sin(k * phase) / k for k in range(1, 20)))


CHANGES: dict[str, tuple[Callable[[Array], Array], str, list[str]]] = {
    "as recorded": (lambda audio: audio, "wav", []),
    "buzz at -20 dB": (lambda audio: _with(audio, _buzz(len(audio)), -20), "wav", []),
    "audience at -15 dB": (lambda audio: _with(audio, audience(np.random.default_rng(0), len(audio)), -15), "wav", []),
    "clipped by 18 dB": (lambda audio: np.clip(audio * gain(18), -0.5, 0.5), "wav", []),
    "phone": (lambda audio: audio, "wav", ["-af", "highpass=300,highpass=300,lowpass=3400,acompressor=ratio=6"]),
    "MP3 at 24 kbit/s": (lambda audio: audio, "mp3", ["-b:a", "24k"]),
    "Opus at 12 kbit/s": (lambda audio: audio, "opus", ["-b:a", "12k"]),
}
"""What is done to the samples, whose peak is a half; then the file's ending, and what FFmpeg does."""


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures what each degradation costs.")
    parser.add_argument("sets", type=Path, nargs="+")
    parser.add_argument("--neume", type=Path, default=HERE.parents[1] / "neume")
    options = parser.parse_args()
    for labelled in options.sets:
        with tempfile.TemporaryDirectory() as scratch:
            for path in sorted(labelled.glob("*.flac")):
                audio = np.frombuffer(_ffmpeg("-i", path.resolve(), *_RAW, "-"), np.float32)
                for index, (change, ending, flags) in enumerate(CHANGES.values()):
                    target = Path(scratch, "in", str(index), f"{path.stem}.{ending}")
                    target.parent.mkdir(parents=True, exist_ok=True)
                    changed = change(audio * (0.5 / np.abs(audio).max())).astype(np.float32)
                    if flags:
                        _ffmpeg(*_RAW, "-i", "-", *flags, target, given=changed.tobytes())
                    else:
                        soundfile.write(target, changed, RATE, "FLOAT")
            flags = ["--direct", "--formats=notes", "--out", f"{scratch}/out"]
            subprocess.run([options.neume, "transcribe", f"{scratch}/in", *flags], check=True, capture_output=True)
            for index, name in enumerate(CHANGES):
                command = [options.neume, "evaluate", labelled, f"{scratch}/out/{index}", "--json"]
                measures = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
                print(f"{labelled.name}\t{name}\t{measures['note_f']:.3f}", flush=True)


if __name__ == "__main__":
    main()
