package dev.neume.api.http;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The bytes from {@code start} up to, but without, {@code end}. */
record ByteRange(long start, long end) {
  private static final Pattern ONE_RANGE =
      Pattern.compile("(?i)bytes= *([0-9]{0,18})-([0-9]{0,18}) *");

  /**
   * Reads a {@code Range} header (RFC 9110, section 14). Empty if the whole file is to be sent,
   * which is allowed for several ranges and required for a malformed one.
   *
   * @return a range with no bytes if the header cannot be satisfied
   */
  static Optional<ByteRange> parse(@Nullable String header, long size) {
    Matcher range = ONE_RANGE.matcher(requireNonNullElse(header, ""));
    if (!range.matches() || (range.group(1) + range.group(2)).isEmpty()) {
      return Optional.empty();
    }
    long last = range.group(2).isEmpty() ? Long.MAX_VALUE - 1 : Long.parseLong(range.group(2));
    if (range.group(1).isEmpty()) {
      return Optional.of(new ByteRange(Math.max(0, size - last), size));
    }
    long first = Long.parseLong(range.group(1));
    return last < first
        ? Optional.empty()
        : Optional.of(new ByteRange(Math.min(first, size), Math.min(last + 1, size)));
  }

  long length() {
    return end - start;
  }
}
