package dev.neume.score.rhythm;

import java.util.Comparator;
import java.util.List;

/** The pulses that are worth barring, by what is known of them before they are. */
final class PulseShortlist {
  /** Bar lines hardly ever make up for so many nats. */
  private static final double HOPELESS = 3.5;

  /** The best pulses of so many levels are always barred, so that another tempo can be offered. */
  private static final int LEAST_LEVELS = 2;

  private final ReadingWeights weights;
  private final List<MeasuredPulse> leaders;

  /**
   * @param byLevel one pulse or more in all
   */
  PulseShortlist(List<List<MeasuredPulse>> byLevel, ReadingWeights weights) {
    this.weights = weights;
    Comparator<MeasuredPulse> byScore = Comparator.comparingDouble(this::score);
    leaders =
        byLevel.stream()
            .flatMap(pulses -> pulses.stream().max(byScore).stream())
            .sorted(byScore.reversed())
            .limit(LEAST_LEVELS)
            .toList();
  }

  boolean has(MeasuredPulse pulse) {
    return leaders.contains(pulse) || score(pulse) >= score(leaders.get(0)) - HOPELESS;
  }

  private double score(MeasuredPulse pulse) {
    return weights.score(pulse.traits);
  }
}
