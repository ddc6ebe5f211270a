"""Singers and speakers, cut into syllables whose spectra can be sung again on any tune.

Pitch and spectral envelopes come from WORLD (Morise, Yokomori and Ozawa, 2016).
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile
from scipy import ndimage, signal

from neume_training.common import RATE, Array, BadInputError
from neume_training.material.sources import PIPER_FOLDER, PIPER_VOICES, REPOSITORIES

HOP, BINS = 128, 257
FRAME_RATE = RATE // HOP
HELD_OUT = frozenset({"en_GB-cori-high", "kumi-D4"})
PJS_FOLDER = Path(REPOSITORIES["pjs"].folder, "PJS/pjs/00-svs-world/downloads/PJS_corpus_ver1.1")
FIRST_HELD_OUT_SONG = "pjs083"
"""It and the rest of the hundred in PJS are for validation."""
_VOWEL_DECIBELS = 7
"""A vowel lasts while its level is within this of its peak."""
_WORDS = """
about again alone always angel another answer away baby before behind believe blue body bridge bright broken burning
call change child city close cold come could crazy dance dark day deep down dream early easy every eyes face fall far
feel fire fly follow fool forever free friend garden girl give going gold good hand happy heart heaven hold home how
joy just keep know lady laugh leave life light little lonely long look love maybe measure mind moon morning mountain
never night now ocean old open over people please promise rain ready remember river road run say shadow she shine sing
sky slow smile something soul stay street summer sun sweet take tell there think through time together tomorrow true
turn under voice wait walk want water we when where why window with wonder world yellow you young I my the a and to of
"""


@dataclass(frozen=True)
class Voice:
    """Recordings end to end, with one frame of `pitch` (0 where unvoiced) and `decibels` [BINS] every HOP samples.

    A row of `syllables` is the frames of its start, its vowel's start and end, and its end. A row of `notes`
    is a sung note's first frame and the one after its last; only real phrases have any.
    """

    name: str
    spoken: bool
    audio: Array
    pitch: Array
    decibels: Array
    syllables: Array
    notes: Array


def _read(path: Path) -> Array:
    audio, rate = soundfile.read(path, always_2d=True)
    return np.asarray(signal.resample_poly(audio[:, 0], RATE, rate))


def _syllables(pitch: Array, decibels: Array) -> Array:
    """One for each voiced peak of the level between 300 and 2,500 Hz."""
    level = 10 * np.log10((10 ** (decibels[:, 10:80] / 10)).sum(axis=1))
    level = ndimage.uniform_filter1d(level - 15 * (pitch == 0), 3)
    peaks, _ = signal.find_peaks(level, level.max() - 22, prominence=5, distance=FRAME_RATE // 10)
    edges = [0, *(a + int(np.argmin(level[a:b])) for a, b in pairwise(peaks)), len(level) - 1]
    rows = []
    for peak, start, end in zip(peaks, edges, edges[1:], strict=False):
        vowel = start + np.flatnonzero((level[start:end] > level[peak] - _VOWEL_DECIBELS) & (pitch[start:end] > 0))
        if len(vowel) >= 6:
            rows.append((max(start - 3, vowel[0] - 16, 0), vowel[0], vowel[-1], min(end, vowel[-1] + 12)))
    return np.array(rows, int).reshape(-1, 4)


def sung_notes(phonemes: Path) -> Array:
    """A note for each vowel, from a file of phonemes timed in tenths of a microsecond."""
    rows = [line.split() for line in phonemes.read_text(encoding="utf-8").splitlines()]
    return np.array([[int(t) * FRAME_RATE / 1e7 for t in (a, b)] for a, b, name in rows if name in "aiueoN"])


def _save(target: Path, spoken: bool, recordings: Iterator[tuple[Array, Array | None]]) -> None:
    import pyworld

    columns: dict[str, list[Array]] = {name: [] for name in ("audio", "pitch", "decibels", "syllables", "notes")}
    frames = 0
    for raw, notes in recordings:
        audio = raw[: len(raw) // HOP * HOP] * (0.5 / np.abs(raw).max())
        rough, times = pyworld.dio(audio, RATE, 65, 900, frame_period=1000 / FRAME_RATE, allowed_range=0.2)
        hertz = pyworld.stonemask(audio, rough, times, RATE)
        power = pyworld.cheaptrick(audio, hertz, times, RATE, fft_size=1024)[:-1, ::2]
        pitch = np.where(hertz > 0, 69 + 12 * np.log2(np.maximum(hertz, 1) / 440), 0)[:-1]
        decibels = 10 * np.log10(power + 1e-12)
        columns["audio"].append(audio.astype(np.float16))
        columns["pitch"].append(pitch.astype(np.float32))
        columns["decibels"].append(decibels.astype(np.float16))
        columns["syllables"].append(_syllables(pitch, decibels) + frames)
        columns["notes"].append(np.zeros((0, 2), int) if notes is None else notes.round().astype(int) + frames)
        frames += len(pitch)
    if not frames:
        raise BadInputError(f"no recordings of {target.stem}; see docs/training.md")
    np.savez(target, allow_pickle=False, spoken=spoken, **{name: np.concatenate(p) for name, p in columns.items()})


def _speech(folder: Path, name: str, sentences: int) -> Iterator[tuple[Array, None]]:
    from piper import PiperVoice

    if not (model := next(folder.rglob(f"{name}.onnx"), None)):
        raise BadInputError(f"{folder}: {name}.onnx is missing; see docs/training.md")
    voice, random = PiperVoice.load(model), np.random.default_rng(0)
    for _ in range(sentences):
        for chunk in voice.synthesize(" ".join(random.choice(_WORDS.split(), random.integers(5, 14))) + "."):
            yield signal.resample_poly(chunk.audio_float_array.astype(float), RATE, chunk.sample_rate), None


def prepare_voices(material: Path, folder: Path) -> None:
    pjs = material / PJS_FOLDER
    kumi = material / REPOSITORIES["kumi"].folder
    songs = sorted(path for path in pjs.glob("*/*_song.wav") if path.name < FIRST_HELD_OUT_SONG)
    voices: dict[str, tuple[bool, Iterator[tuple[Array, Array | None]]]] = {
        "pjs-sung": (False, ((_read(p), sung_notes(p.with_name(f"{p.parent.name}.lab"))) for p in songs)),
        "pjs-spoken": (True, ((_read(p), None) for p in sorted(pjs.glob("*/*_speech.wav"))[:60])),
    }
    for key in ("A3", "D4", "A4", "D5"):
        voices[f"kumi-{key}"] = False, ((_read(p), None) for p in sorted((kumi / key).glob("*.wav"))[::10])
    for name, sentences in PIPER_VOICES.items():
        voices[name] = True, _speech(material / PIPER_FOLDER, name, sentences)
    for name, (spoken, recordings) in voices.items():
        if not (target := folder / f"voice-{name}.npz").exists():
            _save(target, spoken, recordings)


def read_voices(folder: Path, held_out: bool) -> list[Voice]:
    voices = []
    for path in sorted(folder.glob("voice-*.npz")):
        if ((name := path.stem.removeprefix("voice-")) in HELD_OUT) == held_out:
            with np.load(path) as stored:
                arrays = (stored[key] for key in ("audio", "pitch", "decibels", "syllables", "notes"))
                voices.append(Voice(name, bool(stored["spoken"]), *arrays))
    return voices
