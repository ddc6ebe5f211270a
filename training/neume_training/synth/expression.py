"""How a bowed, blown or sung line moves: glides, scoops, vibrato, drift, swells and attacks."""

from dataclasses import dataclass

import numpy as np

from neume_training.common import Array, Random, gain, log_uniform
from neume_training.synth.events import CONTROL_POINTS, CONTROL_RATE, Note, point, smoothstep, wander

TIME = np.arange(CONTROL_POINTS) / CONTROL_RATE


@dataclass(frozen=True)
class Manner:
    """One player's habits. Times are in seconds, pitches in semitones, levels in decibels."""

    glide: float
    portamento_chance: float
    scoop: float
    vibrato: float
    mistuning: float
    drift: float
    swell: float
    attack: float
    release: float


def manner_of(random: Random, family: str) -> Manner:
    u = random.uniform
    if family == "voice":
        trained = random.random() < 0.35
        return Manner(
            glide=u(0.05, 0.13), portamento_chance=0.15, scoop=u(0.3, 1.2) if trained else u(0.6, 2.2),
            vibrato=u(0.2, 1.1) if trained else u(0, 0.25), mistuning=0.1 if trained else u(0.12, 0.26),
            drift=u(0.05, 0.12) if trained else u(0.1, 0.28), swell=u(1.5, 4), attack=u(0.02, 0.06),
            release=u(0.02, 0.06),
        )  # fmt: skip
    wide = u(0.3, 0.6) * (random.random() < 0.07)
    if family == "strings":
        return Manner(
            glide=u(0.008, 0.035), portamento_chance=u(0, 0.2), scoop=u(0, 0.25), vibrato=u(0.03, 0.45) + wide,
            mistuning=u(0.03, 0.13), drift=0.03, swell=u(1, 4.5), attack=log_uniform(random, 0.02, 0.16),
            release=u(0.03, 0.12),
        )  # fmt: skip
    if family == "organ":
        return Manner(0.002, 0, 0, 0, 0.01, 0, 0.3, u(0.005, 0.03), u(0.01, 0.04))
    return Manner(
        glide=u(0.004, 0.025), portamento_chance=0.03, scoop=u(0, 0.5),
        vibrato=u(0.03, 0.22) * (random.random() < 0.5) + wide,
        mistuning=u(0.03, 0.24 if family == "flute" else 0.15), drift=u(0.02, 0.1 if family == "flute" else 0.07),
        swell=u(0.7, 3.5), attack=log_uniform(random, 0.012, 0.07), release=u(0.012, 0.05),
    )  # fmt: skip


def joined(notes: list[Note], index: int) -> bool:
    """Whether this note grows out of the one before without a break."""
    return 0 < index < len(notes) and notes[index].slurred and notes[index].onset - notes[index - 1].offset < 0.015


def pitch_curve(random: Random, notes: list[Note], manner: Manner) -> Array:
    """The line's pitch at every control point. A glide is half done at about the note's onset."""
    targets = [n.pitch + float(np.clip(random.normal(0, manner.mistuning), -0.4, 0.4)) for n in notes]
    curve = np.full(CONTROL_POINTS, targets[0])
    for index, note in enumerate(notes[1:], 1):
        before = notes[index - 1]
        width, at = 0.002, note.onset - min(0.15, 0.6 * (note.onset - before.offset))
        if joined(notes, index):
            width = manner.glide * random.uniform(0.6, 1.5)
            if random.random() < manner.portamento_chance:
                width += random.uniform(0.04, 0.12)
            width = min(width, 0.8 * (note.offset - note.onset), 0.8 * (before.offset - before.onset))
            at = note.onset + (0.1 if manner.glide > 0.04 else -0.1) * width
        curve += (targets[index] - targets[index - 1]) * smoothstep((TIME - at) / width + 0.5)
    rate = random.uniform(4.5, 7) * (1 + 0.06 * wander(random, 2))
    vibrato = np.sin(2 * np.pi * np.cumsum(rate) / CONTROL_RATE) * (1 + 0.25 * wander(random, 2))
    drift = manner.drift * (wander(random, 4) + 0.4 * wander(random, 14))
    for index, note in enumerate(notes):
        span = slice(point(note.onset), point(note.offset) + 1)
        since, length = TIME[span] - note.onset, note.offset - note.onset
        depth = manner.vibrato * random.uniform(0.4, 1.2) * smoothstep(since / random.uniform(0.05, 0.4))
        curve[span] += depth * vibrato[span] * smoothstep((length - since) / 0.03)
        # Drift must not carry a note's centre to another semitone than its label.
        centre = float(drift[span].mean()) + targets[index] - note.pitch
        curve[span] -= centre - np.clip(centre, -0.42, 0.42)
        settle = min(random.uniform(0.02, 0.11 if manner.glide > 0.04 else 0.07), length / 4.5)
        if not joined(notes, index):
            curve[span] += manner.scoop * random.normal(-0.7, 0.7) * np.exp(-since / settle)
        elif manner.glide > 0.04:
            leap = np.clip(targets[index] - targets[index - 1], -4, 4)
            swing = 0.14 * leap * random.random() if leap else -manner.scoop * random.random() * 0.7
            peak = since / (2 * settle if leap else 0.5 * settle)
            curve[span] += swing * peak**2 * np.exp(2 - 2 * peak)
        if not joined(notes, index + 1) and random.random() < 0.5:
            fall = manner.scoop * random.normal(-0.6, 0.7)
            end = min(span.stop + point(0.05), point(notes[index + 1].onset) if index + 1 < len(notes) else 10**6)
            tail = slice(span.start, end)
            curve[tail] += fall * np.exp(np.minimum(TIME[tail] - note.offset, 0) / settle)
    return np.asarray(curve + drift)


def loudness_curve(random: Random, notes: list[Note], manner: Manner) -> Array:
    """Gain from velocities and from swells within notes, without attacks and releases."""
    times = [t for n in notes for t in (n.onset + 0.01, max(n.offset - 0.01, n.onset + 0.011))]
    levels = []
    for note in notes:
        slope = random.normal(-0.4, 1) * manner.swell * min(1.5, 2 * (note.offset - note.onset))
        level = 32 * np.log10(note.velocity / 127)
        levels += [level - max(slope, 0), level + min(slope, 0)]
    swells = manner.swell * (0.6 * wander(random, 2.5) + 0.2 * wander(random, 11))
    return np.asarray(gain(np.interp(TIME, times, levels) + swells))


def gate_curve(random: Random, notes: list[Note], manner: Manner, dip: float) -> Array:
    """Attacks, releases, and dips of up to `dip` (0 to 1) where slurred notes meet."""
    gate = np.zeros(CONTROL_POINTS)
    dips = np.ones(CONTROL_POINTS)
    for index, note in enumerate(notes):
        span = slice(max(0, point(note.onset - 0.15)), point(note.offset + 6 * manner.release) + 1)
        since = TIME[span] - note.onset
        shape = np.exp(-np.maximum(TIME[span] - note.offset, 0) / manner.release)
        depth = random.uniform(0, dip)
        if joined(notes, index):
            shape *= since > -0.004
        else:
            attack = min(manner.attack * random.uniform(0.6, 1.6), (note.offset - note.onset) / 2)
            # A soft note may whisper for a moment before it speaks.
            whisper = random.uniform(0, 0.12) * (random.random() < 0.4) * smoothstep(1 + since / (2 * attack))
            shape *= np.maximum(np.clip(since / attack + 0.3, 0, 1), whisper)
            depth = random.uniform(0.6, 0.95)
        gate[span] = np.maximum(gate[span], shape)
        if index and note.onset - notes[index - 1].offset < 0.05:
            width = min(random.uniform(0.008, 0.028), (note.offset - note.onset) / 4)
            dips *= 1 - depth * np.exp(-(((TIME - note.onset + 0.3 * width) / width) ** 2))
    return gate * dips
