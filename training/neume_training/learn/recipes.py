"""What each model reads, and how its batches are drawn."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Recipe:
    """`bands` are the sizes of the spectra that lie side by side in a frame of the feature.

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
RECIPES = {
    recipe.name: recipe
    for recipe in (
        Recipe(
            "notes",
            "pitch-spectra",
            50,
            (297, 297),
            True,
            ("onset", "frame", "velocity"),
            40,
            112,
            6,
            {"drums": 0.2, "band": 0.7},
        ),
        Recipe("neural", "onset-spectra", 100, (80, 80), True, ("onset",), 40, 160, 16, _ONSET_EMPHASIS),
        Recipe("cnn", "mel-stack", 100, (80, 80, 80), False, ("onset",), 8, 100, 16, _ONSET_EMPHASIS),
        Recipe("rnn", "mel-stack", 100, (80, 80, 80), False, ("onset",), 48, 150, 16, _ONSET_EMPHASIS),
    )
}
