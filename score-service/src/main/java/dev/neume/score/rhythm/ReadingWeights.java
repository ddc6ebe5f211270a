package dev.neume.score.rhythm;

import dev.neume.music.EnumLabels;
import java.util.Arrays;
import java.util.Map;

/** The log-linear model that weighs readings. */
final class ReadingWeights {
  private final double[] weights;

  /**
   * @param byLabel a trait that it lacks counts for nothing
   */
  ReadingWeights(Map<String, Double> byLabel) {
    weights =
        Arrays.stream(ReadingTrait.values())
            .mapToDouble(trait -> byLabel.getOrDefault(EnumLabels.label(trait), 0.0))
            .toArray();
  }

  /** In nats. */
  double score(Map<ReadingTrait, Double> traits) {
    double score = 0;
    for (Map.Entry<ReadingTrait, Double> trait : traits.entrySet()) {
      score += weights[trait.getKey().ordinal()] * trait.getValue();
    }
    return score;
  }
}
