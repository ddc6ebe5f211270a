package dev.neume.score.expression;

import dev.neume.music.EnumLabels;
import dev.neume.music.Note;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Played notes that are written as one note, with grace notes or a sign.
 *
 * @param parts in order of time, ending with a main note unless it is a trill
 */
public record OrnamentedNote(Kind kind, List<Part> parts) {
  /** {@code GRACED} is a note after one cut or strike; {@code TRIPLET} is one note of three. */
  public enum Kind {
    NOTE,
    TRIPLET,
    GRACED,
    SHAKE,
    SHORT_ROLL,
    LONG_ROLL,
    CRANN,
    TRILL
  }

  /** What a played note is within its figure. */
  public enum Role {
    NOTE,
    CUT,
    STRIKE
  }

  /** One played note. */
  public record Part(Note note, Role role) {}

  /** The main note of a trill is the lower of its two. */
  public Note main() {
    return kind == Kind.TRILL
        ? Collections.min(
            List.of(parts.get(0).note(), parts.get(1).note()), Comparator.comparingInt(Note::pitch))
        : last();
  }

  private Note last() {
    return parts.get(parts.size() - 1).note();
  }

  public long onset() {
    return parts.get(0).note().onset();
  }

  /** The note of the score. Players put a grace note on the beat, so it starts with the first. */
  public Note written() {
    return main().withTimes(onset(), last().offset());
  }

  /** Whether a sign stands for all of it. */
  public boolean isRoll() {
    return kind == Kind.SHORT_ROLL || kind == Kind.LONG_ROLL || kind == Kind.CRANN;
  }

  /** The notes that are written small before it. */
  public List<Note> graces() {
    return isRoll() || kind == Kind.TRILL
        ? List.of()
        : parts.stream().limit(parts.size() - 1L).map(Part::note).toList();
  }

  /**
   * The type of a part's segment, such as {@code note}, {@code cut} or {@code long-roll-strike}.
   */
  public String typeOf(Part part) {
    if (isRoll()) {
      return EnumLabels.label(kind) + "-" + EnumLabels.label(part.role());
    }
    boolean named = kind == Kind.TRIPLET || (kind == Kind.SHAKE && part.role() != Role.NOTE);
    return EnumLabels.label(named ? kind : part.role());
  }
}
