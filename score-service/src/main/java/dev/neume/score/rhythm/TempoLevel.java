package dev.neume.score.rhythm;

import java.util.List;
import java.util.OptionalDouble;

/**
 * One metrical level of a passage.
 *
 * @param told the attack network's beliefs once it was told this level's tempo
 * @param pulses the ways to lay beats at it
 * @param bendingBeatSeconds the usual length of its beat, unless the music surely keeps to a click
 */
record TempoLevel(
    AttackProbabilities told,
    PhaseScores phases,
    List<Pulse> pulses,
    OptionalDouble bendingBeatSeconds) {}
