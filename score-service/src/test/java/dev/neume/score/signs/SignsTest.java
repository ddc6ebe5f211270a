package dev.neume.score.signs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.music.Format;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.score.TestBands;
import dev.neume.score.TestPerformances;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each sign is written where it is clear, and not in plain playing. */
class SignsTest {
  private static final String SCALE = "c'4 d'4 e'4 f'4 g'4 f'4 e'4 d'4 ";

  @Test
  void plainPlayingHasNoSigns() {
    Performance plain =
        new TestBands.File(100).track("", 73, SCALE.repeat(2) + "c'16 d'16 ".repeat(8)).read();

    assertThat(TestPerformances.text(plain, Options.DEFAULTS, Format.MUSICXML))
        .doesNotContain("<slur", "<wedge", "<fermata", "<trill-mark", "<pedal");
  }

  @Test
  void aTrillIsOneNoteWithASign() throws IOException {
    Performance trill =
        new TestBands.File(90).track("", 73, "c'2 " + "e'32 d'32 ".repeat(8) + "c'1").read();

    assertWritten(trill, "c'2 d'2\\trill |", "<trill-mark/>", "!trill!D4");
    JsonNode notes =
        new ObjectMapper()
            .readTree(TestPerformances.text(trill, Options.DEFAULTS, Format.JSON))
            .get("notes");
    assertThat(notes).hasSize(18);
    assertThat(notes.get(5).toString()).contains("\"name\":\"E4\",\"position\":2,\"length\":2");
  }

  @Test
  void notesThatTouchAmongPartedOnesAreSlurred() {
    List<Note> notes = new ArrayList<>(TestPerformances.line(SCALE, 60));
    for (int i = 0; i < 2; i++) {
      notes.set(i, notes.get(i).withTimes(notes.get(i).onset(), notes.get(i + 1).onset()));
    }

    assertWritten(
        new TestBands.File(100).track("", 40, notes).read(),
        "c'4( d'4 e'4) f'4",
        "<slur type=\"stop\"/>",
        "C2 D2 E2) F2");
  }

  @Test
  void aSteadySwellIsAHairpin() {
    List<Note> swell =
        TestPerformances.line(SCALE.repeat(2), 60).stream()
            .map(
                n ->
                    new Note(
                        n.onset(),
                        n.offset(),
                        n.pitch(),
                        (int) Math.min(96, 40 + n.onset() / 2000)))
            .toList();

    assertWritten(
        new TestBands.File(100).track("", 73, swell).read(),
        "\\<\n",
        "<wedge type=\"crescendo\"/>",
        "!crescendo)!");
  }

  @Test
  void aHeldBeatHasAFermata() {
    Performance held =
        new TestBands.File(100).tempo(7, 35).tempo(8, 100).track("", 73, SCALE.repeat(2)).read();

    assertWritten(held, "e'4 d'4\\fermata |", "<fermata/>", "!fermata!D2");
    assertThat(TestPerformances.text(held, Options.DEFAULTS, Format.LY))
        .containsOnlyOnce("\\tempo");
  }

  @Test
  void thePedalIsWrittenUnderTheNotesThatItCatches() {
    Performance pedalled =
        new TestBands.File(100).track("", 0, SCALE.repeat(2)).pedal(0.1, 4).pedal(4.2, 8).read();

    assertWritten(pedalled, "s1\\sustainOff\\sustainOn\n", "<pedal type=\"change\"", "!ped-up!");
  }

  private static void assertWritten(
      Performance performance, String lilyPond, String musicXml, String abc) {
    assertThat(TestPerformances.text(performance, Options.DEFAULTS, Format.LY))
        .containsOnlyOnce(lilyPond);
    assertThat(TestPerformances.text(performance, Options.DEFAULTS, Format.MUSICXML))
        .containsOnlyOnce(musicXml);
    assertThat(TestPerformances.text(performance, Options.DEFAULTS, Format.ABC))
        .containsOnlyOnce(abc);
  }
}
