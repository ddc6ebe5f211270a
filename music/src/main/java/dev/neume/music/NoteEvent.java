package dev.neume.music;

import java.util.Comparator;

/**
 * One half of a note, or a change of the sustain pedal. Chunks speak in events, because a note may
 * start in one chunk and end in another.
 *
 * @param pitch the MIDI number, or 0 for the pedal
 * @param velocity from 1 to 127 for a note-on, otherwise 0
 */
public record NoteEvent(long sample, Kind kind, int pitch, int velocity) {
  /** In the order in which simultaneous events apply. */
  public enum Kind {
    OFF,
    PEDAL_UP,
    PEDAL_DOWN,
    ON
  }

  public static final Comparator<NoteEvent> IN_ORDER =
      Comparator.comparingLong(NoteEvent::sample)
          .thenComparing(NoteEvent::kind)
          .thenComparingInt(NoteEvent::pitch);

  public static NoteEvent on(long sample, int pitch, int velocity) {
    return new NoteEvent(sample, Kind.ON, pitch, velocity);
  }

  public static NoteEvent off(long sample, int pitch) {
    return new NoteEvent(sample, Kind.OFF, pitch, 0);
  }

  public static NoteEvent pedal(long sample, boolean down) {
    return new NoteEvent(sample, down ? Kind.PEDAL_DOWN : Kind.PEDAL_UP, 0, 0);
  }
}
