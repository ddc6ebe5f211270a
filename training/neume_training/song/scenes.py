"""The kinds of scene that the song model learns from, and who plays in each."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise

import numpy as np

from neume_training.common import RATE, Array, log_uniform, pick
from neume_training.material.songs import SongMaterial
from neume_training.song import studio
from neume_training.song.accompanist import ACCOMPANISTS
from neume_training.song.bassist import bass_line
from neume_training.song.drummer import Stroke, programmed_strokes, recorded_strokes
from neume_training.song.form import Form, figure, random_form
from neume_training.song.kit import play_kit
from neume_training.song.no_music import no_music
from neume_training.song.studio import Track
from neume_training.song.tune import LEADS, played_tune, tune
from neume_training.song.vocalist import recorded, sing, usual_pitch
from neume_training.synth import composer, room, scenes
from neume_training.synth.events import PLAYING_SECONDS, Note, Part, one_at_a_time, playable
from neume_training.synth.lines import sampled_line
from neume_training.synth.stage import Stage


@dataclass
class Scene:
    """Sound and labels. `lead` has the tune; `melody_known` is false where nothing says which line that is."""

    audio: Array = field(default_factory=lambda: Part().audio)
    notes: list[Note] = field(default_factory=list)
    lead: Part = field(default_factory=Part)
    strokes: list[Stroke] = field(default_factory=list)
    form: Form | None = None
    melody_known: bool = True
    music: bool = True


@dataclass(frozen=True)
class Style:
    """The chances of drums, a drum machine and a bass, and the weight of each of ACCOMPANISTS."""

    drums: float
    machine: float
    bass: float
    accompanists: tuple[float, ...]
    how_many: tuple[int, ...]
    jazz: bool = False


ROCK = Style(0.97, 0.03, 0.97, (4, 5, 1, 0.5, 1, 0.3), (1, 2, 2))
POP = Style(0.85, 0.25, 0.95, (5, 0.5, 3, 2, 3.5, 1.5), (1, 2, 2, 3))
ELECTRONIC = Style(0.95, 0.9, 0.9, (0.7, 0.2, 1, 1.5, 2, 5), (0, 1, 2, 2, 3))
ACOUSTIC = Style(0.1, 0.1, 0.3, (5, 0, 5, 1, 2, 0.3), (1, 1, 2))
JAZZ = Style(0.85, 0.0, 0.95, (2, 0, 6, 1.5, 1, 0), (1, 1, 2), jazz=True)


def _voice(stage: Stage, material: SongMaterial, form: Form) -> tuple[Part, list[Part]]:
    """The singer, and those who double or harmonise."""
    random = stage.random
    phrases = [voice for voice in material.voices if len(voice.notes)]
    if phrases and random.random() < 0.14:
        return recorded(random, pick(random, phrases), int(random.integers(-3, 9)), stage.tuning), []
    voice = pick(random, material.voices, [1 if v.name.startswith("kumi") else 3 for v in material.voices])
    centre = float(np.clip(usual_pitch(voice) + (7 if voice.spoken else -1) + random.normal(0, 5.2), 44, 78))
    if not (notes := tune(random, form, centre, True)):
        return Part(), []
    if random.random() < 0.1:
        return scenes.line(stage, "voice", notes), []
    others, scale, words = [], form.scale(), int(random.integers(2**31))
    for way in [0] * (random.random() < 0.15) + [pick(random, [-1, 1])] * (random.random() < 0.15):
        shift = random.normal(0, 0.015)
        own = [replace(n, onset=max(n.onset + shift, 0), offset=n.offset + shift) for n in notes]
        for note in own if way else []:
            note.pitch += way * (3 if (note.pitch + 3 * way) % 12 in scale else 4)
        others.append(sing(np.random.default_rng(words + 1), voice, own, stage.tuning + random.normal(0, 0.07)))
    return sing(np.random.default_rng(words), voice, notes, stage.tuning), others


def _rap(stage: Stage, material: SongMaterial, form: Form) -> Part:
    random = stage.random
    voice = pick(random, [voice for voice in material.voices if voice.spoken])
    starts = [
        t for s in figure(random, form, (0.8, 0.85, 0.85, 0.6)) if 0 < (t := form.time(s)) < PLAYING_SECONDS - 0.3
    ]
    notes = [Note(a, min(b, a + 0.25), 50, random.normal(95, 8)) for a, b in pairwise(starts)]
    if len(notes) < 4 or random.random() < 0.4:
        return recorded(random, voice, int(random.integers(-2, 4)), 0)
    return sing(random, voice, notes, 0, spoken=True)


def _drums(stage: Stage, material: SongMaterial, form: Form, style: Style, machine: bool) -> tuple[Form, list[Stroke]]:
    random = stage.random
    if form.bar_steps == 16 and (style.jazz or random.random() < (0.15 if machine else 0.45)):
        form, strokes = recorded_strokes(random, form, material.grooves, style.jazz)
    else:
        strokes = programmed_strokes(random, form, machine)
    if random.random() < 0.25:
        shaken = figure(random, form, pick(random, [(1, 1, 1, 1), (1, 1, 1, 0), (0.2, 0.4, 0.4, 0.2)]))
        strokes += [Stroke(form.time(s) + random.normal(0, 0.006), "other", random.uniform(0.5, 1)) for s in shaken]
    return form, strokes


def _rhythm_section(stage: Stage, material: SongMaterial, style: Style, scene: Scene) -> tuple[Form, list[Track]]:
    random, tracks = stage.random, []
    form, machine = random_form(random, material.charts, style.jazz), random.random() < style.machine
    if random.random() < style.drums:
        form, strokes = _drums(stage, material, form, style, machine)
        audio, scene.strokes = play_kit(stage, strokes, machine)
        if scene.strokes:
            audio = studio.compress(random, audio) if random.random() < 0.5 else audio
            tracks.append(Track(audio, random.normal(-5 if style.jazz else -1, 3.5), random.uniform(-28, -7)))
    if random.random() < style.bass and (bass := bass_line(stage, form, machine, style.jazz)).notes:
        audio = studio.compress(random, bass.audio) if random.random() < 0.5 else bass.audio
        tracks.append(Track(audio, random.normal(1, 3.5), -30, log_uniform(random, 20, 70)))
        scene.notes += bass.notes
    for index in range(pick(random, style.how_many)):
        if (part := pick(random, list(ACCOMPANISTS.values()), style.accompanists)(stage, form)).notes:
            audio = studio.chorus(random, part.audio) if random.random() < 0.3 else part.audio
            audio = studio.compress(random, audio) if random.random() < 0.4 else audio
            level = random.normal(-1.5 - 2.5 * index, 3.5)
            tracks.append(Track(audio, level, random.uniform(-22, -3), log_uniform(random, 40, 220)))
            scene.notes += part.notes
    return form, tracks


def _song(stage: Stage, material: SongMaterial, styles: list[Style], lead: str) -> Scene:
    """`lead` is sung, played, rapped or none."""
    random, scene = stage.random, Scene()
    form, tracks = _rhythm_section(stage, material, pick(random, styles), scene)
    scene.form = form
    backing = 10 * np.log10(sum(10 ** (track.decibels / 10) for track in tracks) + 1e-9)
    level, send, behind = (
        backing + random.normal(-2.5 if lead == "played" else -1.5, 3.5),
        random.uniform(-26, -2),
        list[Part](),
    )
    if lead == "sung":
        scene.lead, behind = _voice(stage, material, form)
    elif lead != "none":
        scene.lead = (
            _rap(stage, material, form)
            if lead == "rapped"
            else played_tune(stage, form, pick(random, list(LEADS), list(LEADS.values())))
        )
    if lead in ("sung", "rapped") and random.random() < 0.5:
        behind.append(played_tune(stage, form, pick(random, list(LEADS), list(LEADS.values())), random.uniform(0.5, 3)))
        scene.melody_known = lead == "sung"
    if scene.lead.audio.any():
        audio = studio.compress(random, scene.lead.audio) if random.random() < 0.6 else scene.lead.audio
        audio = studio.chorus(random, audio) if random.random() < 0.1 else audio
        echo = pick(random, [0, random.uniform(0.08, 0.45)], [3, 1])
        tracks.append(Track(audio, level, send, log_uniform(random, 60, 220), echo))
    for part in (p for p in behind if p.notes):
        tracks.append(Track(part.audio, level - random.uniform(2, 11), send + 3, 150))
        scene.notes += part.notes
    scene.audio = studio.master(random, studio.mix_down(random, tracks, stage.bank.rooms))
    return scene


def _singer(stage: Stage, material: SongMaterial) -> Scene:
    lead, _ = _voice(stage, material, random_form(stage.random, material.charts))
    return Scene(room.record(stage.random, lead.audio + np.float32(1e-6), 0.35, stage.bank.rooms), lead=lead)


def _chamber(stage: Stage, _: SongMaterial) -> Scene:
    """Two to four lines on recorded instruments, with strings, winds and brass equally likely."""
    random, parts = stage.random, []
    voices = composer.chorale(random, [(34, 59), (46, 68), (54, 76), (59, 86)])
    for index in random.permutation(4)[: pick(random, [1, 2, 3, 4], [1, 3, 1, 3])]:
        notes = voices[index]
        if random.random() < 0.35:
            centre = notes[0].pitch
            notes = composer.melody(
                random, composer.random_key(random), centre - 7, centre + 7, log_uniform(random, 0.12, 0.5), 0.5
            )
        notes = one_at_a_time(playable(notes, 26, 100))
        family = pick(random, ["strings", "reed", "brass", "flute"], [4, 3, 4, 1.5 * (index > 1)])
        instrument = stage.bank.choose(random, family, min(n.pitch for n in notes), max(n.pitch for n in notes))
        parts.append(sampled_line(random, instrument, playable(notes, instrument.low, instrument.high), stage.tuning))
    whole = scenes.mix(random, parts, 3.0)
    return Scene(room.record(random, whole.audio, 0.3, stage.bank.rooms), whole.notes, melody_known=False)


def _classical(stage: Stage, _: SongMaterial, kind: str) -> Scene:
    """One of the scenes that the notes model learns from."""
    whole = scenes.scene(stage.random, stage.bank, stage.repertoire, kind)
    if whole.curve is None:
        return Scene(whole.audio, whole.notes, melody_known=False)
    return Scene(whole.audio, lead=copy.copy(whole))


_BANDS = [ROCK, ROCK, POP, POP, POP, ELECTRONIC, ACOUSTIC]
KINDS: dict[str, tuple[float, Callable[[Stage, SongMaterial], Scene]]] = {
    "sung": (41, partial(_song, styles=[*_BANDS, *_BANDS, ACOUSTIC, JAZZ], lead="sung")),
    "played": (17, partial(_song, styles=[*_BANDS, ACOUSTIC, JAZZ, JAZZ, JAZZ, JAZZ], lead="played")),
    "rapped": (3, partial(_song, styles=[ELECTRONIC, ELECTRONIC, POP], lead="rapped")),
    "backing": (5, partial(_song, styles=[*_BANDS, ACOUSTIC, JAZZ], lead="none")),
    "drums": (3, partial(_song, styles=[Style(1, 0.2, 0, (), (0,))], lead="none")),
    "chamber": (14, _chamber),
    "singer": (4, _singer),
    "no-music": (4.5, lambda s, m: Scene(no_music(s.random, m.voices), music=False)),
    **{
        kind: (share, partial(_classical, kind=kind))
        for kind, share in [
            ("ensemble", 3), ("piano", 3.5), ("guitar", 2), ("winds", 3), ("strings", 2.5), ("flute", 1), ("bass", 1),
            ("voice", 0.5), ("keys", 0.5),
        ]
    },
}  # fmt: skip
"""Each kind's share of the scenes, and its players."""


def scene(stage: Stage, material: SongMaterial, kind: str) -> Scene:
    played = KINDS[kind][1](stage, material)
    played.audio = played.audio[: round(PLAYING_SECONDS * RATE)]
    played.audio = played.audio * min(1.0, 0.95 / (np.abs(played.audio).max() + 1e-9))
    return played
