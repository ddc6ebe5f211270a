package dev.neume.score.sheet;

/** A marking that belongs to a moment and not to a note. */
public sealed interface Direction {
  int tick();

  /**
   * A metronome mark.
   *
   * @param words such as "Swing", or empty
   */
  record Tempo(int tick, Value beat, int perMinute, String words) implements Direction {}

  /** A level from {@code pp} to {@code ff}. */
  record Dynamic(int tick, String level) implements Direction {}

  /** How a bass is played from here on, such as "slap". */
  record Style(int tick, String words) implements Direction {}
}
