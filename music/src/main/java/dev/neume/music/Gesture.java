package dev.neume.music;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Something heard about how a note was played.
 *
 * @param length in samples, of a grace note or a breath; otherwise 0
 * @param semitones how far a grace note lies above its main note; otherwise 0
 * @param strength from 0 to 1
 */
public record Gesture(long sample, Kind kind, long length, int semitones, float strength) {
  /** What a gesture tells of, and so which model hears it. */
  public enum Family {
    ARTICULATION,
    ORNAMENT,
    STYLE
  }

  /** Within a family, in the order of its model's outputs. */
  public enum Kind {
    STACCATO(Family.ARTICULATION),
    TENUTO(Family.ARTICULATION),
    MARCATO(Family.ARTICULATION),
    CUT(Family.ORNAMENT),
    STRIKE(Family.ORNAMENT),
    BREATH(Family.ORNAMENT),
    FINGER(Family.STYLE),
    PICK(Family.STYLE),
    MUTED(Family.STYLE),
    SLAP(Family.STYLE);

    private final Family family;

    Kind(Family family) {
      this.family = family;
    }

    public static List<Kind> of(Family family) {
      return Arrays.stream(values()).filter(kind -> kind.family == family).toList();
    }
  }

  public static final Comparator<Gesture> IN_ORDER =
      Comparator.comparingLong(Gesture::sample).thenComparing(Gesture::kind);

  /** A gesture that belongs to the notes that start at a sample. */
  public Gesture(long sample, Kind kind, float strength) {
    this(sample, kind, 0, 0, strength);
  }

  public Family family() {
    return kind.family;
  }

  public boolean isGrace() {
    return kind == Kind.CUT || kind == Kind.STRIKE;
  }

  public long end() {
    return sample + length;
  }
}
