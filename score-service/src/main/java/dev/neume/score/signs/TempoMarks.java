package dev.neume.score.signs;

import dev.neume.music.Options;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.NoteValue;
import java.util.ArrayList;
import java.util.List;

/** Tempo marks: few, and only for what lasts. */
public final class TempoMarks {
  /** A new tempo differs by this ratio from the old one. */
  private static final double TEMPO_RATIO = 1.2;

  /** The cost of a new tempo mark: so many seconds spent a whole {@link #TEMPO_RATIO} away. */
  private static final double TEMPO_MARK_SECONDS = 14;

  private static final int TEMPO_STEPS = 4;

  /** Beats of one stated tempo differ by no more than this share. */
  private static final double SAME_TEMPO = 0.001;

  private TempoMarks() {}

  /**
   * @param stated whether the grid is a sequenced file's, whose every lasting tempo is marked
   * @param feel the words before the first mark, or empty
   */
  public static List<Direction.Tempo> of(
      BeatGrid grid, List<Bar> bars, boolean stated, String feel, Options options) {
    List<Direction.Tempo> marks = stated ? steady(grid) : new ArrayList<>();
    if (marks.isEmpty()) {
      marks = estimated(grid, bars, options);
    }
    Direction.Tempo first = marks.get(0);
    marks.set(0, new Direction.Tempo(0, first.beat(), first.perMinute(), feel));
    return marks;
  }

  /**
   * A mark for each tempo that holds for a bar. None if such tempos fill under half of the grid.
   */
  private static List<Direction.Tempo> steady(BeatGrid grid) {
    List<Beat> beats = grid.beats();
    List<Direction.Tempo> marks = new ArrayList<>();
    int covered = 0;
    int first = 0;
    for (int b = 1; b <= beats.size(); b++) {
      Metre metre = beats.get(first).metre();
      if (b < beats.size()
          && beats.get(b).metre().beatTicks() == metre.beatTicks()
          && Math.abs(grid.length(b) / grid.length(first) - 1) < SAME_TEMPO) {
        continue;
      }
      if (b - first >= Math.max(2, metre.beats())) {
        covered += b - first;
        Direction.Tempo mark = mark(beats.get(first).tick(), metre, 60 / grid.length(first));
        if (marks.isEmpty() || differ(marks.get(marks.size() - 1), mark)) {
          marks.add(mark);
        }
      }
      first = b;
    }
    return 2 * covered < beats.size() ? new ArrayList<>() : marks;
  }

  /** The same speed, counted in another value, is no new tempo. */
  private static boolean differ(Direction.Tempo one, Direction.Tempo other) {
    int apart = one.perMinute() * one.beat().ticks() - other.perMinute() * other.beat().ticks();
    return Math.abs(apart) >= Math.max(one.beat().ticks(), other.beat().ticks());
  }

  private static List<Direction.Tempo> estimated(BeatGrid grid, List<Bar> bars, Options options) {
    double[] steps = new double[bars.size()];
    double[] seconds = new double[bars.size()];
    for (int i = 0; i < steps.length; i++) {
      double tempo = tempo(grid, bars, i, i + 1);
      steps[i] = TEMPO_STEPS * StrictMath.log(tempo / 15) / StrictMath.log(TEMPO_RATIO);
      seconds[i] = LastingLevels.seconds(grid, bars.get(i)) / TEMPO_STEPS;
    }
    int[] levels = LastingLevels.follow(steps, seconds, 20 * TEMPO_STEPS, TEMPO_MARK_SECONDS);
    List<Direction.Tempo> marks = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= bars.size(); i++) {
      Metre metre = bars.get(first).metre();
      boolean changes =
          i == bars.size()
              || bars.get(i).metre().beatTicks() != metre.beatTicks()
              || (options.tempo().isEmpty()
                  && Math.abs(levels[i] - levels[first]) >= TEMPO_STEPS - 1);
      if (changes) {
        marks.add(
            mark(
                bars.get(first).tick(),
                metre,
                options.tempo().orElse(tempo(grid, bars, first, i))));
        first = i;
      }
    }
    return marks;
  }

  private static Direction.Tempo mark(int tick, Metre metre, double perMinute) {
    NoteValue beat = NoteValue.of(metre.beatTicks()).orElseThrow();
    return new Direction.Tempo(tick, beat, (int) Math.max(1, Math.round(perMinute)), "");
  }

  private static double tempo(BeatGrid grid, List<Bar> bars, int from, int to) {
    return grid.tempo(
        grid.beatAtTick(bars.get(from).tick()),
        grid.beatAtTick(bars.get(to - 1).endTick() - 1) + 1);
  }
}
