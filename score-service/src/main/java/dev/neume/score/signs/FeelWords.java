package dev.neume.score.signs;

import dev.neume.music.DrumHit;
import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.score.quantise.Swing;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;

/** Names the feel of a song, for the words before its first tempo mark. */
public final class FeelWords {
  /** A feel is named if this share of the beats with any sound are divided in its way. */
  private static final double LEAST_SHARE = 0.5;

  /** Places in a beat, as bits that count twelfths. */
  private static final int HALF = 1 << 6;

  private static final int FIRST_QUARTER = 1 << 3;
  private static final int THIRDS = 1 << 4 | 1 << 8;

  private FeelWords() {}

  /** Empty for music that is no song and is not swung, and wherever the feel is not clear. */
  public static String of(BeatGrid grid, Swing swing, Performance performance, boolean song) {
    if (swing.swung()) {
      return "Swing";
    }
    if (!song || grid.beats().get(0).metre().beatTicks() != Metre.QUARTER) {
      return "";
    }
    // Drums keep better time than notes, and are heard more surely.
    LongStream strokes =
        performance.drums().isEmpty()
            ? performance.notes().stream().mapToLong(Note::onset)
            : performance.drums().stream().mapToLong(DrumHit::sample);
    Map<Long, Integer> places = new HashMap<>();
    strokes
        .map(sample -> Math.round(12 * grid.tickAt(SampleClock.seconds(sample)) / Metre.QUARTER))
        .forEach(
            at -> places.merge(Math.floorDiv(at, 12), 1 << Math.floorMod(at, 12), (a, b) -> a | b));
    Predicate<IntPredicate> usually =
        divided ->
            places.values().stream().filter(divided::test).count() > LEAST_SHARE * places.size();
    if (usually.test(beat -> (beat & HALF) != 0 && (beat & FIRST_QUARTER) != 0)) {
      return "Straight 16ths";
    }
    if (usually.test(beat -> (beat & HALF) != 0)) {
      return "Straight 8ths";
    }
    return usually.test(beat -> (beat & THIRDS) != 0) ? "Triplet feel" : "";
  }
}
