package dev.neume.score.results;

import dev.neume.music.SampleClock;
import java.math.BigDecimal;

/** Numbers as results print them: four decimals after a dot, in every locale. */
final class Decimals {
  private Decimals() {}

  static String of(double value) {
    return BigDecimal.valueOf(Math.round(value * 10_000), 4).toPlainString();
  }

  /** A sample position in seconds. */
  static String time(long sample) {
    return of(SampleClock.seconds(sample));
  }
}
