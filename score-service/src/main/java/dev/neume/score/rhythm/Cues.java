package dev.neume.score.rhythm;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.score.network.Curves;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * What the beat network is told about each attack: timing, weight, contour, harmony and repetition.
 * Training reads these through {@code CueExport}; any change here needs new weights.
 */
public final class Cues {
  private static final int WIDTH = 143;

  private static final int GAP_BINS = 13;
  private static final double SHORTEST_GAP_SECONDS = 0.045;
  private static final double EDGE_GAP_SECONDS = 3;
  private static final int NEIGHBOURS = 8;
  private static final int LOOK_AHEAD = 24;

  private final List<Attack> attacks;
  private final int count;
  private final float[][] rows;
  private int column;

  private Cues(List<Attack> attacks) {
    this.attacks = attacks;
    count = attacks.size();
    rows = new float[count][WIDTH];
  }

  /** One row for each attack. */
  public static float[][] of(List<Attack> attacks, List<Span> pedals, Hints hints) {
    Cues cues = new Cues(attacks);
    double[] gaps = cues.each(i -> cues.gapBefore(i));
    double[] nextGaps = cues.each(i -> cues.gapBefore(i + 1));
    cues.timing(gaps, nextGaps);
    double[] weight = cues.weight(nextGaps);
    cues.contour(cues.each(i -> attacks.get(i).lowest().pitch()), 1);
    cues.contour(cues.each(i -> attacks.get(i).highest().pitch()), -1);
    cues.overlap();
    cues.pedal(pedals);
    HarmonicCues.of(attacks).forEach(cues::add);
    RepetitionCues.of(attacks, weight).forEach(cues::add);
    cues.hints(hints, gaps, nextGaps);
    if (cues.column != WIDTH) {
      throw new IllegalStateException("made " + cues.column + " cues in place of " + WIDTH);
    }
    return cues.rows;
  }

  /** Each value less the mean of those within {@code reach} places of it. */
  static double[] centred(double[] values, int reach) {
    double[] result = smoothed(values, reach);
    Arrays.setAll(result, i -> values[i] - result[i]);
    return result;
  }

  static double[] smoothed(double[] values, int reach) {
    double[] sums = new double[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      sums[i + 1] = sums[i] + values[i];
    }
    double[] means = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      int from = Math.max(0, i - reach);
      int to = Math.min(values.length, i + reach + 1);
      means[i] = (sums[to] - sums[from]) / (to - from);
    }
    return means;
  }

  private void timing(double[] gaps, double[] nextGaps) {
    double[] before = each(i -> Curves.log2(gaps[i] / SHORTEST_GAP_SECONDS));
    double[] after = each(i -> Curves.log2(nextGaps[i] / SHORTEST_GAP_SECONDS));
    for (double[] octaves : List.of(before, after)) {
      for (int i = 0; i < count; i++) {
        double place = Math.max(0, Math.min(GAP_BINS - 1.001, 2 * octaves[i]));
        int bin = (int) place;
        rows[i][column + bin] = (float) (1 - (place - bin));
        rows[i][column + bin + 1] = (float) (place - bin);
      }
      column += GAP_BINS;
    }
    add(i -> 2 * Curves.squash((after[i] - before[i]) / 2));
    add(i -> Curves.squash(3 * (after[i] - before[i])));
    add(i -> 2 * Math.min(1.5, gaps[i]));
    add(i -> 2 * Math.min(1.5, nextGaps[i]));
  }

  /**
   * Adds thickness, length and loudness, and returns their blend: how much an attack stands out.
   */
  private double[] weight(double[] nextGaps) {
    double[] size = each(i -> Curves.log2(attacks.get(i).notes().size()));
    add(i -> size[i] - 1);
    add(centred(size, NEIGHBOURS));
    double[] longest = each(i -> octaves(greatest(i, Cues::length)));
    double[] low = each(i -> octaves(length(attacks.get(i).lowest())));
    double[] high = each(i -> octaves(length(attacks.get(i).highest())));
    double[] gap = each(i -> octaves(nextGaps[i] * SampleClock.RATE_HZ));
    for (double[] length : List.of(longest, low, high)) {
      add(i -> length[i] / 2);
      add(i -> 2 * Curves.squash((length[i] - gap[i]) / 2));
    }
    double[] longer = centred(longest, NEIGHBOURS);
    add(longer);
    double[] loudest = each(i -> greatest(i, Note::velocity));
    double[] louder = centred(loudest, NEIGHBOURS / 2);
    double[] bassLouder = centred(each(i -> attacks.get(i).lowest().velocity()), NEIGHBOURS);
    add(i -> 2 * Curves.squash(louder[i] / 20));
    add(i -> 2 * Curves.squash(bassLouder[i] / 20));
    add(i -> Curves.squash((loudest[i] - loudest[Math.max(0, i - 1)]) / 15));
    double[] lower = centred(each(i -> -attacks.get(i).lowest().pitch()), NEIGHBOURS);
    return centred(
        each(i -> size[i] / 2 + longer[i] / 3 + gap[i] / 4 + louder[i] / 30 + lower[i] / 20),
        2 * NEIGHBOURS);
  }

  /** The line of the lowest notes, or with {@code inward} at -1 of the highest. */
  private void contour(double[] pitch, int inward) {
    double[] offCentre = centred(pitch, NEIGHBOURS);
    add(i -> (pitch[i] - 62) / 16);
    add(i -> offCentre[i] / 10);
    double[] step = each(i -> pitch[i] - pitch[Math.max(0, i - 1)]);
    add(i -> Curves.squash(step[i] / 4));
    add(i -> step[i] == 0 ? 1 : 0);
    add(i -> step[i] != 0 && Math.abs(step[i]) <= 2 ? 1 : 0);
    for (int direction : new int[] {-1, 1}) {
      add(i -> secondsInCommand(pitch, inward, i, direction));
    }
  }

  /** How long a note stays the outermost of its register, on a scale of octaves. */
  private double secondsInCommand(double[] pitch, int inward, int i, int direction) {
    int j = i + direction;
    while (j >= 0 && j < count && Math.abs(j - i) < LOOK_AHEAD) {
      if (inward * (pitch[j] - pitch[i]) <= 4) {
        break;
      }
      j += direction;
    }
    double seconds =
        j < 0 || j >= count
            ? EDGE_GAP_SECONDS
            : Math.abs(attacks.get(j).seconds() - attacks.get(i).seconds());
    return octaves(seconds * SampleClock.RATE_HZ) / 2;
  }

  private void overlap() {
    long margin = SampleClock.samples(0.08);
    for (int i = 0; i < count; i++) {
      long now = SampleClock.samples(attacks.get(i).seconds());
      int held = 0;
      int released = 0;
      for (int j = Math.max(0, i - LOOK_AHEAD / 2); j < i; j++) {
        for (Note note : attacks.get(j).notes()) {
          held += note.offset() > now + margin ? 1 : 0;
          released += Math.abs(note.offset() - now) <= margin ? 1 : 0;
        }
      }
      rows[i][column] = 2 * Curves.squash(held / 4.0);
      rows[i][column + 1] = 2 * Curves.squash(released / 4.0);
      rows[i][column + 2] = held + released == 0 ? 1 : 0;
    }
    column += 3;
  }

  /** Whether the pedal is down as an attack comes, and whether it is taken for that attack. */
  private void pedal(List<Span> pedals) {
    long lead = SampleClock.samples(0.06);
    int next = 0;
    for (int i = 0; i < count; i++) {
      long from = SampleClock.samples(attacks.get(i).seconds()) - lead;
      long to = from + SampleClock.samples(gapBefore(i + 1));
      while (next < pedals.size() && pedals.get(next).end() <= from) {
        next++;
      }
      for (int p = next; p < pedals.size() && pedals.get(p).start() < to; p++) {
        rows[i][column + (pedals.get(p).start() <= from ? 0 : 1)] = 1;
        if (pedals.get(p).end() < to) {
          rows[i][column + 2] = 1;
        }
      }
    }
    column += 3;
  }

  private void hints(Hints hints, double[] gaps, double[] nextGaps) {
    if (hints.hasTempo()) {
      double octaves = Curves.log2(hints.beatSeconds() / 0.7);
      add(i -> 1);
      add(i -> octaves);
      add(i -> 2 * Math.min(1.5, gaps[i] / hints.beatSeconds()));
      add(i -> 2 * Math.min(1.5, nextGaps[i] / hints.beatSeconds()));
    } else {
      column += 4;
    }
    for (int i = 0; i < count && hints.metre() >= 0; i++) {
      rows[i][column + hints.metre()] = 1;
    }
    column += Metre.COMMON.size();
  }

  private double gapBefore(int i) {
    return i == 0 || i == count
        ? EDGE_GAP_SECONDS
        : Math.max(0.01, attacks.get(i).seconds() - attacks.get(i - 1).seconds());
  }

  private double greatest(int i, ToDoubleFunction<Note> measure) {
    double greatest = 0;
    for (Note note : attacks.get(i).notes()) {
      greatest = Math.max(greatest, measure.applyAsDouble(note));
    }
    return greatest;
  }

  private static double length(Note note) {
    return (double) (note.offset() - note.onset());
  }

  /** A length in octaves from a quarter of a second, within the range that matters to rhythm. */
  private static double octaves(double samples) {
    return Curves.log2(Math.max(0.03, Math.min(4, samples / SampleClock.RATE_HZ)) * 4);
  }

  private double[] each(IntToDoubleFunction cue) {
    double[] values = new double[count];
    Arrays.setAll(values, cue);
    return values;
  }

  private void add(IntToDoubleFunction cue) {
    add(each(cue));
  }

  private void add(double[] values) {
    for (int i = 0; i < count; i++) {
      rows[i][column] = (float) values[i];
    }
    column++;
  }
}
