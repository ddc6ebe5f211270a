package dev.neume.score.rhythm;

import static dev.neume.score.rhythm.CueColumns.flag;

import dev.neume.score.network.PortableMath;
import java.util.Arrays;
import java.util.Optional;

/** What a supposed tempo or a given metre says about each attack. All is zero without them. */
final class HintCues {
  private static final int TEMPO_COLUMNS = 43;

  /** For each resonator, its cycles in a beat and how many beats it remembers. */
  private static final double[][] ACCENT_RESONATORS = {
    {1, 2}, {1, 8}, {2, 1.5}, {2, 6}, {3, 1.5}, {4, 1}, {4, 4}, {0.5, 6}, {1 / 3.0, 8}, {0.25, 10}
  };

  private static final double[][] HARMONY_RESONATORS = {{1, 4}, {0.5, 6}, {1 / 3.0, 8}};

  private HintCues() {}

  static CueColumns of(
      AttackTable attacks, LocalHarmony harmony, double[] beatSeconds, Optional<Metre> metre) {
    CueColumns cues = new CueColumns(attacks.size());
    if (beatSeconds.length > 0) {
      tempo(cues, attacks, harmony, beatSeconds);
    }
    double[] zeros = new double[attacks.size()];
    while (cues.width() < TEMPO_COLUMNS) {
      cues.add(zeros);
    }
    int beats = metre.map(Metre::beats).orElse(0);
    int unit = metre.map(known -> known.signature().unit()).orElse(0);
    boolean compound = metre.filter(Metre::compound).isPresent();
    for (boolean holds :
        new boolean[] {
          beats == 2,
          beats == 3,
          beats == 4,
          beats > 4,
          compound,
          !compound && unit == 2,
          !compound && unit == 4,
          !compound && unit > 4
        }) {
      cues.add(i -> flag(holds));
    }
    return cues;
  }

  private static void tempo(
      CueColumns cues, AttackTable attacks, LocalHarmony harmony, double[] beatSeconds) {
    double[] after = cues.each(i -> attacks.gapBefore(i + 1) / beatSeconds[i]);
    cues.add(i -> 1);
    cues.add(i -> PortableMath.log2(beatSeconds[i] / 0.7));
    cues.add(i -> 2 * Math.min(1.5, attacks.gapBefore(i) / beatSeconds[i]));
    cues.add(i -> 2 * Math.min(1.5, after[i]));
    cues.add(i -> CueColumns.octaves(attacks.longest[i] / beatSeconds[i] / 2) / 2);
    cues.addBins(i -> 24 * after[i], 2, 3, 4, 6, 8, 12, 16, 18, 24, 36, 48, 72);
    double[] beats = new double[attacks.size()];
    for (int i = 1; i < beats.length; i++) {
      beats[i] = beats[i - 1] + after[i - 1];
    }
    double[] present = cues.each(i -> Math.max(0.2, 1 + attacks.weight[i]));
    for (double[] resonator : ACCENT_RESONATORS) {
      double[] accents = resonator[0] < 1 ? attacks.weight : present;
      cues.add(resonate(beats, accents, resonator[0], resonator[1]));
    }
    for (double[] resonator : HARMONY_RESONATORS) {
      cues.add(resonate(beats, harmony.changes[1], resonator[0], resonator[1]));
    }
  }

  /** The cosine and the sine of each attack's phase in the cycle that its neighbours suggest. */
  private static double[][] resonate(
      double[] beats, double[] accents, double cycles, double memoryBeats) {
    int count = beats.length;
    double[] cos = new double[count];
    double[] sin = new double[count];
    Arrays.setAll(cos, i -> PortableMath.cosTurns(cycles * beats[i]));
    Arrays.setAll(sin, i -> PortableMath.cosTurns(cycles * beats[i] - 0.25));
    double[][] phase = new double[2][count];
    double[] totals = new double[count];
    for (int direction : new int[] {1, -1}) {
      double x = 0;
      double y = 0;
      double total = 0;
      for (int step = 1; step < count; step++) {
        int i = direction > 0 ? step : count - 1 - step;
        int j = i - direction;
        double kept = PortableMath.decay(-Math.abs(beats[i] - beats[j]) / memoryBeats);
        x = kept * (x + accents[j] * cos[j]);
        y = kept * (y + accents[j] * sin[j]);
        total = kept * (total + Math.abs(accents[j]));
        phase[0][i] += x * cos[i] + y * sin[i];
        phase[1][i] += x * sin[i] - y * cos[i];
        totals[i] += total;
      }
    }
    for (double[] part : phase) {
      Arrays.setAll(part, i -> 2.5 * part[i] / (totals[i] + 0.5));
    }
    return phase;
  }
}
