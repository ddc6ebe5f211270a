package dev.neume.score.edits;

import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.SampleClock;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Makes the pitch curve of the lead line follow the edits of its notes. A note is in that line if
 * it is sung, or if the curve runs along it.
 */
final class EditedMelody {
  /** A curve within this many semitones of a note is that note, with its vibrato. */
  private static final double ALONG_SEMITONES = 0.8;

  private static final int A4 = 69;
  private static final double A4_HERTZ = 440;

  private final List<Note> removed;
  private final List<Note> added;
  private final Map<Note, Note> origins;

  /**
   * @param origins for each changed note, the one that was heard
   */
  EditedMelody(List<Note> heard, List<Note> edited, Map<Note, Note> origins) {
    this.removed = without(heard, edited);
    this.added = without(edited, heard);
    this.origins = origins;
  }

  private static List<Note> without(List<Note> notes, List<Note> others) {
    if (notes.equals(others)) {
      return List.of();
    }
    Set<Note> known = new HashSet<>(others);
    return notes.stream().filter(note -> !known.contains(note)).toList();
  }

  double frequency(double seconds, double heardHertz) {
    if (removed.isEmpty() && added.isEmpty()) {
      return heardHertz;
    }
    long sample = SampleClock.samples(seconds);
    Optional<Note> old =
        removed.stream()
            .filter(note -> sounds(note, sample))
            .filter(note -> note.part() == Part.VOICE || runsAlong(heardHertz, note))
            .findFirst();
    Optional<Note> now =
        added.stream()
            .filter(note -> sounds(note, sample))
            .filter(note -> note.part() == Part.VOICE || isHeir(note, old))
            .findFirst();
    if (now.isEmpty()) {
      return old.isPresent() ? 0 : heardHertz;
    }
    Note note = now.get();
    if (runsAlong(heardHertz, note)) {
      return heardHertz;
    }
    // A curve that went wrong together with its note keeps its shape.
    return isHeir(note, old) && heardHertz > 0
        ? heardHertz * hertz(note) / hertz(old.get())
        : hertz(note);
  }

  private boolean isHeir(Note note, Optional<Note> old) {
    return old.isPresent() && old.get().equals(origins.get(note));
  }

  private static boolean sounds(Note note, long sample) {
    return note.onset() <= sample && sample < note.offset();
  }

  private static boolean runsAlong(double hertz, Note note) {
    return Math.abs(12 * StrictMath.log(hertz / hertz(note)) / StrictMath.log(2)) < ALONG_SEMITONES;
  }

  private static double hertz(Note note) {
    return A4_HERTZ * StrictMath.pow(2, (note.pitch() - A4) / 12.0);
  }
}
