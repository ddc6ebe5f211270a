package dev.neume.score.results;

import dev.neume.music.SampleClock;
import dev.neume.music.TimeSignature;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A MIDI clock that ticks with the beats, so that bars line up in a sequencer while every note
 * keeps its time. It is built from the start on, and each stretch mends the rounding of the ones
 * before.
 */
final class TempoMap {
  static final int TICKS_A_QUARTER = 960;

  private static final int TICKS_A_SCORE_TICK = TICKS_A_QUARTER / Metre.QUARTER;
  private static final int SLOWEST_MICROSECONDS = 0xFFFFFF;

  /** Sequencers refuse tempos above about a thousand quarters a minute. */
  private static final double SHORTEST_QUARTER_SECONDS = 0.0625;

  /** A first beat this near the start of the recording is moved there. */
  private static final double NO_LEAD_IN_SECONDS = 0.02;

  record Change(long tick, double seconds, int microsecondsAQuarter) {}

  private final List<Change> changes = new ArrayList<>();
  private final SortedMap<Long, TimeSignature> signatures = new TreeMap<>();
  private final double[] starts;
  private final long scoreStart;
  private long tick;
  private double seconds;

  TempoMap(BeatGrid grid, List<Bar> bars) {
    leadIn(grid, bars.get(0));
    scoreStart = tick;
    List<Beat> beats = grid.beats();
    // Beats that fall before the recording starts are squeezed in after it.
    for (Beat beat : beats) {
      extend(tickOf(beat.endTick()) - tick, grid.secondsAt(beat.endTick()));
    }
    for (Bar bar : bars) {
      if (!bar.upbeat() && !bar.signature().equals(signatures.get(signatures.lastKey()))) {
        signatures.put(tickOf(bar.tick()), bar.signature());
      }
    }
    starts = changes.stream().mapToDouble(Change::seconds).toArray();
  }

  List<Change> changes() {
    return changes;
  }

  SortedMap<Long, TimeSignature> signatures() {
    return signatures;
  }

  long tickOf(int scoreTick) {
    return scoreStart + (long) scoreTick * TICKS_A_SCORE_TICK;
  }

  long tickAt(long sample) {
    double time = SampleClock.seconds(sample);
    int found = Arrays.binarySearch(starts, time);
    Change change = changes.get(found >= 0 ? found : -found - 2);
    double quarters = (time - change.seconds()) * 1e6 / change.microsecondsAQuarter();
    return change.tick() + Math.round(quarters * TICKS_A_QUARTER);
  }

  /**
   * Fills the time before the first beat with the rest of its bar and any whole bars that fit. If
   * there is too little time for that, the file opens with a short bar.
   */
  private void leadIn(BeatGrid grid, Bar first) {
    double time = grid.beats().get(0).seconds();
    double tickSeconds = grid.length(0) / first.metre().beatTicks();
    int missing = first.fullTicks() - first.ticks();
    long bars =
        Math.max(
            missing == 0 ? 1 : 0, Math.round((time / tickSeconds - missing) / first.fullTicks()));
    long ticks = missing + bars * first.fullTicks();
    signatures.put(0L, first.signature());
    if (time >= SHORTEST_QUARTER_SECONDS * ticks / Metre.QUARTER) {
      extend(ticks * TICKS_A_SCORE_TICK, time);
      return;
    }
    int sixteenth = Metre.QUARTER / 4;
    int lead = time < NO_LEAD_IN_SECONDS ? 0 : sixteenth;
    int shortBar = lead + (first.upbeat() ? first.ticks() : 0);
    if (shortBar > 0) {
      shortBars(shortBar / sixteenth);
      signatures.put((long) shortBar * TICKS_A_SCORE_TICK, first.signature());
    }
    if (lead > 0) {
      extend((long) lead * TICKS_A_SCORE_TICK, time);
    }
  }

  private void shortBars(int sixteenths) {
    if (sixteenths % 4 == 0 && sixteenths <= 4 * 24) {
      signatures.put(0L, new TimeSignature(sixteenths / 4, 4));
    } else if (sixteenths <= 24) {
      signatures.put(0L, new TimeSignature(sixteenths, 16));
    } else {
      signatures.put(0L, new TimeSignature(1, 16));
    }
  }

  private void extend(long ticks, double until) {
    double quarters = (double) ticks / TICKS_A_QUARTER;
    double wanted = Math.max(SHORTEST_QUARTER_SECONDS / 4, (until - seconds) / quarters) * 1e6;
    int tempo = (int) Math.min(SLOWEST_MICROSECONDS, Math.round(wanted));
    Change last = changes.isEmpty() ? null : changes.get(changes.size() - 1);
    // A steady tempo stays one event until its rounding has added up to a tenth of a millisecond.
    if (last != null && Math.abs(last.microsecondsAQuarter() - wanted) * quarters < 100) {
      tempo = last.microsecondsAQuarter();
    } else {
      changes.add(new Change(tick, seconds, tempo));
    }
    tick += ticks;
    seconds += quarters * tempo / 1e6;
  }
}
