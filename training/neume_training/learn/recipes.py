"""What each model reads, and how its batches are drawn."""

from dataclasses import dataclass, field
from pathlib import Path

from neume_training.learn.weights import read_graph


@dataclass(frozen=True)
class Recipe:
    """`name` is the network's. `bands` are the sizes of the spectra that lie side by side in a frame of the feature.

    `context` is the receptive field on each side, in frames. `emphasis` multiplies how often a
    kind of scene is drawn.
    """

    name: str
    feature: str
    frame_rate: int
    bands: tuple[int, ...]
    has_level: bool
    outputs: tuple[str, ...]
    context: int
    crop: int
    batch: int
    emphasis: dict[str, float] = field(default_factory=dict)

    @property
    def width(self) -> int:
        return sum(self.bands) + self.has_level

    @property
    def pitched(self) -> bool:
        return "frame" in self.outputs

    @property
    def onsets_output(self) -> str | None:
        """The output that detects onsets, whatever their pitch."""
        return "attack" if "attack" in self.outputs else None if self.pitched else "onset"


_ONSET_EMPHASIS = {
    "piano": 0.3,
    "guitar": 0.7,
    "voice": 0.5,
    "strings": 2.5,
    "flute": 1.4,
    "song": 2,
    "band": 2.5,
    "drums": 3.5,
}
_SPECTRA, _KEYS, _MELS = (297, 297), ("onset", "frame", "velocity"), (80, 80, 80)
RECIPES = {
    "notes": Recipe("trunk", "pitch-spectra", 50, _SPECTRA, True, (*_KEYS, "key", "pedal", "attack"), 52, 128, 6),
    "neural": Recipe("neural", "onset-spectra", 100, (80, 80), True, ("onset",), 40, 160, 16, _ONSET_EMPHASIS),
    "cnn": Recipe("cnn", "mel-stack", 100, _MELS, False, ("onset",), 8, 100, 16, _ONSET_EMPHASIS),
    "rnn": Recipe("rnn", "mel-stack", 100, _MELS, False, ("onset",), 48, 150, 16, _ONSET_EMPHASIS),
}
"""What each name on the command line makes from nothing."""
_NOTES_ALONE = Recipe("notes", "pitch-spectra", 50, _SPECTRA, True, _KEYS, 40, 112, 6)
BY_NETWORK = {recipe.name: recipe for recipe in (*RECIPES.values(), _NOTES_ALONE)}


def recipe_of(name: str, model: Path | None) -> Recipe:
    """The recipe of an existing model of notes or onsets. Both may be the trunk, or a network of their own."""
    if model is None or name not in ("notes", "neural"):
        return RECIPES[name]
    return BY_NETWORK["trunk" if "attack" in (output.name for output in read_graph(model).output) else name]
