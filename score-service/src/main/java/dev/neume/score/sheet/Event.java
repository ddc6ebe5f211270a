package dev.neume.score.sheet;

import java.util.List;
import java.util.Set;

/**
 * A note, a chord or a rest, with one written value.
 *
 * @param ticks its true length: two thirds of its value inside a triplet
 * @param heads from the lowest to the highest; empty unless this is a {@link Kind#CHORD}
 * @param graces grace notes played before it, in order
 * @param beams its part in each beam, from the outermost
 */
public record Event(
    Kind kind,
    int tick,
    int ticks,
    Value value,
    Triplet triplet,
    List<Head> heads,
    List<Head> graces,
    List<Beam> beams,
    Set<Mark> marks) {

  /** The value of a {@code BAR_REST} means nothing. A {@code SPACE} is a rest that is not drawn. */
  public enum Kind {
    CHORD,
    REST,
    BAR_REST,
    SPACE
  }

  /** An event's place in a group of three in the time of two. */
  public enum Triplet {
    NONE,
    FIRST,
    INNER,
    LAST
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
    BREATH
  }

  public int endTick() {
    return tick + ticks;
  }

  public Event withBeams(List<Beam> others) {
    return new Event(kind, tick, ticks, value, triplet, heads, graces, others, marks);
  }

  public Event withHeads(List<Head> otherHeads, List<Head> otherGraces) {
    return new Event(kind, tick, ticks, value, triplet, otherHeads, otherGraces, beams, marks);
  }
}
