"""The written music that the rhythm and hand networks learn from. Each source allows commercial use."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from neume_training.common import Array, BadInputError
from neume_training.material.sources import Repository
from neume_training.rhythm import drummers, heritage, humdrum, mutopia, pieces
from neume_training.rhythm.pieces import Piece

_MUTOPIA = Repository("MutopiaProject/MutopiaProject", "2144afd6f52d", "public domain, CC BY or CC BY-SA, by piece")
COLLECTIONS: dict[str, tuple[Repository, Callable[[Path], Iterator[list[Piece]]]]] = {
    "lieder": (Repository("OpenScore/Lieder", "bca122458de6", "CC0-1.0"), pieces.read),
    "quartets": (Repository("OpenScore/StringQuartets", "2c723a5b7b4e", "CC0-1.0"), pieces.read),
    "chopin": (Repository("pl-wnifc/humdrum-chopin-first-editions", "95dfb105c166", "CC-BY-4.0"), humdrum.read),
    "heritage": (Repository("pl-wnifc/humdrum-polish-scores", "c0403623c0da", "CC-BY-4.0"), heritage.read),
    "lead-sheets": (Repository("00sapo/OpenEWLD", "ec03cbd809ca", "public domain"), pieces.read),
    "drummers": (Repository("zharry29/drums-with-llm", "476adbc938a6", "CC-BY-4.0"), drummers.read),
    **{kind: (_MUTOPIA, partial(mutopia.read, kind=kind)) for kind in ("baroque", "piano", "plain")},
}
CREDITS = {
    "OpenScore/Lieder": "OpenScore",
    "OpenScore/StringQuartets": "OpenScore",
    "pl-wnifc/humdrum-chopin-first-editions": "The Fryderyk Chopin Institute",
    "pl-wnifc/humdrum-polish-scores": "The Fryderyk Chopin Institute: Polish Music Heritage in Open Access",
    "00sapo/OpenEWLD": "Federico Simonetta and the Wikifonia community",
    "zharry29/drums-with-llm": "The Groove MIDI Dataset: Google Magenta and its drummers",
    _MUTOPIA.name: "The Mutopia Project's typesetters",
}
_CACHE_VERSION = 3


def works(name: str, material: Path, work: Path) -> list[list[Piece]]:
    """The pieces of each work in a collection, parsed once and then kept in the work folder."""
    cache = work / f"{name}-{_CACHE_VERSION}.npz"
    if not cache.exists():
        repository, read = COLLECTIONS[name]
        if not (material / repository.folder).is_dir():
            raise BadInputError(f"{material / repository.folder}: put {repository.name} at {repository.revision} here")
        arrays: dict[str, Array] = {}
        for number, movements in enumerate(read(material / repository.folder)):
            for index, piece in enumerate(movements):
                arrays[f"{number} {index} notes"] = piece.notes
                arrays[f"{number} {index} bars"] = piece.bars
        work.mkdir(parents=True, exist_ok=True)
        np.savez(cache, allow_pickle=False, **arrays)
    found: dict[str, list[Piece]] = {}
    with np.load(cache) as stored:
        for notes, bars in zip(stored.files[::2], stored.files[1::2], strict=True):
            found.setdefault(notes.split()[0], []).append(Piece(stored[notes], stored[bars]))
    return list(found.values())
