package dev.neume.score.rhythm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Note;
import dev.neume.score.Takes;
import dev.neume.score.network.Curves;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class BeatTrackerTest {
  @Test
  void followsAWaltzThatSlowsToTwoThirdsOfItsTempo() {
    UnaryOperator<Double> clock = t -> 0.5 + t + t * t / 80;
    List<Beat> beats = heard(Takes.warped(Takes.waltz(), clock), "");

    assertThat(beats).hasSize(49);
    for (int b = 0; b < beats.size(); b++) {
      assertThat(Math.abs(beats.get(b).seconds() - clock.apply(0.4 * b))).isLessThan(0.07);
      assertThat(beats.get(b).place()).isEqualTo((b + 2) % 3);
    }
  }

  @Test
  void keepsAnEvenBeatThroughSyncopationAndRests() {
    List<Note> riff =
        Takes.line("e,8. e,16 r8 g,4 a,8 r8 b,8 e,4 r8 d,4 r8 d,16 d#,8. ".repeat(6), 104);
    List<Beat> beats = heard(riff, "");

    assertThat(beats).hasSize(48);
    for (int b = 0; b < beats.size(); b++) {
      assertThat(Math.abs(beats.get(b).seconds() - b * 60 / 104.0)).isLessThan(0.005);
    }
  }

  @Test
  void eachPieceOfAConcertHasItsOwnMetre() {
    String jig = "d8 f#'8 a'8 d''4 a'8 g8 b'8 g'8 e'4 g'8 a8 c#'8 e'8 a'4 g'8 d+f#'4. d'4. ";
    List<Note> second = Takes.warped(Takes.line(jig.repeat(5), 160), t -> t + 40);
    List<Beat> beats = heard(Takes.together(Takes.waltz(), second), "");

    assertThat(beats.get(0).metre().signature()).hasToString("3/4");
    assertThat(beats.get(beats.size() - 1).metre().compound()).isTrue();
    assertThat(beats).noneMatch(beat -> beat.seconds() > 21 && beat.seconds() < 39.9);
  }

  @Test
  void quickCurvesAgreeWithTheLibrary() {
    for (double x = 0.001; x < 8; x *= 1.07) {
      assertThat(Math.abs(Curves.ln(x) - Math.log(x))).isLessThan(1e-5);
      assertThat(Math.abs(Curves.squash(x) - Math.tanh(x))).isLessThan(2e-4);
      assertThat(Math.abs(Curves.decay(-x) / Math.exp(-x) - 1)).isLessThan(0.01);
    }
  }

  private static List<Beat> heard(List<Note> notes, String options) {
    List<Attack> attacks = Attack.group(Takes.of(notes).notes());
    return BeatTracker.track(attacks, List.of(), Takes.options(options)).beats().stream()
        .filter(Beat::heard)
        .toList();
  }
}
