package dev.neume.score.sheet;

import dev.neume.score.rhythm.Metre;

/** A marking that belongs to a moment and not to a note. */
public sealed interface Direction {
  int tick();

  /**
   * A metronome mark.
   *
   * @param words such as "Swing", or empty
   */
  record Tempo(int tick, NoteValue beat, int perMinute, String words) implements Direction {
    public double quartersAMinute() {
      return (double) perMinute * beat.ticks() / Metre.QUARTER;
    }
  }

  /** A level from {@code pp} to {@code ff}. */
  record Dynamic(int tick, String level) implements Direction {}

  /** How a bass is played from here on, such as "slap". */
  record Style(int tick, String words) implements Direction {}

  /** Where a hairpin starts or stops. Hairpins do not overlap. */
  record Hairpin(int tick, Hairpin.Kind kind) implements Direction {
    /** Named as in MusicXML. */
    public enum Kind {
      CRESCENDO,
      DIMINUENDO,
      STOP
    }
  }

  /** A movement of the sustain pedal. */
  record Pedal(int tick, Pedal.Kind kind) implements Direction {
    /** Named as in MusicXML. In a {@code CHANGE} it rises and goes down again. */
    public enum Kind {
      START,
      CHANGE,
      STOP
    }
  }
}
