package dev.neume.score.layout;

import dev.neume.music.Choices;
import dev.neume.music.Gesture;
import dev.neume.music.Options;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.Slot;
import dev.neume.score.quantise.Swing;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Plateaus;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tempo marks, dynamics and styles: few, and only for what lasts. */
final class Markings {
  /** A new tempo differs by this ratio from the old one. */
  private static final double TEMPO_RATIO = 1.2;

  /** The cost of a new tempo mark: so many seconds spent a whole {@link #TEMPO_RATIO} away. */
  private static final double TEMPO_MARK_SECONDS = 14;

  private static final int TEMPO_STEPS = 4;
  private static final List<String> LEVELS = List.of("pp", "p", "mp", "mf", "f", "ff");
  private static final double SOFTEST_VELOCITY = 34;
  private static final double VELOCITY_A_LEVEL = 13;

  /** The cost of a new dynamic: so many seconds spent one level away. */
  private static final double DYNAMIC_MARK_SECONDS = 4;

  private Markings() {}

  static List<Direction> tempos(BeatGrid grid, List<Bar> bars, Swing swing, Options options) {
    double[] steps = new double[bars.size()];
    double[] seconds = new double[bars.size()];
    for (int i = 0; i < steps.length; i++) {
      double tempo = tempo(grid, bars, i, i + 1);
      steps[i] = TEMPO_STEPS * StrictMath.log(tempo / 15) / StrictMath.log(TEMPO_RATIO);
      seconds[i] = seconds(grid, bars.get(i)) / TEMPO_STEPS;
    }
    int[] levels = plateaus(steps, seconds, 20 * TEMPO_STEPS, TEMPO_MARK_SECONDS);
    List<Direction> marks = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= bars.size(); i++) {
      boolean changes =
          i == bars.size()
              || !bars.get(i).metre().equals(bars.get(first).metre())
              || (options.tempo().isEmpty()
                  && Math.abs(levels[i] - levels[first]) >= TEMPO_STEPS - 1);
      if (changes) {
        Bar bar = bars.get(first);
        double tempo = options.tempo().orElse(tempo(grid, bars, first, i));
        Value beat = Value.of(bar.metre().beatTicks()).orElseThrow();
        String words = swing.swung() && first == 0 ? "Swing" : "";
        marks.add(new Direction.Tempo(bar.tick(), beat, (int) Math.round(tempo), words));
        first = i;
      }
    }
    return marks;
  }

  /** One level a bar, from the loudest note at each tick, marked at the bar's first note. */
  static List<Direction> dynamics(List<PlacedStaff> staves, List<Bar> bars, boolean fromAudio) {
    TreeMap<Integer, Integer> loudest = new TreeMap<>();
    for (PlacedStaff staff : staves) {
      for (Slot slot : staff.slots()) {
        slot.notes().forEach(note -> loudest.merge(slot.tick(), note.velocity(), Math::max));
      }
    }
    // A recording's gain is arbitrary, so its usual level is written mezzo-forte.
    double usual = loudest.values().stream().mapToInt(Integer::intValue).average().orElse(0);
    double softest = fromAudio ? usual - LEVELS.indexOf("mf") * VELOCITY_A_LEVEL : SOFTEST_VELOCITY;
    double[] steps = new double[bars.size()];
    double[] seconds = new double[bars.size()];
    for (int i = 0; i < steps.length; i++) {
      Collection<Integer> velocities =
          loudest.subMap(bars.get(i).tick(), bars.get(i).endTick()).values();
      double mean = velocities.stream().mapToInt(Integer::intValue).average().orElse(0);
      steps[i] = (mean - softest) / VELOCITY_A_LEVEL;
      seconds[i] = velocities.isEmpty() ? 0 : seconds(staves.get(0).grid(), bars.get(i));
    }
    int[] levels = plateaus(steps, seconds, LEVELS.size(), DYNAMIC_MARK_SECONDS);
    List<Direction> marks = new ArrayList<>();
    int level = -1;
    for (int i = 0; i < levels.length; i++) {
      if (seconds[i] > 0 && levels[i] != level) {
        level = levels[i];
        marks.add(new Direction.Dynamic(loudest.ceilingKey(bars.get(i).tick()), LEVELS.get(level)));
      }
    }
    return marks;
  }

  /** A bass is taken to be played with the fingers until a mark says otherwise. */
  static List<Direction> styles(PlacedStaff staff, Map<Long, Gesture.Kind> styles) {
    List<Direction> marks = new ArrayList<>();
    Gesture.Kind current = Gesture.Kind.FINGER;
    for (Slot slot : staff.slots()) {
      Gesture.Kind style = styles.getOrDefault(slot.notes().get(0).onset(), current);
      if (style != current) {
        marks.add(new Direction.Style(slot.tick(), Choices.label(style)));
        current = style;
      }
    }
    return marks;
  }

  private static double tempo(BeatGrid grid, List<Bar> bars, int from, int to) {
    return grid.tempo(
        grid.beatAtTick(bars.get(from).tick()),
        grid.beatAtTick(bars.get(to - 1).endTick() - 1) + 1);
  }

  private static double seconds(BeatGrid grid, Bar bar) {
    return grid.secondsAt(bar.endTick()) - grid.secondsAt(bar.tick());
  }

  /**
   * Whole levels that follow the values, paying by weight for distance and once for each change.
   */
  private static int[] plateaus(double[] values, double[] weights, int count, double changeCost) {
    double[][] scores = new double[values.length][count];
    for (int i = 0; i < values.length; i++) {
      for (int level = 0; level < count; level++) {
        scores[i][level] = -weights[i] * Math.abs(values[i] - level);
      }
    }
    return Plateaus.best(scores, changeCost);
  }
}
