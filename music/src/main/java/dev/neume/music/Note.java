package dev.neume.music;

import java.util.Comparator;

/**
 * A sounding note.
 *
 * @param pitch the sounding MIDI number
 * @param velocity from 1 to 127
 */
public record Note(long onset, long offset, int pitch, int velocity) {
  public static final Comparator<Note> BY_ONSET =
      Comparator.comparingLong(Note::onset).thenComparingInt(Note::pitch);

  public Note {
    if (onset < 0 || offset <= onset) {
      throw new IllegalArgumentException("a note cannot last from " + onset + " to " + offset);
    }
    if (pitch < 0 || pitch > 127 || velocity < 1 || velocity > 127) {
      throw new IllegalArgumentException("no note has pitch " + pitch + ", velocity " + velocity);
    }
  }
}
