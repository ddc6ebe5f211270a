package dev.neume.score.sheet;

import java.util.List;
import java.util.Set;

/**
 * A note, a chord or a rest, with one written value.
 *
 * @param ticks its true length, which inside a tuplet is not its value's
 * @param heads from the lowest to the highest; empty unless this is a {@link Kind#CHORD}
 * @param graces grace notes played before it, in order
 * @param beams its part in each beam, from the outermost
 */
public record WrittenEvent(
    Kind kind,
    int tick,
    int ticks,
    NoteValue value,
    InTuplet tuplet,
    List<NoteHead> heads,
    List<NoteHead> graces,
    List<Beam> beams,
    Set<Mark> marks) {

  /**
   * The value of a {@code BAR_REST} means nothing. A {@code SPACE} is a rest that is not drawn. A
   * {@code SLASH} is a beat in which the band plays on from the chord symbols.
   */
  public enum Kind {
    CHORD,
    REST,
    BAR_REST,
    SPACE,
    SLASH
  }

  /** An event's place in a group of {@code actual} notes in the time of {@code normal}. */
  public record InTuplet(int actual, int normal, boolean first, boolean last) {
    public static final InTuplet NONE = new InTuplet(1, 1, false, false);

    public boolean isTuplet() {
      return actual != normal;
    }
  }

  /** Named as in MusicXML. */
  public enum Beam {
    BEGIN,
    CONTINUE,
    END,
    FORWARD_HOOK,
    BACKWARD_HOOK
  }

  /** A sign at a chord. A {@code BREATH} is taken after it. */
  public enum Mark {
    ACCENT,
    MARCATO,
    STACCATO,
    TENUTO,
    ROLL,
    CRANN,
    TRILL,
    FERMATA,
    SLUR_START,
    SLUR_STOP,
    BREATH;

    /** Whether it stands at the last of a note's tied values, and not at the first. */
    public boolean closes() {
      return this == FERMATA || this == SLUR_STOP || this == BREATH;
    }
  }

  /** An event with no heads. */
  public static WrittenEvent silent(
      Kind kind, int tick, int ticks, NoteValue value, InTuplet tuplet) {
    return new WrittenEvent(
        kind, tick, ticks, value, tuplet, List.of(), List.of(), List.of(), Set.of());
  }

  public int endTick() {
    return tick + ticks;
  }

  public WrittenEvent withBeams(List<Beam> others) {
    return new WrittenEvent(kind, tick, ticks, value, tuplet, heads, graces, others, marks);
  }

  public WrittenEvent withHeads(List<NoteHead> otherHeads, List<NoteHead> otherGraces) {
    return new WrittenEvent(
        kind, tick, ticks, value, tuplet, otherHeads, otherGraces, beams, marks);
  }
}
