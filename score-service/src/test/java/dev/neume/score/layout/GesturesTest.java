package dev.neume.score.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.music.Format;
import dev.neume.music.Gesture;
import dev.neume.music.Gesture.Kind;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.score.TestPerformances;
import dev.neume.score.writers.AbcWriter;
import dev.neume.score.writers.LilyPondWriter;
import dev.neume.score.writers.MusicXmlWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** From gestures to what a reader finds in each result. */
class GesturesTest {
  private static final Options JIG =
      TestPerformances.options("instrument=flute;time-signature=6/8;tempo=100;key=D");
  private static final Options BASS =
      TestPerformances.options("instrument=bass;time-signature=4/4;tempo=120;key=C");
  private static final Options COMMON =
      TestPerformances.options("time-signature=4/4;tempo=120;key=C");

  /** One bar of a jig and three plain ones. A quaver lasts 0.2 s. */
  private static Performance jig(String bar, Gesture... gestures) {
    return TestPerformances.heard(
        TestPerformances.line(bar + " d''8 e''8 f#''8 e''8 d''8 b'8".repeat(3), 150),
        List.of(gestures));
  }

  private static Gesture grace(double quaver, int semitones) {
    Kind kind = semitones > 0 ? Kind.CUT : Kind.STRIKE;
    return new Gesture(Math.round(quaver * 3200), kind, 640, semitones, 1);
  }

  private static List<String> column(
      Performance performance, Options options, Format format, int index) {
    return text(performance, options, format)
        .lines()
        .skip(1)
        .map(row -> row.split(",", -1)[index])
        .toList();
  }

  /** Scores are written on known beats, so that no tracker is tested. */
  private static String text(Performance performance, Options options, Format format) {
    return switch (format) {
      case ABC -> AbcWriter.write(NotationTest.onSteadyBeats(performance, options));
      case LY -> LilyPondWriter.write(NotationTest.onSteadyBeats(performance, options));
      case MUSICXML -> MusicXmlWriter.write(NotationTest.onSteadyBeats(performance, options));
      default -> TestPerformances.text(performance, options, format);
    };
  }

  @Test
  void aLongRollIsFiveSegmentsAndOneDottedNoteWithASign() throws IOException {
    Performance roll = jig("g'4. a'8 b'8 c#''8", grace(1, 4), grace(2, -1));

    assertThat(column(roll, JIG, Format.SEGMENTS, 2))
        .startsWith(
            "long-roll-note",
            "long-roll-cut",
            "long-roll-note",
            "long-roll-strike",
            "long-roll-note",
            "note");
    assertThat(column(roll, JIG, Format.SEGMENTS, 3)).startsWith("67", "71", "67", "66", "67");
    assertThat(text(roll, JIG, Format.ABC)).contains("~G3 ABc |");
    assertThat(text(roll, JIG, Format.LY)).contains("g'4.\\turn").doesNotContain("race");
    assertThat(text(roll, JIG, Format.MUSICXML)).containsOnlyOnce("<turn/>");
    JsonNode json = new ObjectMapper().readTree(text(roll, JIG, Format.JSON));
    assertThat(json.at("/segments/1/type").asText()).isEqualTo("long-roll-cut");
    assertThat(json.at("/notes/1").toString()).contains("\"B4\"", "\"length\":0,");
    assertThat(json.at("/notes/2").toString()).contains("\"G4\"", "\"length\":1.5,");
    assertThat(json.at("/notes/4/position")).isEqualTo(json.at("/notes/0/position"));
  }

  @Test
  void theOrderOfGraceNotesNamesTheOrnament() {
    Performance shortRoll = jig("e'8 g'4 a'8 b'8 c#''8", grace(1, 4), grace(2, -1));
    Performance crann = jig("d'4. a'8 b'8 c#''8", grace(1, 5), grace(2, 4));
    Performance shake = jig("e'8 f#'8 g'8 a'8 b'8 c#''8", grace(3, 2), grace(3.2, 4));

    assertThat(column(shortRoll, JIG, Format.SEGMENTS, 2))
        .startsWith("note", "short-roll-cut", "short-roll-note", "short-roll-strike");
    assertThat(column(crann, JIG, Format.SEGMENTS, 2)).startsWith("crann-note", "crann-cut");
    assertThat(column(shake, JIG, Format.SEGMENTS, 2)).containsSequence("shake", "shake", "note");
    assertThat(text(shortRoll, JIG, Format.ABC)).contains("E ~G2 ABc |");
    assertThat(text(crann, JIG, Format.ABC)).contains("\"^cr.\"", "~D3");
    assertThat(text(shake, JIG, Format.ABC)).contains("EFG {Bc}ABc |");
  }

  @Test
  void aCutIsAGraceNoteOfTheKeyAndABreathIsAMark() {
    Gesture breath = new Gesture(16_800, Kind.BREATH, 2200, 0, 1);
    Performance tune = jig("e'8 f#'8 g'8 a'8 b'8 r8", grace(3, 1), breath);

    assertThat(column(tune, JIG, Format.SEGMENTS, 2))
        .containsSequence("cut", "note", "note", "breath");
    assertThat(text(tune, JIG, Format.ABC)).contains("{/B}A", "!breath!B");
    assertThat(text(tune, JIG, Format.LY)).contains("\\slashedGrace { b'8 }", "\\breathe");
    assertThat(text(tune, JIG, Format.MUSICXML)).containsOnlyOnce("<breath-mark/>");
  }

  @Test
  void threeNotesInTheTimeOfTwoAreATriplet() {
    assertThat(column(jig("e'8 f#'8t g'8t a'8t b'8 a'8 b'8"), JIG, Format.SEGMENTS, 2))
        .containsSequence("note", "triplet", "triplet", "triplet", "note")
        .filteredOn("triplet"::equals)
        .hasSize(3);
  }

  @Test
  void oneOddNoteDoesNotChangeTheStyleButAPassageDoes() {
    List<Note> notes = TestPerformances.line("c,4 e,4 g,4 e,4 ".repeat(4), 120);
    List<Gesture> heard = new ArrayList<>();
    for (int i = 0; i < notes.size(); i++) {
      Kind style = i == 3 ? Kind.PICK : i < 8 ? Kind.FINGER : Kind.SLAP;
      heard.add(new Gesture(notes.get(i).onset(), style, 0.99f));
    }
    Performance line = TestPerformances.heard(notes, heard);

    assertThat(String.join(" ", column(line, BASS, Format.NOTES, 4)) + " ")
        .isEqualTo("finger ".repeat(8) + "slap ".repeat(8));
    assertThat(text(line, BASS, Format.JSON))
        .containsPattern("\"position\": [0-9.]+, \"style\": \"slap\"");
    for (Format format : List.of(Format.MUSICXML, Format.LY, Format.ABC)) {
      assertThat(text(line, BASS, format))
          .containsOnlyOnce("slap")
          .doesNotContain("pick", "finger");
    }
  }

  @Test
  void eachArticulationHasItsSignAndADotNeedsAShortNote() {
    List<Note> notes =
        new ArrayList<>(TestPerformances.line("c'4 d'4 e'4 f'4 g'4 a'4 b'4 c''4", 120));
    notes.set(0, TestPerformances.note(0, 0.2, 60, 70));
    List<Kind> kinds = List.of(Kind.STACCATO, Kind.TENUTO, Kind.MARCATO, Kind.STACCATO);
    Performance played =
        TestPerformances.heard(
            notes,
            IntStream.range(0, 4).mapToObj(i -> new Gesture(8000L * i, kinds.get(i), 1)).toList());

    assertThat(text(played, COMMON, Format.LY)).contains("c'4-. d'4-- e'4-^ f'4 |");
    assertThat(text(played, COMMON, Format.ABC)).contains(".C2 !tenuto!D2 !marcato!E2 F2 |");
    assertThat(text(played, COMMON, Format.MUSICXML))
        .containsSubsequence("<staccato/>", "<tenuto/>", "<strong-accent/>")
        .containsOnlyOnce("<staccato/>");
  }
}
