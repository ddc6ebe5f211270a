package dev.neume.ingest.decode;

import dev.neume.music.BadInputException;
import java.time.Duration;
import java.util.Locale;

/** The largest file and the longest recording that are accepted. */
public record SizeLimits(long maxBytes, Duration maxLength) {
  /** A three-hour concert is 6 GiB in 24-bit stereo at 96 kHz, and 18 GiB in 5.1. */
  public static final SizeLimits DEFAULTS = new SizeLimits(32L << 30, Duration.ofHours(12));

  public SizeLimits {
    if (maxBytes <= 0 || maxLength.isNegative() || maxLength.isZero()) {
      throw new IllegalArgumentException("limits of size and length must be above zero");
    }
  }

  void checkSize(long bytes) {
    if (bytes > maxBytes) {
      throw new BadInputException(
          "the file has " + bytes + " bytes, over the size limit of " + maxBytes);
    }
  }

  void checkLength(double seconds) {
    if (seconds > maxLength.toMillis() / 1000.0) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the recording is longer than the limit of %d:%02d:%02d",
              maxLength.toHours(),
              maxLength.toMinutesPart(),
              maxLength.toSecondsPart()));
    }
  }
}
