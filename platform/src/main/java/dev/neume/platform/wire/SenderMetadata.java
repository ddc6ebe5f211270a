package dev.neume.platform.wire;

import dev.neume.music.BadInputException;
import dev.neume.text.Row;
import java.util.Map;
import java.util.TreeMap;

/** The sender's own names and values for a track, which travel with it and change no result. */
public final class SenderMetadata {
  /** What comes before a name in a query parameter. */
  public static final String PREFIX = "meta.";

  private static final int MAX_ENTRIES = 50;
  private static final int MAX_NAME_LENGTH = 100;
  private static final int MAX_VALUE_LENGTH = 1000;

  /** Every chunk's records carry it. */
  private static final int MAX_TOTAL_LENGTH = 8000;

  private SenderMetadata() {}

  /** What some parameters give as {@code meta.NAME}, without blank values. */
  public static Map<String, String> among(Map<String, String> parameters) {
    Map<String, String> meta = new TreeMap<>();
    parameters.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX) && !value.isBlank()) {
            meta.put(name.substring(PREFIX.length()), value);
          }
        });
    return checked(meta);
  }

  /** Throws {@link BadInputException} if there is too much of it, or a name is unusable. */
  public static Map<String, String> checked(Map<String, String> meta) {
    if (meta.size() > MAX_ENTRIES) {
      throw new BadInputException("a track may have at most " + MAX_ENTRIES + " items of metadata");
    }
    meta.forEach(
        (name, value) -> {
          if (name.isBlank()
              || name.length() > MAX_NAME_LENGTH
              || name.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(
                "a name of metadata needs 1 to %s characters and no control character, unlike %s"
                    .formatted(MAX_NAME_LENGTH, Row.quoted(name)));
          }
          if (value.length() > MAX_VALUE_LENGTH) {
            throw new BadInputException(
                PREFIX + name + " is over " + MAX_VALUE_LENGTH + " characters long");
          }
        });
    if (meta.entrySet().stream().mapToInt(e -> e.getKey().length() + e.getValue().length()).sum()
        > MAX_TOTAL_LENGTH) {
      throw new BadInputException(
          "a track's metadata may have at most " + MAX_TOTAL_LENGTH + " characters in all");
    }
    return meta;
  }
}
