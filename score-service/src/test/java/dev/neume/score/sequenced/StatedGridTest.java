package dev.neume.score.sequenced;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.score.TestBands;
import dev.neume.score.TestPerformances;
import dev.neume.score.layout.Notation;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.StaffGroup;
import org.junit.jupiter.api.Test;

/** A sequenced file's score says what the file says. */
class StatedGridTest {
  private static final String TUNE = "g-'4 a-'4 b-'4 d-''4 ".repeat(8);

  @Test
  void keepsChangesOfTempoMetreAndKey() {
    Performance file =
        new TestBands.File(80)
            .metre(0, 5, 4)
            .key(0, -6)
            .metre(10, 7, 8)
            .metre(17, 3, 4)
            .tempo(17, 140)
            .key(20, 2)
            .track("", 73, TUNE)
            .read();

    assertThat(TestPerformances.text(file, Options.DEFAULTS, Format.LY))
        .containsSubsequence(
            "\\key ges \\major \\time 5/4 \\tempo 4 = 80",
            "\\time 7/8 s",
            "\\time 3/4 \\tempo 4 = 140",
            "\\key d \\major");
  }

  @Test
  void optionsOutrankTheFile() {
    Performance file = new TestBands.File(60).metre(0, 5, 4).key(0, -6).track("", 73, TUNE).read();

    assertThat(
            TestPerformances.text(
                file, TestPerformances.options("time-signature=3/4;downbeat=4;key=F#"), Format.LY))
        .contains("\\key fis \\major \\time 3/4 \\partial 4 \\tempo 4 = 60");
    assertThat(StatedGrid.of(file, TestPerformances.options("tempo=60"))).isPresent();
    assertThat(StatedGrid.of(file, TestPerformances.options("tempo=120"))).isEmpty();
    assertThat(StatedGrid.of(file, TestPerformances.options("midi-timing=performed"))).isEmpty();
  }

  @Test
  void aShortFirstBarIsAnUpbeat() {
    Performance file =
        new TestBands.File(90).metre(0, 1, 4).metre(1, 3, 4).track("", 73, TUNE).read();

    assertThat(TestPerformances.text(file, Options.DEFAULTS, Format.LY))
        .contains("\\time 3/4 \\partial 4 ");
  }

  @Test
  void aSequencersCMajorIsNotBelievedAgainstTheNotes() {
    Performance file = new TestBands.File(90).key(0, 0).track("", 73, TUNE).read();

    assertThat(StatedKeys.of(file, Options.DEFAULTS)).isEmpty();
  }

  @Test
  void tracksNamedForHandsAreTheStavesEvenWhereTheyCross() {
    Performance file =
        new TestBands.File(90)
            .track("Piano L.H.", 0, "c4 c4 c'''4 c4")
            .track("Piano R.H.", 0, "e'4 e'4 e'4 e'4")
            .read();
    Score score = Notation.of(file, Options.DEFAULTS).score();

    assertThat(score.groups()).extracting(StaffGroup::name).containsExactly("Piano");
    assertThat(score.staves().get(1).events().flatMap(event -> event.heads().stream()))
        .extracting(head -> head.pitch().midi())
        .containsExactly(48, 48, 84, 48);
  }
}
