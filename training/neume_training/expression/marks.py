"""Counts the marks in the product's JSON and MusicXML results, and scores articulation against generated labels."""

import json
import re
from collections import Counter
from pathlib import Path

import numpy as np

from neume_training.common import BadInputError, require_version
from neume_training.expression.tables import columns
from neume_training.labels import merge_onsets
from neume_training.learn.validate import matches

ARTICULATIONS = ("staccato", "tenuto", "marcato")
KINDS = ("accent", *ARTICULATIONS, "grace note", "breath", "style change", "sign in the score")
_SIGNS = re.compile("<(accent|strong-accent|staccato|tenuto|turn|breath-mark)/>")
_RESULT_FORMAT = 1


def _read(path: Path) -> tuple[float, dict[str, list[float]]]:
    """The recording's length, and the times of each kind of mark."""
    try:
        result = json.loads(path.read_text(encoding="utf-8"))
        require_version(result.get("formatVersion"), _RESULT_FORMAT, path)
        graces = ("cut", "strike", "shake")
        times = {kind: [a["time"] for a in result["articulations"] if a["type"] == kind] for kind in ARTICULATIONS}
        return result["duration"], times | {
            "accent": [accent["time"] for accent in result["accents"]],
            "grace note": [s["onset"] for s in result["segments"] if s["type"].endswith(graces)],
            "breath": [s["onset"] for s in result["segments"] if s["type"] == "breath"],
            "style change": [mark["time"] for mark in result["marks"] if "style" in mark and mark["position"] > 4],
        }
    except (ValueError, KeyError, AttributeError) as error:
        raise BadInputError(f"{path}: not a result of `neume transcribe` ({error!r})") from error


def count(results: Path, labels: Path | None) -> list[tuple[str, float, float | str]]:
    """(kind, marks a minute, F if the labels have that kind). A style named in the first bar is no change."""
    if not (paths := sorted(results.rglob("*.json"))):
        raise BadInputError(f"{results}: no .json results")
    seconds = 0.0
    found, expected, hits = Counter[str](), Counter[str](), Counter[str]()
    for path in paths:
        duration, times = _read(path)
        seconds += duration
        found.update({kind: len(each) for kind, each in times.items()})
        if (score := path.with_suffix(".musicxml")).exists():
            found[KINDS[-1]] += len(_SIGNS.findall(score.read_text(encoding="utf-8")))
        if labels:
            table = columns(labels / f"{path.stem}.notes.csv", ["onset"], ["mark"])
            for kind in ARTICULATIONS:
                truth = np.array(merge_onsets(table["onset"][table["mark"] == kind]))
                expected[kind] += len(truth)
                hits[kind] += matches(truth, np.array(times[kind]))
    return [
        (k, 60 * found[k] / max(seconds, 1e-9), 2 * hits[k] / (found[k] + expected[k]) if expected[k] else "")
        for k in KINDS
        if k in found
    ]
