package dev.neume.score.quantise;

/** The ticks from {@code start} up to, but without, {@code end}. */
public record TickRange(int start, int end) {
  public int length() {
    return end - start;
  }

  /** Whether a tick lies between the ends and on neither. */
  public boolean surrounds(int tick) {
    return tick > start && tick < end;
  }
}
