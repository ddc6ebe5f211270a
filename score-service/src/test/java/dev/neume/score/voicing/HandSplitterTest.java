package dev.neume.score.voicing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Note;
import dev.neume.score.TestPerformances;
import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.Attack;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HandSplitterTest {
  private static final String LOW =
      "a,16 b,16 c16 d16 e16 c16 d16 b,16 a,8 a8 g8 e8 f16 e16 d16 c16 b,16 d16 c16 a,16 e8 e,8 a,4 ";
  private static final String HIGH =
      "c''8 e''8 d''8 b'8 a'16 b'16 c''16 d''16 e''16 c''16 d''16 b'16 a'8 f''8 e''8 c''8 b'4 a'4 ";

  @ParameterizedTest
  @CsvSource({"'', r1, 60", "'', r1, 100", "'', r16, 80", "r1, '', 60", "r16, '', 100"})
  void twoLinesKeepTheirHandsWhicheverBegins(String lowRest, String highRest, int tempo) {
    List<Note> low = TestPerformances.line((lowRest + " " + LOW.repeat(4)).strip(), tempo);
    List<Note> high = TestPerformances.line((highRest + " " + HIGH.repeat(4)).strip(), tempo);
    List<Note> both = TestPerformances.of(TestPerformances.together(low, high)).notes();

    List<List<Attack>> hands = HandSplitter.split(Attack.group(both), NotationModels.bundled());

    assertThat(pitches(hands.get(0))).isEqualTo(high.stream().map(Note::pitch).toList());
    assertThat(pitches(hands.get(1))).isEqualTo(low.stream().map(Note::pitch).toList());
  }

  private static List<Integer> pitches(List<Attack> hand) {
    return hand.stream().flatMap(attack -> attack.notes().stream()).map(Note::pitch).toList();
  }
}
