package dev.neume.score.rhythm;

import dev.neume.score.rhythm.PulseReadings.Candidate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One way to count and bar a passage.
 *
 * @param confidence the probability that its beats, bar lines and time signature are right
 */
record RhythmReading(BarredPulse barring, PhaseScores phases, double confidence) {
  private static final int MOST = 5;

  /** Those that are less likely than this, beside the best, are not worth offering. */
  private static final double LEAST_SHARE = 0.001;

  /**
   * The likeliest distinct readings, best first, each with the confidence of all that are like it.
   */
  static List<RhythmReading> rank(
      List<Candidate> candidates, ReadingWeights weights, AttackTable attacks) {
    record Scored(Candidate candidate, double score) {}
    List<Scored> scored =
        candidates.stream()
            .map(candidate -> new Scored(candidate, weights.score(candidate.traits())))
            .sorted(Comparator.comparingDouble(each -> -each.score))
            .toList();
    double top = scored.get(0).score;
    double total =
        StrictMath.exp(-top)
            + scored.stream().mapToDouble(s -> StrictMath.exp(s.score - top)).sum();
    List<RhythmReading> readings = new ArrayList<>();
    for (Scored each : scored) {
      double share = StrictMath.exp(each.score - top);
      if (share < LEAST_SHARE && readings.size() > 1) {
        break;
      }
      BarredPulse barring = each.candidate.barring();
      int like = 0;
      while (like < readings.size() && !readings.get(like).barring.isLike(barring)) {
        like++;
      }
      if (like < readings.size()) {
        RhythmReading found = readings.get(like);
        readings.set(
            like, new RhythmReading(found.barring, found.phases, found.confidence + share / total));
      } else if (readings.size() < MOST) {
        PhaseScores phases = each.candidate.phases();
        BarredPulse mended =
            barring.pulse().even() ? barring : new BarLengthRepair(attacks, phases).mend(barring);
        readings.add(new RhythmReading(mended, phases, share / total));
      }
    }
    readings.sort(Comparator.comparingDouble(reading -> -reading.confidence));
    return readings;
  }
}
