package dev.neume.score.layout;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.music.Format;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Warning;
import dev.neume.score.TestBands;
import dev.neume.score.TestPerformances;
import dev.neume.score.results.ResultFiles;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.writers.AbcWriter;
import dev.neume.score.writers.LilyPondWriter;
import dev.neume.score.writers.MusicXmlWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.Track;
import org.junit.jupiter.api.Test;

/** Lead sheets and full scores, as a reader finds them in each format. */
class ArrangementsTest {
  private static final Performance SONG = TestBands.song().read();
  private static final Options STEADY =
      TestPerformances.options("tempo=100;time-signature=4/4;key=C");

  @Test
  void aSongGetsNamedStavesInOrderWithTablatureDrumsAndChords() {
    Score score = Notation.of(SONG, Options.DEFAULTS).score();

    assertThat(score.groups())
        .extracting(StaffGroup::name)
        .containsExactly("Vocal", "Guitar", "Bass", "Drums");
    assertThat(score.groups())
        .extracting(StaffGroup::hasTablature)
        .containsExactly(false, true, true, false);
    assertThat(LilyPondWriter.write(score))
        .containsSubsequence(
            "\\chordmode {\n  g1\n  e1:m\n  c1\n  d1\n", "\\new ChordNames", "\"Vocal\"")
        .contains(
            "hihat8[ hihat8 <snare hihat>8 hihat8]",
            "bassdrum4 r4 bassdrum4 r4",
            "(hihat cross #f 5)");
    assertThat(MusicXmlWriter.write(score).replaceAll("\\s+", ""))
        .contains(
            "<root-step>E</root-step></root><kindtext=\"m\">minor</kind>", "<midi-unpitched>43<")
        .contains("<stem>up</stem><notehead>x</notehead>", "<noteid=\"d0\">", "<sign>TAB</sign>");
    assertThat(AbcWriter.write(score))
        .contains("name=\"Guitar\"", "clef=perc", "%%MIDI drummap ^g 42", "\"Em\"");
  }

  @Test
  void aLeadSheetIsTheTuneWithChordsFeelAndSlashes() {
    Score score = Notation.of(SONG, TestPerformances.options("score=lead-sheet")).score();

    assertThat(score.staves()).hasSize(1);
    assertThat(LilyPondWriter.write(score))
        .contains(
            "\\key g \\major",
            "\\tempo \"Straight 8ths\" 4 = 100",
            "\\slash b'4 ".repeat(4) + "| % 4")
        .contains("c''4 g'4 e'4 g'4 | % 7");
  }

  @Test
  void aPartAloneCountsItsLongRests() {
    Performance late =
        new TestBands.File(100)
            .track("Vocal", 53, "r1 ".repeat(6) + "c'4 d'4 e'4 g'4 c''1")
            .drums(TestPerformances.line("c,4 ".repeat(32), 60))
            .read();
    Score score = Notation.of(late, TestPerformances.options("parts=voice")).score();

    assertThat(LilyPondWriter.write(score)).contains("R1*6 |", "skipBars").doesNotContain("Drum");
    assertThat(MusicXmlWriter.write(score)).contains("<multiple-rest>6</multiple-rest>");
    assertThat(AbcWriter.write(score)).contains("Z6 |");
  }

  @Test
  void askingForAPartThatDoesNotPlayGivesAWarning() {
    assertThat(
            ResultFiles.of(SONG, TestPerformances.options("parts=bass,brass")).summary().warnings())
        .singleElement()
        .matches(
            warning ->
                warning.code().equals(Warning.ABSENT_PART) && warning.message().contains("brass"));
  }

  @Test
  void transposingMovesTheScoreAndNothingElse() throws IOException {
    Options up = TestPerformances.options("transpose=3");

    assertThat(TestPerformances.text(SONG, up, Format.LY))
        .contains(
            "\\key bes \\major",
            "\\chordmode {\n  bes1\n  g1:m\n  ees1\n  f1\n",
            "ees''4 bes'4 g'4 bes'4");
    for (Format format : List.of(Format.MID, Format.NOTES, Format.CHORDS, Format.MELODY)) {
      assertThat(TestPerformances.text(SONG, up, format))
          .isEqualTo(TestPerformances.text(SONG, Options.DEFAULTS, format));
    }
    JsonNode json = new ObjectMapper().readTree(TestPerformances.text(SONG, up, Format.JSON));
    assertThat(json.get("key").asText()).isEqualTo("G major");
    assertThat(json.at("/notes/0").toString())
        .contains("\"pitch\":31", "\"name\":\"Bb1\"", "\"string\":", "\"soundingName\":\"G1\"");
  }

  @Test
  void theTablesOfASongHoldItsChordsDrumsAndTune() {
    assertThat(TestPerformances.text(SONG, Options.DEFAULTS, Format.CHORDS))
        .startsWith("0.0000\t2.4000\tG:maj\n2.4000\t4.8000\tE:min\n");
    assertThat(TestPerformances.text(SONG, Options.DEFAULTS, Format.DRUMS))
        .startsWith("onset,drum,velocity,key\n0.0000,kick,100,36\n0.0000,hihat,80,42\n");
    assertThat(TestPerformances.text(SONG, Options.DEFAULTS, Format.MELODY))
        .startsWith("time,frequency\n0.0000,0.0000\n")
        .contains("\n10.3000,440.0000\n");
  }

  @Test
  void bothMidiFilesHaveATrackForEachPlayerAndTheDrumsOnChannelTen() throws Exception {
    Map<Format, byte[]> files =
        ResultFiles.write(SONG, Options.DEFAULTS, Set.of(Format.MID, Format.SCORE_MID));

    for (byte[] file : files.values()) {
      Performance again = TestBands.read(file);
      assertThat(again.midi().orElseThrow().players())
          .extracting(player -> player.name() + " " + player.program())
          .containsExactlyInAnyOrder("Vocal 73", "Guitar 25", "Bass 33", "Drums 0");
      assertThat(again.drums()).isEqualTo(SONG.drums());
      assertThat(again.notes())
          .extracting(Note::onset)
          .isEqualTo(SONG.notes().stream().map(Note::onset).toList());
    }
    Sequence written =
        MidiSystem.getSequence(new ByteArrayInputStream(files.get(Format.SCORE_MID)));
    for (Track track : written.getTracks()) {
      assertThat(IntStream.range(0, track.size()).mapToLong(i -> track.get(i).getTick()))
          .allMatch(tick -> tick % 480 == 0);
    }
  }

  @Test
  void aChoraleThatWasHeardAsOnePartGetsAStaffForEachLine() {
    List<String> lines =
        List.of("e''4 f''4 g''2 ", "g'4 a'4 c''4 b'4 ", "c'2 e'4 d'4 ", "c4 f,4 g,2 ");
    List<Note> notes =
        lines.stream().flatMap(line -> played(Part.STRINGS, line.repeat(4)).stream()).toList();
    Score score = NotationTest.onSteadyBeats(TestBands.heard(notes, List.of()), STEADY);

    assertThat(score.groups())
        .extracting(StaffGroup::name)
        .containsExactly("Violin 1", "Violin 2", "Viola", "Cello");
    assertThat(score.chords()).isEmpty();
    assertThat(LilyPondWriter.write(score))
        .containsSubsequence(lines.stream().map(line -> line + "| % 2").toList());
  }

  @Test
  void aMixIsSimplifiedAndAPartWithAFewStrayNotesHasNoStaff() {
    Random random = new Random(2);
    List<Note> notes = new ArrayList<>(played(Part.BASS, "c,4 c,4 g,,4 g,,4 ".repeat(8)));
    for (Note note : played(Part.VOICE, "e'8 g'4 a'8 g'4 r4 ".repeat(8))) {
      long late = SampleClock.samples(0.03 + 0.025 * random.nextGaussian());
      Note sung = note.withTimes(Math.max(0, note.onset() + late) + 800, note.offset());
      notes.add(sung);
      notes.add(sung.withTimes(sung.onset() - 800, sung.onset()).withPitch(note.pitch() - 1));
    }
    notes.addAll(played(Part.BRASS, "r1 c''16 r1 d''16"));
    Score score = NotationTest.onSteadyBeats(TestBands.heard(notes, List.of()), STEADY);

    assertThat(score.groups()).extracting(StaffGroup::name).containsExactly("Voice", "Bass");
    for (int bar = 2; bar <= 8; bar++) {
      assertThat(LilyPondWriter.write(score)).contains("e'8 g'4 a'8 g'4 r4 | % " + bar);
    }
  }

  private static List<Note> played(Part part, String text) {
    return TestPerformances.line(text, 100).stream().map(note -> note.withPart(part)).toList();
  }
}
