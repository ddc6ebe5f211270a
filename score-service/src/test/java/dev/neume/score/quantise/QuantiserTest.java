package dev.neume.score.quantise;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Note;
import dev.neume.music.TimeSignature;
import dev.neume.score.TestPerformances;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantiserTest {
  private static final double BEAT_SECONDS = 0.8;
  private static final int BARS = 4;

  /** Each bar opens with so many even notes in so many beats, and goes on in beats. */
  @ParameterizedTest
  @CsvSource({
    "4/4, 3, 1, 2, 5",
    "4/4, 3, 2, 2, 5",
    "4/4, 3, 4, 2, 5",
    "3/4, 3, 2, 2, 5",
    "2/2, 3, 2, 2, 5",
    "4/4, 5, 1, 4, 5",
    "4/4, 6, 1, 4, 5",
    "6/8, 2, 1, 3, 5",
    "6/8, 4, 1, 3, 0"
  })
  void evenNotesAreWrittenAsOneTuplet(
      String signature, int notes, int beats, int normal, int slipMillis) {
    Metre metre = new Metre(TimeSignature.parse(signature));
    int span = beats * metre.beatTicks();
    List<Integer> ticks = new ArrayList<>();
    for (int bar = 0; bar < BARS * metre.barTicks(); bar += metre.barTicks()) {
      for (int at = 0; at < metre.barTicks(); at += at < span ? span / notes : metre.beatTicks()) {
        ticks.add(bar + at);
      }
    }
    for (double slip : new double[] {0, slipMillis / 1000.0}) {
      PlacedStaff staff = place(metre, slip, List.of(ticks)).get(0);

      assertThat(staff.slots()).extracting(StaffOnset::tick).as("slip %s", slip).isEqualTo(ticks);
      assertThat(staff.tupletAround(span / notes))
          .contains(new Tuplet(new TickRange(0, span), notes, normal));
      assertThat(staff.tupletAround(span)).isEmpty();
    }
  }

  @Test
  void aSyncopationOfThreeThreeAndTwoIsNoTriplet() {
    List<Integer> ticks = sixteenths(0, 3, 6, 8, 11, 14, 16, 19, 22, 24, 27, 30, 32);
    PlacedStaff staff = place(common(), 0.008, List.of(ticks)).get(0);

    assertThat(staff.slots()).extracting(StaffOnset::tick).isEqualTo(ticks);
  }

  @Test
  void twoAgainstThreeKeepsEachStaffItsOwnDivision() {
    List<Integer> threes = IntStream.range(0, 24).mapToObj(n -> n * Metre.QUARTER / 3).toList();
    List<Integer> twos = IntStream.range(0, 16).mapToObj(n -> n * Metre.QUARTER / 2).toList();
    List<PlacedStaff> staves = place(common(), 0.008, List.of(threes, twos));

    assertThat(staves.get(0).slots()).extracting(StaffOnset::tick).isEqualTo(threes);
    assertThat(staves.get(1).slots()).extracting(StaffOnset::tick).isEqualTo(twos);
    assertThat(staves.get(1).tupletAround(Metre.QUARTER / 2)).isEmpty();
  }

  @Test
  void aSequencersQuickNotesAreNoGraceNotes() {
    List<Integer> ticks =
        IntStream.of(0, 15, 16, 24, 32, 46, 47, 48, 56, 64)
            .mapToObj(n -> n * Metre.QUARTER / 16)
            .toList();
    PlacedStaff staff = place(common(), 0, List.of(ticks)).get(0);

    assertThat(staff.slots()).extracting(StaffOnset::tick).isEqualTo(ticks);
  }

  private static Metre common() {
    return new Metre(new TimeSignature(4, 4));
  }

  private static List<Integer> sixteenths(int... counts) {
    return Arrays.stream(counts).mapToObj(n -> n * Metre.QUARTER / 4).toList();
  }

  /**
   * @param slip the standard deviation of each onset, in seconds
   */
  private static List<PlacedStaff> place(Metre metre, double slip, List<List<Integer>> staves) {
    int count = BARS * metre.beats();
    List<Beat> beats =
        IntStream.range(0, count)
            .mapToObj(
                b ->
                    new Beat(
                        1 + b * BEAT_SECONDS,
                        b * metre.beatTicks(),
                        b % metre.beats(),
                        metre,
                        true))
            .toList();
    BeatGrid grid = new BeatGrid(beats, 1 + count * BEAT_SECONDS);
    Random random = new Random(3);
    List<List<Attack>> played = new ArrayList<>();
    for (List<Integer> ticks : staves) {
      List<Note> notes = new ArrayList<>();
      for (int tick : ticks) {
        double onset = grid.secondsAt(tick) + slip * random.nextGaussian();
        notes.add(TestPerformances.note(onset, onset + 0.04, 60 + 2 * (notes.size() % 3), 70));
      }
      played.add(Attack.group(notes));
    }
    return Quantiser.place(played, grid, new Swing(0.5));
  }
}
