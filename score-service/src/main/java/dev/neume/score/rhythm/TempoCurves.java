package dev.neume.score.rhythm;

import static dev.neume.score.rhythm.AttackProbabilities.PERIODS;

import dev.neume.score.network.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Proposes metrical levels, each as the length of a beat at every attack. */
final class TempoCurves {
  /** Two levels are always tried, so that there is a runner-up; more if they are this likely. */
  private static final double LEAST_BELIEF = 0.03;

  private static final int MOST_LEVELS = 4;

  /**
   * Other levels of the same music: the length of their beat, and the belief in each before any
   * evidence, if the metre is duple, triple or compound.
   */
  private static final double[][] RELATIVES = {
    {2, 0.05, 0.005, 0.015},
    {0.5, 0.04, 0.025, 0.01},
    {3, 0, 0.06, 0.005},
    {1 / 3.0, 0.005, 0.005, 0.06},
    {1.5, 0.005, 0.04, 0.005},
    {2 / 3.0, 0.005, 0.005, 0.03}
  };

  /** One level spans this many periods each way: a ratio of 1.3. */
  private static final int LEVEL_REACH = 3;

  /** What a step of one period costs, and a change to any other tempo, in nats times seconds. */
  private static final double STEP_COST = 1;

  private static final double JUMP_COST = 25;

  private static final double APART_OCTAVES = 0.25;

  /**
   * A curve that changes tempo is tried too, if so much of it lies apart from the one that holds.
   */
  private static final double LEAST_SHARE_APART = 0.1;

  private static final double DOUBT = 0.03;
  private static final int SMOOTHING_ATTACKS = 8;

  private TempoCurves() {}

  /**
   * @param heard of each period, by the sound alone; they sum to as much as the sound is trusted
   */
  static List<double[]> propose(AttackProbabilities beliefs, float[] heard) {
    record Level(double[] seconds, double belief) {}
    float[] mean = beliefs.mean(beliefs.period);
    int peak = peak(mean);
    double[] held =
        seconds(
            beliefs,
            path(
                beliefs,
                Math.max(0, peak - LEVEL_REACH),
                Math.min(PERIODS - 1, peak + LEVEL_REACH)));
    double[] free = seconds(beliefs, path(beliefs, 0, PERIODS - 1));
    List<Level> levels = new ArrayList<>();
    float[] metres = beliefs.mean(beliefs.metre);
    for (double[] relative : RELATIVES) {
      double prior = 0;
      for (int m = 0; m < metres.length; m++) {
        Metre metre = BarProbabilities.METRES.get(m);
        prior += metres[m] * relative[metre.compound() ? 3 : metre.beats() == 3 ? 2 : 1];
      }
      double[] scaled = Arrays.stream(held).map(seconds -> seconds * relative[0]).toArray();
      double place = peak + AttackProbabilities.PERIODS_PER_OCTAVE * PortableMath.log2(relative[0]);
      if (place >= 0 && place < PERIODS) {
        levels.add(new Level(scaled, prior + AttackProbabilities.near(mean, place)));
      }
    }
    for (int bin = 0; bin < PERIODS; bin++) {
      boolean isPeak =
          mean[bin] >= Math.max(mean[Math.max(0, bin - 1)], mean[Math.min(PERIODS - 1, bin + 1)]);
      if (isPeak) {
        levels.add(new Level(steady(beliefs, bin), AttackProbabilities.near(mean, bin) / 2));
      }
    }
    int loudest = peak(heard);
    levels.add(new Level(steady(beliefs, loudest), AttackProbabilities.near(heard, loudest)));
    levels.sort(Comparator.comparingDouble(level -> -level.belief));
    List<double[]> curves = new ArrayList<>(List.of(held));
    if (shareApart(free, held) > LEAST_SHARE_APART) {
      curves.add(free);
    }
    for (Level level : levels) {
      boolean wanted = curves.size() < (level.belief < LEAST_BELIEF ? 2 : MOST_LEVELS);
      if (wanted && isNew(level.seconds, curves)) {
        curves.add(level.seconds);
      }
    }
    return curves;
  }

  static boolean isNew(double[] level, List<double[]> others) {
    return others.stream().allMatch(other -> shareApart(level, other) > 0.5);
  }

  private static int peak(float[] periods) {
    int peak = 0;
    for (int bin = 1; bin < PERIODS; bin++) {
      boolean higher =
          AttackProbabilities.near(periods, bin) > AttackProbabilities.near(periods, peak);
      peak = higher ? bin : peak;
    }
    return peak;
  }

  private static double shareApart(double[] some, double[] others) {
    return IntStream.range(0, some.length)
        .mapToDouble(i -> Math.abs(PortableMath.log2(some[i] / others[i])) > APART_OCTAVES ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** The likeliest length of beat at each attack, within one level of a supposed one. */
  static double[] near(AttackProbabilities beliefs, double[] supposed) {
    double[] seconds = new double[supposed.length];
    for (int i = 0; i < seconds.length; i++) {
      double place = AttackProbabilities.periodPlace(supposed[i]);
      double moved = centre(beliefs.period[i], place, 2 * LEVEL_REACH) - place;
      seconds[i] = supposed[i] * StrictMath.pow(2, moved / AttackProbabilities.PERIODS_PER_OCTAVE);
    }
    return seconds;
  }

  private static double[] steady(AttackProbabilities beliefs, int period) {
    double[] seconds = new double[beliefs.period.length];
    Arrays.fill(seconds, AttackProbabilities.periodSeconds(period));
    return seconds;
  }

  /** A Viterbi search among some of the periods. */
  private static int[] path(AttackProbabilities beliefs, int low, int high) {
    int count = beliefs.period.length;
    byte[][] from = new byte[count][PERIODS];
    double[] totals = new double[PERIODS];
    int best = low;
    for (int i = 0; i < count; i++) {
      double[] before = totals.clone();
      for (int bin = low; bin <= high; bin++) {
        int source = best;
        double most = before[best] - JUMP_COST;
        for (int other = Math.max(low, bin - 1); other <= Math.min(high, bin + 1); other++) {
          double score = before[other] - STEP_COST * Math.abs(other - bin);
          source = score > most ? other : source;
          most = Math.max(most, score);
        }
        from[i][bin] = (byte) source;
        totals[bin] = most + beliefs.share(i) * PortableMath.ln(DOUBT + beliefs.period[i][bin]);
      }
      for (int bin = low; bin <= high; bin++) {
        best = totals[bin] > totals[best] ? bin : best;
      }
    }
    int[] path = new int[count];
    for (int i = count - 1; i >= 0; i--) {
      path[i] = best;
      best = from[i][best];
    }
    return path;
  }

  private static double[] seconds(AttackProbabilities beliefs, int[] path) {
    double[] places = new double[path.length];
    Arrays.setAll(places, i -> centre(beliefs.period[i], path[i], 2));
    return Arrays.stream(CueColumns.smoothed(places, SMOOTHING_ATTACKS))
        .map(AttackProbabilities::periodSeconds)
        .toArray();
  }

  /** The centre of the belief within reach of a place, or the place itself if there is none. */
  private static double centre(float[] periods, double place, int reach) {
    double sum = DOUBT * place;
    double total = DOUBT;
    int middle = (int) Math.round(place);
    for (int bin = Math.max(0, middle - reach); bin < PERIODS && bin <= middle + reach; bin++) {
      sum += periods[bin] * bin;
      total += periods[bin];
    }
    return sum / total;
  }
}
