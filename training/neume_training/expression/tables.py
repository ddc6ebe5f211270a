"""Finds the labels that belong to features, and reads the columns that only expression uses."""

import csv
from pathlib import Path

import numpy as np

from neume_training.common import Array, BadInputError


def labelled(folders: list[Path], feature: str, ending: str) -> list[tuple[Array, Path]]:
    """Each recording's features with its label file, which may lie anywhere in the same folder."""
    found = []
    for folder in folders:
        if not (paths := sorted(folder.rglob(f"*.{feature}.npy"))):
            raise BadInputError(f"{folder}: no {feature} features; run `neume features --features {feature}`")
        labels = {path.name: path for path in folder.rglob(f"*{ending}")}
        for path in paths:
            name = path.name.removesuffix(f".{feature}.npy") + ending
            if name not in labels:
                raise BadInputError(f"{folder}: no {name}; every recording needs labels")
            found.append((np.asarray(np.load(path, mmap_mode="r")), labels[name]))
    return found


def columns(path: Path, numbers: list[str], words: list[str]) -> dict[str, Array]:
    """Columns of a CSV file, in order of onset. An empty number is NaN, and a missing word is empty."""
    reader = csv.DictReader(path.read_text(encoding="utf-8-sig", errors="replace").splitlines())
    if missing := [name for name in numbers if name not in (reader.fieldnames or [])]:
        raise BadInputError(f"{path}: has no column {missing[0]}")
    rows = list(reader)
    try:
        table = {name: np.array([float(row[name] or "nan") for row in rows]) for name in numbers}
    except ValueError as error:
        raise BadInputError(f"{path}: {error}") from error
    table |= {name: np.array([row.get(name) or "" for row in rows], str) for name in words}
    order = np.argsort(table["onset"], kind="stable")
    return {name: column[order] for name, column in table.items()}
