#!/usr/bin/env python3
"""Transcribes a labelled corpus with the bundled models, and fails if a measure is under its floor.

Usage: accuracy.py CORPUS [--out DIR] [--neume LAUNCHER] [--floors FILE]

The corpus has one folder for each set that floors.json names. Needs only the standard library.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
FLOORS_FORMAT = 1
Measures = dict[str, float]


def measure(neume: Path, labelled: Path, out: Path, detector: str) -> Measures:
    options = ["--direct", "--formats", "notes,onsets", "--onset-detector", detector]
    subprocess.run([neume, "transcribe", labelled, "--out", out, *options], check=True, stdout=subprocess.DEVNULL)
    scored = subprocess.run([neume, "evaluate", labelled, out, "--json"], check=True, stdout=subprocess.PIPE)
    measures: Measures = json.loads(scored.stdout)
    return measures


def report(name: str, floors: Measures, measures: Measures) -> bool:
    """Prints each measure beside its floor. One that is missing has dropped."""
    held = True
    for key, floor in floors.items():
        value = measures.get(key, float("nan"))
        held &= value >= floor
        print(f"{name:<16}{key:<14}{value:.3f}  floor {floor:.3f}  {'ok' if value >= floor else 'DROPPED'}", flush=True)
    return held


def main() -> int:
    parser = argparse.ArgumentParser(description="Fails if the bundled models score under their floors.")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--out", type=Path, help="keep the results here")
    parser.add_argument("--neume", type=Path, default=HERE.parents[1] / "neume")
    parser.add_argument("--floors", type=Path, default=HERE / "floors.json")
    options = parser.parse_args()
    stored = json.loads(options.floors.read_text(encoding="utf-8"))
    if stored["format"] > FLOORS_FORMAT:
        sys.exit(f"{options.floors}: format {stored['format']} is newer than this script reads")
    if missing := [row["set"] for row in stored["floors"] if not (options.corpus / row["set"]).is_dir()]:
        sys.exit(f"{options.corpus}: has no folder {missing[0]}")
    held = True
    with tempfile.TemporaryDirectory() as scratch:
        for row in stored["floors"]:
            detector = row.get("detector", "neural")
            name = f"{row['set']}-{detector}" if "detector" in row else row["set"]
            out = (options.out or Path(scratch)) / name
            try:
                measures = measure(options.neume.resolve(), options.corpus / row["set"], out, detector)
            except subprocess.CalledProcessError as error:
                sys.exit(f"{name}: neume {error.cmd[1]} ended with status {error.returncode}")
            held &= report(name, row["at_least"], measures)
    return 0 if held else 1


if __name__ == "__main__":
    sys.exit(main())
