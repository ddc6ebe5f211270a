package dev.neume.score.layout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Accent;
import dev.neume.music.Format;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.score.TestPerformances;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.rhythm.Rhythm;
import dev.neume.score.sheet.Score;
import dev.neume.score.writers.LilyPondWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Short passages, and how a person writes them. Expected bars are in LilyPond's syntax. */
class NotationTest {
  private static final String COMMON_TIME = "tempo=100;time-signature=4/4;key=C;instrument=";

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          c'8 d'8 e'8 f'8 g'8. a'16 g'4;         c'8[ d'8 e'8 f'8] g'8.[ a'16] g'4
          c'4 d'8t e'8t f'8t g'4. f'8;           c'4 \\tuplet 3/2 { d'8[ e'8 f'8] } g'4. f'8
          c'8 e'4 g'4 e'4 c'8;                   c'8 e'4 g'8~ g'8 e'4 c'8
          c'4 e'2 g'4;                           c'4 e'2 g'4
          c'16 d'8 e'16 f'4 r4 r8 g'8;           c'16[ d'8 e'16] f'4 r4 r8 g'8
          c'4 c#'4 d'4 d#'8 e'8;                 c'4 cis'4 d'4 dis'8[ e'8]
          c''4 b-'4 a'4 a-'8 g'8;                c''4 bes'4 a'4 aes'8[ g'8]
          """)
  void writesABarAsItWasMeant(String played, String written) {
    assertThat(bars(TestPerformances.line(played, 100), COMMON_TIME + "flute")).contains(written);
  }

  @Test
  void tiesANoteOverTheBarLine() {
    List<String> bars =
        bars(TestPerformances.line("c'4 d'4 e'4 g'2 e'4 d'4 g'4", 100), COMMON_TIME + "flute");

    assertThat(bars).containsSequence("c'4 d'4 e'4 g'4~", "g'4 e'4 d'4 g'4");
  }

  @Test
  void beamsCompoundTimeInThrees() {
    List<Note> jig =
        TestPerformances.line("d'8 f#'8 a'8 d''4 a'8 b'8 a'8 g'8 f#'4. ".repeat(4), 150);

    assertThat(bars(jig, "tempo=100;time-signature=6/8;instrument=flute"))
        .containsSequence("d'8[ fis'8 a'8] d''4 a'8", "b'8[ a'8 g'8] fis'4.");
  }

  @Test
  void looseTimingAndDetachedNotesLeaveNoSlivers() {
    Random random = new Random(1);
    List<Note> loose = new ArrayList<>();
    for (Note note : TestPerformances.line("c'8 d'8 e'8 f'8 g'4 e'4 c'1", 100)) {
      double onset = Math.max(0, SampleClock.seconds(note.onset()) + 0.015 * random.nextGaussian());
      double length = 0.7 * SampleClock.seconds(note.offset() - note.onset());
      loose.add(TestPerformances.note(onset, onset + length, note.pitch(), 70));
    }

    assertThat(bars(loose, COMMON_TIME + "piano")).contains("c'8[ d'8 e'8 f'8] g'4 e'4");
  }

  @Test
  void notesThatRingUnderThePedalKeepTheirPlayedLength() {
    List<Note> ringing = new ArrayList<>();
    for (Note note : TestPerformances.line("e'8 g'8 c''8 e''8 f'8 a'8 d''8 f''8 ".repeat(4), 100)) {
      long pedalUp = (note.onset() / 19_200 + 1) * 19_200;
      ringing.add(new Note(note.onset(), pedalUp, note.pitch(), 70));
    }
    List<Note> bass = TestPerformances.line("c,2 d,2 ".repeat(4), 100);

    assertThat(bars(TestPerformances.together(ringing, bass), COMMON_TIME + "piano"))
        .containsOnly("e'8[ g'8 c''8 e''8] f'8[ a'8 d''8 f''8]", "c,2 d,2");
  }

  @Test
  void heldNoteOverMovingOnesIsASecondVoice() {
    List<Note> notes = new ArrayList<>(TestPerformances.line("e''2 d''2 ".repeat(4), 100));
    notes.addAll(TestPerformances.line("g'4 a'4 b'4 g'4 ".repeat(4), 100));
    notes.addAll(TestPerformances.line("c,+c2 g,,+g,2 ".repeat(4), 100));

    assertThat(bars(notes, COMMON_TIME + "piano"))
        .containsOnly("e''2 d''2", "g'4 a'4 b'4 g'4", "<c, c>2 <g,, g,>2");
  }

  @Test
  void swungEighthsAreWrittenEvenUnderAMark() {
    List<Note> even = TestPerformances.line("c'8 d'8 e'8 g'8 a'8 g'8 e'4 ".repeat(6), 60);
    List<Note> swung =
        TestPerformances.warped(
            even, t -> 0.6 * (Math.floor(t) + (t % 1 <= 0.5 ? t % 1 * 1.3 : 0.3 + t % 1 * 0.7)));

    assertThat(bars(swung, COMMON_TIME + "flute")).containsOnly("c'8[ d'8 e'8 g'8] a'8[ g'8] e'4");
    assertThat(source(swung, COMMON_TIME + "flute")).contains("\\tempo \"Swing\" 4 = 100");
  }

  @Test
  void quickOrnamentIsAGraceNote() {
    List<Note> notes = new ArrayList<>(TestPerformances.line("c'4 r4 e'4 g'4", 100));
    notes.add(TestPerformances.note(0.6, 0.645, 65, 60));
    notes.add(TestPerformances.note(0.65, 1.19, 62, 70));

    assertThat(bars(notes, COMMON_TIME + "flute"))
        .contains("c'4 \\slashedGrace { f'8 } d'4 e'4 g'4");
  }

  @Test
  void findsTheMetreKeyUpbeatAndHandsOfAWaltzInRubato() {
    List<Note> played =
        TestPerformances.warped(TestPerformances.waltz(), t -> 1 + t + 0.15 * Math.sin(t * 1.3));
    String source = source(played, "");

    assertThat(source).contains("\\key g \\major \\time 3/4 \\partial 4 ", "\\new PianoStaff");
    assertThat(bars(played, ""))
        .containsSequence("b'2 d''4", "g''2 fis''8[ e''8]")
        .contains("g,4 <g b d'>4 <g b d'>4");
  }

  @Test
  void knownValuesReplaceTheEstimates() {
    Options known = TestPerformances.options("tempo=50;time-signature=6/8;key=E minor");

    assertThat(
            TestPerformances.text(TestPerformances.of(TestPerformances.waltz()), known, Format.LY))
        .contains("\\key e \\minor \\time 6/8", "\\tempo 4. = 50")
        .containsOnlyOnce("\\time ");
  }

  @Test
  void longStayInADistantKeyChangesTheSignature() {
    List<Note> notes = new ArrayList<>();
    for (int round = 0; round < 4; round++) {
      long start = SampleClock.samples(19.2 * round);
      for (Note n : TestPerformances.waltz()) {
        notes.add(
            new Note(n.onset() + start, n.offset() + start, n.pitch() + (round < 2 ? 0 : 1), 70));
      }
    }

    assertThat(source(notes, "")).containsSubsequence("\\key g \\major", "\\key aes \\major");
  }

  @Test
  void marksALastingChangeOfLevelAndAnAccent() {
    List<Note> notes =
        TestPerformances.line("c'4 d'4 e'4 g'4 ".repeat(8), 100).stream()
            .map(n -> new Note(n.onset(), n.offset(), n.pitch(), n.onset() < 153_600 ? 47 : 86))
            .toList();
    Performance performance =
        new Performance(
            308_000, 0, notes, List.of(), List.of(), List.of(new Accent(9600, 1)), List.of());

    assertThat(source(performance, COMMON_TIME + "flute"))
        .containsSubsequence("Dynamics {\n", " s4*16\\p\n", " s4*16\\f\n")
        .containsOnlyOnce("->")
        .contains("c'4 d'4-> e'4");
  }

  @Test
  void bassHasItsClefAndTablatureInOnePosition() {
    String source =
        source(TestPerformances.line("g,,4 b,,4 c,4 d,4 ".repeat(4), 100), COMMON_TIME + "bass");

    assertThat(source)
        .contains("\\clef \"bass_8\"", "\\stringTuning <e,, a,, d, g,>")
        .contains("<g,,\\4>4 <b,,\\3>4 <c,\\3>4 <d,\\2>4");
  }

  private static String source(List<Note> notes, String options) {
    return source(TestPerformances.of(notes), options);
  }

  /**
   * With a known tempo and metre the first note is taken as a downbeat, so no tracker is tested.
   */
  private static String source(Performance performance, String text) {
    Options options = TestPerformances.options(text);
    if (options.tempo().isEmpty()) {
      return TestPerformances.text(performance, options, Format.LY);
    }
    return LilyPondWriter.write(onSteadyBeats(performance, options));
  }

  /** At the tempo and metre of the options, with a downbeat at time zero. */
  static Score onSteadyBeats(Performance performance, Options options) {
    Metre metre = new Metre(options.timeSignature().orElseThrow());
    double length = 60 / options.tempo().orElseThrow();
    double end = SampleClock.seconds(performance.sampleCount()) - 0.2;
    List<Beat> beats = new ArrayList<>();
    for (int b = 0; b * length < end || b % metre.beats() != 0; b++) {
      beats.add(new Beat(b * length, b * metre.beatTicks(), b % metre.beats(), metre, true));
    }
    BeatGrid grid = new BeatGrid(beats, beats.size() * length);
    return Notation.on(Rhythm.known(grid), performance, options).score();
  }

  private static List<String> bars(List<Note> notes, String options) {
    return source(notes, options)
        .lines()
        .filter(line -> line.contains(" | % "))
        .map(
            line -> line.replaceAll("\\\\clef \\S+|\\\\voiceOne|\\\\oneVoice|\\| % .*", "").strip())
        .toList();
  }
}
