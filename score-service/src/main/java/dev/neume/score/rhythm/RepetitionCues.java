package dev.neume.score.rhythm;

import dev.neume.score.network.Curves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** At which distances, counted in attacks and in seconds, the music repeats itself. */
final class RepetitionCues {
  private static final int[] LAGS = {2, 3, 4, 6, 8, 12};
  private static final int LAG_BINS = 25;
  private static final int BINS_PER_OCTAVE = 6;
  private static final double SHORTEST_LAG_SECONDS = 0.2;
  private static final int MOST_NEIGHBOURS = 48;
  private static final int REACH = 24;

  private RepetitionCues() {}

  /**
   * 41 columns, each with one value for each attack.
   *
   * @param weight how much each attack stands out, with a local mean of zero
   */
  static List<double[]> of(List<Attack> attacks, double[] weight) {
    int count = attacks.size();
    List<double[]> columns = new ArrayList<>();
    columns.add(weight);
    int[] top = attacks.stream().mapToInt(attack -> attack.highest().pitch()).toArray();
    int[] bass = attacks.stream().mapToInt(attack -> attack.lowest().pitch()).toArray();
    for (int lag : LAGS) {
      double[] parallel = new double[count];
      double[] repeated = new double[count];
      double[] comb = new double[count];
      for (int i = 0; i < count; i++) {
        if (i > lag) {
          parallel[i] = sameMove(top, i, lag) + sameMove(bass, i, lag);
          repeated[i] = (top[i] == top[i - lag] ? 0.5 : 0) + (bass[i] == bass[i - lag] ? 0.5 : 0);
        }
        for (int j = i - 3 * lag; j <= i + 3 * lag; j += lag) {
          comb[i] += j >= 0 && j < count && j != i ? weight[j] / 4 : 0;
        }
      }
      columns.add(Cues.smoothed(parallel, 8));
      columns.add(comb);
      if (lag <= 4) {
        columns.add(repeated);
      }
    }
    for (double[] correlation : autocorrelation(attacks, weight)) {
      double[] smooth = Cues.smoothed(correlation, REACH);
      Arrays.setAll(smooth, i -> 2 * Curves.squash(3 * smooth[i]));
      columns.add(smooth);
    }
    return columns;
  }

  private static double sameMove(int[] pitch, int i, int lag) {
    int now = pitch[i] - pitch[i - 1];
    int then = pitch[i - lag] - pitch[i - lag - 1];
    return Integer.signum(now) != Integer.signum(then) ? -1 : Math.abs(now - then) <= 2 ? 1 : 0.3;
  }

  private static double[][] autocorrelation(List<Attack> attacks, double[] weight) {
    int count = attacks.size();
    double[][] bins = new double[LAG_BINS][count];
    for (int i = 0; i < count; i++) {
      for (int j = i + 1; j < Math.min(count, i + MOST_NEIGHBOURS); j++) {
        double lag = (attacks.get(j).seconds() - attacks.get(i).seconds()) / SHORTEST_LAG_SECONDS;
        if (lag < 1.001) {
          continue;
        }
        double place = BINS_PER_OCTAVE * Curves.log2(lag);
        int bin = (int) place;
        if (bin >= LAG_BINS - 1) {
          break;
        }
        double product = weight[i] * weight[j];
        bins[bin][(i + j) / 2] += product * (1 - (place - bin));
        bins[bin + 1][(i + j) / 2] += product * (place - bin);
      }
    }
    return bins;
  }
}
