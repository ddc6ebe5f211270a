"""Finds the labels that belong to features, and reads the columns that only expression uses."""

from pathlib import Path

import numpy as np

from neume_training.common import Array, BadInputError
from neume_training.labels import read_number, read_rows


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
    rows = read_rows(path, numbers)
    table = {
        name: np.array([read_number(row[name], path, line) if row.get(name) else np.nan for line, row in rows])
        for name in numbers
    }
    table |= {name: np.array([row.get(name, "").lower() for _, row in rows], str) for name in words}
    order = np.argsort(table["onset"], kind="stable")
    return {name: column[order] for name, column in table.items()}
