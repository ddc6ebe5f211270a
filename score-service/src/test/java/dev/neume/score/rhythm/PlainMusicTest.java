package dev.neume.score.rhythm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.score.TestPerformances;
import dev.neume.score.network.NotationModels;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.Quantiser;
import dev.neume.score.quantise.StaffOnset;
import dev.neume.score.quantise.Swing;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simple tunes, played exactly, with nothing to say what their tempo is. */
class PlainMusicTest {
  private static final String TWINKLE =
      "c'4 c'4 g'4 g'4 a'4 a'4 g'2 f'4 f'4 e'4 e'4 d'4 d'4 c'2 g'4 g'4 f'4 f'4 e'4 e'4 d'2"
          + " g'4 g'4 f'4 f'4 e'4 e'4 d'2";
  private static final String SCALE = "c'4 d'4 e'4 f'4 g'4 a'4 b'4 c''4";
  private static final int[] MAJOR = {0, 2, 4, 5, 7, 9, 11};

  /** Bars in sixteenths, for each of 4/4, 3/4 and 2/4. */
  private static final int[][][] BARS = {
    {{4, 4, 4, 4}, {4, 4, 8}, {8, 4, 4}, {6, 2, 4, 4}, {4, 2, 2, 4, 4}, {2, 2, 2, 2, 4, 4}, {8, 8}},
    {{4, 4, 4}, {8, 4}, {6, 2, 4}, {4, 2, 2, 4}, {2, 2, 4, 4}},
    {{4, 4}, {2, 2, 4}, {4, 2, 2}, {6, 2}, {2, 2, 2, 2}, {3, 1, 4}, {2, 1, 1, 2, 2}}
  };

  @ParameterizedTest
  @CsvSource({"true, 100", "true, 120", "true, 125", "false, 90", "false, 120"})
  void evenQuartersAreQuartersInCommonTimeWithNoUpbeat(boolean twinkle, int tempo) {
    PlacedStaff staff = placed(TestPerformances.line(twinkle ? TWINKLE : SCALE, tempo));

    Beat first = staff.grid().beats().get(0);
    assertThat(first.metre().signature()).hasToString("4/4");
    assertThat(first.place()).isZero();
    assertThat(Math.round(staff.grid().tempo(0, 8))).isEqualTo(tempo);
    assertThat(staff.slots().subList(0, 7))
        .extracting(StaffOnset::tick)
        .isEqualTo(IntStream.range(0, 7).mapToObj(n -> n * Metre.QUARTER).toList());
  }

  @Test
  void generatedTunesComeBackAsWrittenUpToAFactorOfTwo() {
    List<String> wrong = new ArrayList<>();
    for (int seed = 0; seed < Integer.getInteger("tunes", 100); seed++) {
      Random random = new Random(seed);
      double tempo = 50 + 150 * random.nextDouble();
      List<Integer> lengths = rhythm(random);
      List<StaffOnset> slots = placed(play(random, lengths, tempo)).slots();

      List<Integer> gaps =
          IntStream.range(1, slots.size())
              .mapToObj(n -> slots.get(n).tick() - slots.get(n - 1).tick())
              .toList();
      if (IntStream.of(8, 4, 2).noneMatch(parts -> gaps.equals(ticks(lengths, parts)))) {
        wrong.add("seed " + seed + " at " + Math.round(tempo) + ": " + lengths + " gave " + gaps);
      }
    }
    assertThat(wrong).isEmpty();
  }

  @Test
  void linesOfRandomRhythmAtAGivenTempoKeepTheBeatThatTheRecordingStartsOn() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      StringBuilder line = new StringBuilder();
      for (int n = 0; n < 16; n++) {
        line.append(random.nextInt(6) == 0 ? "r" : "efgab".charAt(random.nextInt(5)) + ",");
        line.append(List.of("16 ", "8 ", "8. ", "4 ", "4. ", "2 ").get(random.nextInt(6)));
      }
      BeatGrid grid =
          placed(TestPerformances.line(line.toString(), 120), TestPerformances.options("tempo=120"))
              .grid();

      assertThat(Math.IEEEremainder(grid.beats().get(0).seconds(), 0.5))
          .as("%s", line)
          .isBetween(-0.005, 0.005);
    }
  }

  /** Of all notes but the last, when so many sixteenths are written as a quarter. */
  private static List<Integer> ticks(List<Integer> lengths, int parts) {
    return lengths.stream().limit(lengths.size() - 1).map(n -> n * Metre.QUARTER / parts).toList();
  }

  /** Two or four phrases of four bars, each ending on a long note. */
  private static List<Integer> rhythm(Random random) {
    int[][] bars = BARS[random.nextInt(BARS.length)];
    List<Integer> lengths = new ArrayList<>();
    for (int phrase = 2 + 2 * random.nextInt(2); phrase > 0; phrase--) {
      for (int bar = 0; bar < 3; bar++) {
        IntStream.of(bars[random.nextInt(bars.length)]).forEach(lengths::add);
      }
      lengths.add(IntStream.of(bars[0]).sum());
    }
    return lengths;
  }

  private static List<Note> play(Random random, List<Integer> lengths, double tempo) {
    int tonic = 55 + random.nextInt(12);
    double start = random.nextBoolean() ? 0 : 2 * random.nextDouble();
    double releaseKind = 0.8 + 0.2 * random.nextDouble();
    List<Note> notes = new ArrayList<>();
    int degree = 0;
    for (int length : lengths) {
      double seconds = length * 15 / tempo;
      int pitch = tonic + 12 * (degree / 7) + MAJOR[degree % 7];
      notes.add(TestPerformances.note(start, start + releaseKind * seconds, pitch, 80));
      degree = Math.max(0, Math.min(10, degree + random.nextInt(5) - 2));
      start += seconds;
    }
    return notes;
  }

  private static PlacedStaff placed(List<Note> notes) {
    return placed(notes, Options.DEFAULTS);
  }

  private static PlacedStaff placed(List<Note> notes, Options options) {
    Performance performance = TestPerformances.of(notes);
    List<Attack> attacks = Attack.group(performance.notes());
    BeatGrid grid = Rhythm.of(performance, attacks, options, NotationModels.bundled()).grid();
    return Quantiser.place(List.of(attacks), grid, Swing.of(attacks, grid)).get(0);
  }
}
