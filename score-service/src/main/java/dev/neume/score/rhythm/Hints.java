package dev.neume.score.rhythm;

/**
 * What is known about the rhythm before listening.
 *
 * @param beatSeconds the length of a beat, or 0 if it is not known
 * @param metre an index into {@link Metre#COMMON}, or -1
 */
public record Hints(double beatSeconds, int metre) {
  boolean hasTempo() {
    return beatSeconds > 0;
  }
}
