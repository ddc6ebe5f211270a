"""What a frozen notes model hears in labelled features, worked out once and kept beside them."""

import hashlib
from pathlib import Path

import numpy as np

from neume_training.common import Array, BadInputError
from neume_training.learn.recipes import RECIPES
from neume_training.learn.runtime import one_thread_session

FEATURE = RECIPES["notes"].feature


class FrozenFront:
    """A notes model whose weights training never changes."""

    MARGIN = RECIPES["notes"].context
    """Frames of silence that it hears on each side of a recording, as it does in the product."""
    _PASS = 1000

    def __init__(self, graph: bytes) -> None:
        self._checksum = hashlib.sha256(graph).hexdigest()[:12]
        try:
            self._session = one_thread_session(graph)
        except Exception as error:  # ONNX Runtime's errors have no base class of their own.
            raise BadInputError(f"--front is not an ONNX model: {error}") from error
        if not {"onset", "frame", "velocity"} <= {output.name for output in self._session.get_outputs()}:
            raise BadInputError("--front is not a notes model: it needs the outputs onset, frame and velocity")

    def roll(self, features: Path) -> Array:
        """[frames, onset and frame, 88 keys], from `MARGIN` frames before the recording to as many after."""
        kept = features.with_suffix(f".roll-{self._checksum}.npy")
        if not kept.exists() or kept.stat().st_mtime < features.stat().st_mtime:
            margin, passes = self.MARGIN, []
            padded = np.pad(np.load(features), ((2 * margin, 2 * margin), (0, 0)))
            for first in range(0, len(padded) - 2 * margin, self._PASS):
                heard = self._session.run(
                    ["onset", "frame"], {FEATURE: padded[None, first:][:, : self._PASS + 2 * margin]}
                )
                passes.append(np.stack(heard, 2)[0, margin:-margin].astype(np.float16))
            with kept.with_suffix(".part").open("wb") as file:
                np.save(file, np.concatenate(passes))
            kept.with_suffix(".part").replace(kept)
        return np.asarray(np.load(kept, mmap_mode="r"))
