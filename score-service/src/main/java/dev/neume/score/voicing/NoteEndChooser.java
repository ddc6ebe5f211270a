package dev.neume.score.voicing;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.StaffOnset;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.NoteValue;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/** Chooses where notes end: near where they stopped, on a plain value, with no sliver of a rest. */
public final class NoteEndChooser {
  /** Notes that follow one another within a beat and this long are never parted by a rest. */
  private static final double STACCATO_SECONDS = 0.7;

  /** A rest is written only if the network believes in it so many times more than in none. */
  private static final double NO_REST_ODDS = 3;

  private static final double REST_COST = 1;
  private static final double SLIVER_COST = 4;
  private static final double TIE_COST = 1.2;

  /** How much shorter and longer than written a note is played, in nepers. */
  private static final double STRUCK_SHORT = 0.6;

  private static final double SUSTAINED_SHORT = 0.3;
  private static final double LONG = 0.25;

  /** How near to its written end a bass note stops: in seconds, and as a share of its length. */
  private static final double EXACT_SECONDS = 0.035;

  private static final double EXACT_SHARE = 0.02;

  private final PlacedStaff staff;
  private final BeatGrid grid;
  private final ReleaseKind releaseKind;
  private final List<Span> pedals;

  private final Predicate<Note> exact;
  private final LengthBeliefs beliefs;

  /**
   * @param exact whether a note's offset is meant as it stands
   * @param beliefs replace the rules for the notes that they know
   */
  public NoteEndChooser(
      PlacedStaff staff,
      ReleaseKind releaseKind,
      List<Span> pedals,
      Predicate<Note> exact,
      LengthBeliefs beliefs) {
    this.beliefs = beliefs;
    this.exact = exact;
    this.staff = staff;
    this.releaseKind = releaseKind;
    this.pedals = pedals;
    grid = staff.grid();
  }

  /** The end of notes that stop by {@code next}, where the staff's next notes start. */
  int end(int tick, List<Note> notes, int next) {
    Optional<Note> meant = notes.stream().filter(exact).findFirst();
    if (meant.isPresent()) {
      return nearest(tick, meant.get(), next);
    }
    if (isLearnt(notes.get(0))) {
      return likeliest(tick, notes, Math.min(next, limit(tick)));
    }
    long offset = 0;
    for (Note note : notes) {
      offset = Math.max(offset, pedalled(note));
    }
    int beat = beatTicks(tick);
    boolean last = next == grid.endTick();
    double gapSeconds = grid.secondsAt(next) - grid.secondsAt(tick);
    boolean close =
        next - tick <= beat / 2 || (next - tick <= beat && gapSeconds < STACCATO_SECONDS);
    if (close && !last && releaseKind != ReleaseKind.EXACT) {
      return next;
    }
    // However short a note is played, it is not written shorter than an eighth before a rest.
    double shortest = releaseKind == ReleaseKind.EXACT ? 1 : 0.4 * Math.min(beat, Metre.QUARTER);
    double played = Math.min(next, Math.max(tick + shortest, staff.tickAt(offset)));
    int until = Math.min(next, Math.min(limit(tick), (int) played + 4 * beat));
    return cheapest(
        tick,
        played,
        staff.endings(tick, until),
        end -> {
          int rest = next - end;
          boolean sliver =
              releaseKind == ReleaseKind.EXACT ? 4 * rest < beat : 2 * rest < Metre.QUARTER;
          return rest == 0 || last ? 0 : REST_COST + (sliver ? SLIVER_COST : 0);
        });
  }

  /** The end of a note that is held while others move: on a beat, or where one of those starts. */
  int heldEnd(int tick, Note note, List<StaffOnset> later) {
    if (exact.test(note)) {
      return nearest(tick, note, grid.endTick());
    }
    if (isLearnt(note)) {
      return likeliest(tick, List.of(note), limit(tick));
    }
    double played = staff.tickAt(note.offset());
    int until = Math.min(limit(tick), (int) played + 2 * beatTicks(tick));
    Set<Integer> starts = new HashSet<>();
    for (int i = 0; i < later.size() && later.get(i).tick() <= until; i++) {
      starts.add(later.get(i).tick());
    }
    List<PlacedStaff.Ending> endings =
        staff.endings(tick, until).stream()
            .filter(ending -> ending.cost() == 0 || starts.contains(ending.tick()))
            .toList();
    return cheapest(tick, played, endings, end -> 0);
  }

  boolean isLearnt(Note note) {
    return beliefs.knows(note) && !exact.test(note);
  }

  /** That a learnt note is written to last beyond a tick. */
  double outlasts(Note note, int tick) {
    return beliefs.between(note, tick + 1, Integer.MAX_VALUE);
  }

  /** Notes that are believed to last beyond {@code latest} end there. */
  private int likeliest(int tick, List<Note> notes, int latest) {
    int best = latest;
    double most = 0;
    for (PlacedStaff.Ending ending : staff.endings(tick, latest)) {
      int end = ending.tick();
      double belief = 0;
      for (Note note : notes) {
        belief +=
            end == latest
                ? NO_REST_ODDS * outlasts(note, end - 1)
                : beliefs.between(note, end, end);
      }
      if (belief > most) {
        most = belief;
        best = end;
      }
    }
    return best;
  }

  int beatTicks(int tick) {
    return grid.beats().get(grid.beatAtTick(tick)).metre().beatTicks();
  }

  private int nearest(int tick, Note note, int latest) {
    double played = staff.tickAt(note.offset());
    int until = Math.min(latest, Math.max(tick, (int) played) + 4 * beatTicks(tick));
    return staff.endings(tick, until).stream()
        .map(PlacedStaff.Ending::tick)
        .min(Comparator.comparingDouble(end -> Math.abs(end - played)))
        .orElseThrow();
  }

  private int cheapest(
      int tick, double played, List<PlacedStaff.Ending> endings, IntToDoubleFunction extra) {
    int best = endings.get(0).tick();
    double least = Double.POSITIVE_INFINITY;
    for (PlacedStaff.Ending ending : endings) {
      int end = ending.tick();
      double cost = misfit(tick, played, end) + extra.applyAsDouble(end);
      cost += releaseKind == ReleaseKind.EXACT ? ending.cost() / 2 : 2 * ending.cost();
      cost += NoteValue.of(end - tick).isPresent() ? 0 : TIE_COST;
      cost += releaseKind != ReleaseKind.EXACT && end > barEnd(tick) ? TIE_COST : 0;
      if (cost < least) {
        least = cost;
        best = end;
      }
    }
    return best;
  }

  private double misfit(int tick, double played, int end) {
    double miss;
    if (releaseKind == ReleaseKind.EXACT) {
      double seconds = grid.secondsAt(played) - grid.secondsAt(tick);
      miss =
          (grid.secondsAt(end) - grid.secondsAt(played)) / (EXACT_SECONDS + EXACT_SHARE * seconds);
    } else {
      // Past two beats, what counts is by how many beats a length is wrong.
      double scale = Math.min(played - tick, 2 * beatTicks(tick));
      double ratio = StrictMath.log(Math.max(0.01, 1 + (end - played) / scale));
      miss =
          ratio
              / (ratio < 0
                  ? LONG
                  : releaseKind == ReleaseKind.STRUCK ? STRUCK_SHORT : SUSTAINED_SHORT);
    }
    return miss * miss / 2;
  }

  /** A struck note is tied over one bar line at most, however long it rings. */
  private int limit(int tick) {
    return releaseKind == ReleaseKind.STRUCK ? barEnd(barEnd(tick)) : grid.endTick();
  }

  private int barEnd(int tick) {
    List<Beat> beats = grid.beats();
    int b = grid.beatAtTick(tick) + 1;
    while (b < beats.size() && beats.get(b).place() != 0) {
      b++;
    }
    return b < beats.size() ? beats.get(b).tick() : grid.endTick();
  }

  /** A key that rises under the pedal leaves no rest before the bar line, and asks for no tie. */
  private long pedalled(Note note) {
    int found =
        Collections.binarySearch(
            pedals, new Span(note.offset(), note.offset()), Comparator.comparingLong(Span::start));
    int index = found >= 0 ? found : -found - 2;
    if (index < 0) {
      return note.offset();
    }
    int barEnd = barEnd((int) staff.tickAt((note.onset() + note.offset()) / 2));
    long barLine = SampleClock.samples(grid.secondsAt(barEnd));
    return Math.max(note.offset(), Math.min(barLine, pedals.get(index).end()));
  }
}
