package dev.neume.score.rhythm;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.score.network.Curves;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where the harmony changes, and which degrees of the local scale each attack holds. */
final class HarmonicCues {
  private static final double[] MEMORY_SECONDS = {0.15, 0.35, 0.8, 1.8};
  private static final double SCALE_MEMORY_SECONDS = 8;
  private static final int[] MAJOR_SCALE = {0, 2, 4, 5, 7, 9, 11};

  private HarmonicCues() {}

  /** 28 columns, each with one value for each attack. */
  static List<double[]> of(List<Attack> attacks) {
    int count = attacks.size();
    double[][] chroma = new double[count][12];
    for (int i = 0; i < count; i++) {
      for (Note note : attacks.get(i).notes()) {
        double seconds = SampleClock.seconds(note.offset() - note.onset());
        chroma[i][note.pitch() % 12] += 0.25 + Math.min(1, seconds);
      }
    }
    List<double[]> columns = new ArrayList<>();
    for (double memory : MEMORY_SECONDS) {
      double[][] past = remembered(attacks, chroma, memory, 1);
      double[][] future = remembered(attacks, chroma, memory, -1);
      double[] change = new double[count];
      Arrays.setAll(change, i -> 4 * (i == 0 ? 1 : 1 - cosine(past[i - 1], future[i])));
      columns.add(Cues.centred(change, 12));
    }
    double[][] past = remembered(attacks, chroma, SCALE_MEMORY_SECONDS, 1);
    double[][] future = remembered(attacks, chroma, SCALE_MEMORY_SECONDS, -1);
    double[][] degrees = new double[24][count];
    for (int i = 0; i < count; i++) {
      int tonic = majorTonic(past[i], future[i]);
      for (Note note : attacks.get(i).notes()) {
        degrees[Math.floorMod(note.pitch() - tonic, 12)][i] = 1;
      }
      degrees[12 + Math.floorMod(attacks.get(i).lowest().pitch() - tonic, 12)][i] = 1;
    }
    columns.addAll(Arrays.asList(degrees));
    return columns;
  }

  /** At each attack, its pitch classes and the fading ones of those met before it on the way. */
  private static double[][] remembered(
      List<Attack> attacks, double[][] chroma, double memorySeconds, int direction) {
    int count = chroma.length;
    double[][] sums = new double[count][];
    for (int step = 0; step < count; step++) {
      int i = direction > 0 ? step : count - 1 - step;
      sums[i] = chroma[i].clone();
      if (step > 0) {
        double gap = Math.abs(attacks.get(i).seconds() - attacks.get(i - direction).seconds());
        double kept = Curves.decay(-gap / memorySeconds);
        for (int pitchClass = 0; pitchClass < 12; pitchClass++) {
          sums[i][pitchClass] += kept * sums[i - direction][pitchClass];
        }
      }
    }
    return sums;
  }

  private static double cosine(double[] a, double[] b) {
    double ab = 0;
    double aa = 0;
    double bb = 0;
    for (int i = 0; i < a.length; i++) {
      ab += a[i] * b[i];
      aa += a[i] * a[i];
      bb += b[i] * b[i];
    }
    return ab / Math.sqrt(aa * bb);
  }

  private static int majorTonic(double[] past, double[] future) {
    int best = 0;
    double most = -1;
    for (int tonic = 0; tonic < 12; tonic++) {
      double inScale = 0;
      for (int degree : MAJOR_SCALE) {
        double weight = degree == 0 || degree == 4 ? 1.3 : 1;
        inScale += weight * (past[(tonic + degree) % 12] + future[(tonic + degree) % 12]);
      }
      if (inScale > most) {
        most = inScale;
        best = tonic;
      }
    }
    return best;
  }
}
