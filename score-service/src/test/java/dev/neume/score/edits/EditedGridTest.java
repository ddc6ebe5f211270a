package dev.neume.score.edits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.TimeSignature;
import dev.neume.score.TestPerformances;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EditedGridTest {
  /** Four bars of 4/4, with a beat on each second from 1 to 16. */
  private static BeatGrid edited(String... edits) {
    Metre metre = new Metre(new TimeSignature(4, 4));
    List<Beat> beats =
        IntStream.range(0, 16)
            .mapToObj(b -> new Beat(1 + b, b * Metre.QUARTER, b % 4, metre, true))
            .toList();
    return EditedGrid.of(
        new BeatGrid(beats, 17),
        TestEdits.of(edits),
        TestPerformances.of(
            List.of(TestPerformances.note(1, 2, 60, 80), TestPerformances.note(16, 17, 60, 80))));
  }

  private static List<Double> barLines(BeatGrid grid) {
    return grid.beats().stream().filter(beat -> beat.place() == 0).map(Beat::seconds).toList();
  }

  @Test
  void oneBarLineMovesAllAndLeavesAnUpbeatAndAWholeLastBar() {
    BeatGrid grid = edited("{'op':'bar','at':10.04}");
    assertThat(barLines(grid)).containsExactly(2.0, 6.0, 10.0, 14.0);
    assertThat(grid.beats().get(0).place()).isEqualTo(3);
    assertThat(grid.beats()).hasSize(17);
  }

  @Test
  void aBarLineBetweenBeatsBringsTheBeatsWithIt() {
    BeatGrid grid = edited("{'op':'bar','at':6.5}");
    assertThat(barLines(grid)).containsExactly(2.5, 6.5, 10.5, 14.5);
    assertThat(grid.beats().get(0).seconds()).isEqualTo(0.5);
  }

  @Test
  void aMetreHoldsFromItsBarOnAndKeepsNoteValues() {
    assertThat(barLines(edited("{'op':'metre','at':9,'timeSignature':'3/4'}")))
        .containsExactly(1.0, 5.0, 9.0, 12.0, 15.0);
    assertThat(barLines(edited("{'op':'metre','at':9,'timeSignature':'7/8'}")))
        .containsExactly(1.0, 5.0, 9.0, 12.5, 16.0);
    assertThat(barLines(edited("{'op':'metre','at':9,'timeSignature':'6/8'}")))
        .containsExactly(1.0, 5.0, 9.0, 11.0, 13.0, 15.0);
  }

  @Test
  void aPassageEndsWhereAnotherEditBeganOne() {
    BeatGrid grid =
        edited(
            "{'op':'metre','at':11,'timeSignature':'4/4'}",
            "{'op':'metre','at':5,'timeSignature':'3/4'}",
            "{'op':'bar','at':13}");
    assertThat(barLines(grid)).containsExactly(1.0, 5.0, 8.0, 11.0, 13.0);
  }

  @Test
  void aDraggedBeatMovesAloneAndNeverPassesItsNeighbour() {
    BeatGrid grid =
        edited(
            "{'op':'beat','at':3,'to':3.25}",
            "{'op':'beat','at':5,'to':9}",
            "{'op':'beat','at':7.5,'to':7.6}");
    assertThat(grid.beats().subList(0, 8))
        .extracting(beat -> Math.round(beat.seconds() * 100))
        .containsExactly(100L, 200L, 325L, 400L, 590L, 600L, 700L, 800L);
  }
}
