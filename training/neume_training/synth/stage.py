"""What the players of one scene share."""

from dataclasses import dataclass

from neume_training.common import Array, Random, log_uniform
from neume_training.material.bank import Bank
from neume_training.material.scores import LENGTH, PITCH, START, Repertoire
from neume_training.synth.composer import first_onset
from neume_training.synth.events import CONTROL_POINTS, Note, point, wander


@dataclass(frozen=True)
class Stage:
    """`tuning` is in semitones: what is left after the product has estimated a recording's tuning."""

    random: Random
    bank: Bank
    repertoire: Repertoire
    tuning: float

    def perform(self, score: Array, quarter: float) -> list[Note]:
        """One note for each row of a score, with rubato, uneven attacks, dynamics and accents."""
        random = self.random
        start, shift = first_onset(random), int(random.integers(-5, 6))
        rubato = random.uniform(0, 0.05) * wander(random, 1)
        dynamics = random.triangular(30, 52, 105) + random.uniform(3, 15) * wander(random, 0.8)
        spread, uneven = log_uniform(random, 0.002, 0.014), random.uniform(3, 10)
        stress: dict[float, float] = {}
        notes = []
        for row in score:
            time = start + float(row[START]) * quarter
            at = min(point(time), CONTROL_POINTS - 1)
            accent = stress.setdefault(row[START], random.normal(0, 4) + 22 * (random.random() < 0.07))
            onset = abs(time + rubato[at] - rubato[0] + random.normal(0, spread))
            velocity = dynamics[at] + accent + random.normal(0, uneven)
            notes.append(Note(onset, onset + float(row[LENGTH]) * quarter, int(row[PITCH]) + shift, velocity))
        return notes
