"""Writes the model folders `rhythm` and `hands`."""

from collections.abc import Iterable
from pathlib import Path

from neume_training.learn.manifest import MANIFEST_FORMAT, write_folder
from neume_training.rhythm import sources

_DESCRIPTIONS = {
    "rhythm": "Beats, bars, metre and note values, from notes and drums",
    "hands": "The hand that plays each note of keyboard music, and its written length",
}


def write(kind: str, files: dict[str, bytes], collections: Iterable[str], out: Path) -> None:
    repositories = dict.fromkeys(sources.COLLECTIONS[name][0] for name in collections)
    manifest = {
        "formatVersion": MANIFEST_FORMAT,
        "name": kind,
        "version": "2",
        "kind": kind,
        "description": _DESCRIPTIONS[kind],
        "features": [],
        "files": {},
        "settings": {},
        "licence": "Apache-2.0",
        "training": [{"name": r.name, "licence": r.licence, "credit": sources.CREDITS[r.name]} for r in repositories],
    }
    write_folder(manifest, files, out)
