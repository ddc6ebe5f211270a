"""A drummer: rock, funk and swing patterns with ghost notes and fills."""

import numpy as np

from neume_training.common import RATE, Random, gain, log_uniform, pick
from neume_training.material.bank import BANK_RATE, FULL_SCALE, LEAD_SECONDS
from neume_training.synth.events import CONTROL_RATE, PLAYING_SECONDS, Part
from neume_training.synth.oscillators import add_recording
from neume_training.synth.stage import Stage

_DECIBELS = {"kick": 0, "snare": 0, "tom": -2, "hat": -15, "open": -11, "ride": -14, "crash": -7, "other": -8}


def _strokes(random: Random, semiquaver: float, start: float) -> list[tuple[float, str, float]]:
    """(time, drum, strength from 0 to 1)."""
    swing = pick(random, [0, random.uniform(0.3, 0.7)], [3, 1])
    cymbal = pick(random, ["hat", "ride", "open", "other", "tom"], [5, 4, 1, 0.7, 0.8])
    every = pick(random, [1, 2, 4], [1.5 * (semiquaver > 0.11 and not swing), 5, 1.5])
    kicks = random.random(16) < np.tile([0.6, 0.08, 0.3, 0.12], 4)
    ghosts, looseness = pick(random, [0, 0.1, 0.3]), log_uniform(random, 0.002, 0.014)
    flams = pick(random, [0, 0.7], [3, 1])
    strokes: list[tuple[float, str, float]] = []
    fill_until = -1
    for step in range(int((PLAYING_SECONDS - start) / semiquaver)):
        time = start + (step + swing * (0, 0.5, 1, 0.5)[step % 4]) * semiquaver
        if step % 4 == 0 and random.random() < 0.07:
            fill_until = step + pick(random, [4, 8])
        if step < fill_until:
            count = pick(random, [1, 2], [3, semiquaver > 0.1])
            drum = pick(random, ["snare", "tom"])
            strokes += [(time + i * semiquaver / count, drum, random.uniform(0.4, 1)) for i in range(count)]
            continue
        if step == fill_until or (step % 16 == 0 and random.random() < 0.15):
            strokes.append((time, "crash", random.uniform(0.6, 1)))
        elif step % every == 0:
            drum = "open" if cymbal == "hat" and random.random() < 0.07 else cymbal
            strokes.append((time, drum, random.uniform(0.6, 0.95) if step % 4 == 0 else random.uniform(0.4, 0.8)))
        if kicks[step % 16] or step % 16 == 0:
            strokes.append((time, "kick", random.uniform(0.6, 1)))
        if step % 8 == 4:
            strokes.append((time, "snare", random.uniform(0.7, 1)))
            if random.random() < flams:
                second = pick(random, ["snare", "tom"])
                strokes.append((time + random.uniform(0.033, 0.07), second, random.uniform(0.45, 1)))
        elif random.random() < ghosts:
            strokes.append((time, "snare", random.uniform(0.2, 0.45)))
    return [(abs(time + random.normal(0, looseness)), drum, strength) for time, drum, strength in strokes]


def drum_kit(stage: Stage, semiquaver: float, start: float) -> Part:
    random, part = stage.random, Part()
    kit = stage.bank.choose(random, "drums")
    setup = {
        drum: (gain(level + random.normal(0, 5)), 2 ** random.normal(0, 0.15), log_uniform(random, 0.05, 5))
        for drum, level in _DECIBELS.items()
    }
    time = np.arange(3 * CONTROL_RATE) / CONTROL_RATE
    # A thin ride, heard from afar, is mostly wash: the stick's own sound hardly stands out.
    wash = 1 - pick(random, [0, random.uniform(0.4, 0.85)]) * np.exp(-time / log_uniform(random, 0.03, 0.2))
    for at, drum, strength in _strokes(random, semiquaver, start):
        if at < PLAYING_SECONDS - 0.1:
            level, speed, decay = setup[drum]
            zone = kit.zone(random, 60, strength, drum)
            steps = np.full(len(time), BANK_RATE / RATE * speed * random.normal(1, 0.004))
            gains = level * strength**1.8 / FULL_SCALE * np.exp(-decay * time) * (1 - time / 3)
            gains *= wash if drum in ("ride", "open") else 1
            add_recording(part.audio, round((at - LEAD_SECONDS) * RATE), zone.audio, 0.0, steps, gains, 1.0)
            part.hits.append(at)
    return part
