package dev.neume.score.sheet;

import dev.neume.music.Instrument;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sheet music for one player. Positions and lengths are in ticks, {@link Metre#QUARTER} to a
 * quarter note, from the start of the first bar.
 *
 * @param staves one, or the two of a grand staff; each has one measure for each bar
 * @param directions in order of their tick
 * @param tuning the open strings of the tablature under the staff, highest first; empty for none
 */
public record Score(
    String title,
    Instrument instrument,
    List<Bar> bars,
    List<Staff> staves,
    List<Direction> directions,
    List<Integer> tuning) {

  /** The printed number of the bar at an index. An upbeat is bar 0. */
  public int barNumber(int index) {
    return bars.get(0).upbeat() ? index : index + 1;
  }

  /** Every voice of every staff in the bar at an index. */
  public Stream<List<Event>> voicesAt(int index) {
    return staves.stream().flatMap(staff -> staff.measures().get(index).voices().stream());
  }

  /** The General MIDI program, counted from 0, that plays this score. */
  public int program() {
    return switch (instrument) {
      case ANY, PIANO -> 0;
      case GUITAR -> 25;
      case BASS -> 33;
      case FLUTE -> 73;
      case STRINGS -> 48;
      case VOICE -> 53;
    };
  }
}
