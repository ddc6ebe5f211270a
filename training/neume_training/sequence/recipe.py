"""The choices that make one sequence model differ from another."""

from dataclasses import dataclass

from neume_training.common import BadInputError
from neume_training.sequence.layouts import LAYOUTS, Layout

SPECTRA = {"filtered-stft": 352, "cfp": 704, "cqt-chroma": 253}
"""The thesis's features, and their widths."""
CHOICES = {
    "core": ("transformer", "lstm"),
    "front": ("notes", "linear", "convolutional", "atrous"),
    "feature": tuple(SPECTRA),
    "segmentation": ("fixed", "fewest-held"),
    "output": ("pointer", "softmax"),
}


@dataclass(frozen=True)
class Recipe:
    """`front` is a frozen notes model, or layers that learn to read `feature`.

    With the output `softmax` the decoder is the studies' own: it is told neither the time nor the
    keys that are held, and one linear layer scores the tokens.
    """

    model: str
    core: str = "transformer"
    front: str = "notes"
    feature: str = "filtered-stft"
    segmentation: str = "fixed"
    output: str = "pointer"
    spec_augment: bool = False
    smoothing: float = 0.0
    warm_up: int = 60
    width: int = 96
    batch: int = 12

    def __post_init__(self) -> None:
        if not 0 <= self.smoothing < 1:
            raise BadInputError(f"--smoothing cannot be {self.smoothing}; give 0 or more and under 1")
        if self.warm_up < 0:
            raise BadInputError(f"--warm-up cannot be {self.warm_up}; give 0 or more steps")
        if self.width % 16:
            raise BadInputError(f"--width cannot be {self.width}; give a multiple of 16")
        if self.model == "bass" and (self.front, self.segmentation) != ("notes", "fixed"):
            raise BadInputError("the bass model has only the front notes and fixed segments")

    @property
    def layout(self) -> Layout:
        return LAYOUTS[self.model]
