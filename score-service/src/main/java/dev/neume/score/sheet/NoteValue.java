package dev.neume.score.sheet;

import dev.neume.score.rhythm.Metre;
import java.util.Optional;

/**
 * A written note value.
 *
 * @param plainTicks the length without the dot, from a 64th to a whole note
 */
public record NoteValue(int plainTicks, boolean dotted) {
  public static final int WHOLE = 4 * Metre.QUARTER;
  public static final int SHORTEST = WHOLE / 64;

  /** The one plain or dotted value of this length, if there is one. */
  public static Optional<NoteValue> of(int ticks) {
    for (int plain = WHOLE; plain >= SHORTEST; plain /= 2) {
      if (ticks == plain || 2 * ticks == 3 * plain) {
        return Optional.of(new NoteValue(plain, ticks != plain));
      }
    }
    return Optional.empty();
  }

  public int ticks() {
    return dotted ? plainTicks * 3 / 2 : plainTicks;
  }

  /** 1 for a whole note, 4 for a quarter. */
  public int denominator() {
    return WHOLE / plainTicks;
  }

  /** 1 for an eighth, 2 for a sixteenth, 0 for a quarter or longer. */
  public int flags() {
    return Math.max(0, Integer.numberOfTrailingZeros(denominator()) - 2);
  }
}
