package dev.neume.evaluation.agreement;

import java.util.stream.DoubleStream;

/** Removes the second of two keystrokes that are too close to be two notes. */
final class DoubleTaps {
  /** Just under 30 ms, so that a gap written as exactly 30 ms survives subtraction. */
  private static final double SHORTEST_GAP_SECONDS = 0.03 - 1e-9;

  private DoubleTaps() {}

  /** Each gap is measured from the last onset that was kept. */
  static double[] drop(double[] sorted) {
    DoubleStream.Builder kept = DoubleStream.builder();
    double last = Double.NEGATIVE_INFINITY;
    for (double time : sorted) {
      if (time - last >= SHORTEST_GAP_SECONDS) {
        kept.add(time);
        last = time;
      }
    }
    return kept.build().toArray();
  }
}
