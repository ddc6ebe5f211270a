package dev.neume.score.song;

import dev.neume.music.Note;
import dev.neume.music.song.NoteEvidence;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds what the song model made of each note of a performance. */
public final class NoteIndex {
  private record Start(long onset, int pitch) {}

  private final Map<Start, NoteEvidence> byStart = new HashMap<>();

  public NoteIndex(List<NoteEvidence> notes) {
    notes.forEach(note -> byStart.put(new Start(note.onset(), note.pitch()), note));
  }

  /** The probability that there is such a note. Empty for one that the model did not judge. */
  public OptionalDouble confidence(Note note) {
    NoteEvidence found = byStart.get(new Start(note.onset(), note.pitch()));
    return found == null ? OptionalDouble.empty() : OptionalDouble.of(found.sounding());
  }

  /** A note that was not judged, such as a grace note, may be anyone's. */
  NoteEvidence evidence(Note note) {
    NoteEvidence found = byStart.get(new Start(note.onset(), note.pitch()));
    int parts = NoteEvidence.PARTS.size();
    return found != null
        ? found
        : new NoteEvidence(
            note.onset(),
            note.pitch(),
            Optional.empty(),
            1,
            Collections.nCopies(parts, 1.0 / parts));
  }
}
