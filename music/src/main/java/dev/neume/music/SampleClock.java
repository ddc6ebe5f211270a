package dev.neume.music;

/** The clock of every time in Neume: samples since the start of the recording. */
public final class SampleClock {
  public static final int RATE_HZ = 16_000;

  /** Events fall on whole milliseconds, the resolution of time-shift tokens. */
  public static final int SAMPLES_PER_MILLISECOND = RATE_HZ / 1000;

  private SampleClock() {}

  public static double seconds(long samples) {
    return (double) samples / RATE_HZ;
  }

  public static long samples(double seconds) {
    return Math.round(seconds * RATE_HZ);
  }

  /** The whole millisecond nearest to a fractional sample position, in samples. */
  public static long nearestMillisecond(double samples) {
    return Math.round(samples / SAMPLES_PER_MILLISECOND) * SAMPLES_PER_MILLISECOND;
  }
}
