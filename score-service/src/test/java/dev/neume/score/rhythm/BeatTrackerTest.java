package dev.neume.score.rhythm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.neume.music.BadInputException;
import dev.neume.music.Drum;
import dev.neume.music.DrumHit;
import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Warning;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.TestPerformances;
import dev.neume.score.network.NotationModels;
import dev.neume.score.network.PortableMath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BeatTrackerTest {
  private static final String JIG =
      "d8 f#'8 a'8 d''4 a'8 g8 b'8 g'8 e'4 g'8 a8 c#'8 e'8 a'4 g'8 d+f#'4. d'4. ";

  @Test
  void followsAWaltzThatSlowsToTwoThirdsOfItsTempo() {
    UnaryOperator<Double> clock = t -> 0.5 + t + t * t / 80;
    List<Beat> beats = heard(TestPerformances.warped(TestPerformances.waltz(), clock), "");

    assertThat(beats).hasSize(49);
    for (int b = 0; b < beats.size(); b++) {
      assertThat(Math.abs(beats.get(b).seconds() - clock.apply(0.4 * b))).isLessThan(0.07);
      assertThat(beats.get(b).place()).isEqualTo((b + 2) % 3);
    }
  }

  @Test
  void keepsAnEvenBeatThroughSyncopationAndRests() {
    List<Note> riff =
        TestPerformances.line(
            "e,8. e,16 r8 g,4 a,8 r8 b,8 e,4 r8 d,4 r8 d,16 d#,8. ".repeat(6), 104);
    List<Beat> beats = heard(riff, "tempo=100");

    assertThat(beats).hasSize(48);
    for (int b = 0; b < beats.size(); b++) {
      assertThat(Math.abs(beats.get(b).seconds() - b * 60 / 104.0)).isLessThan(0.005);
    }
  }

  @Test
  void eachPieceOfAConcertHasItsOwnMetre() {
    List<Note> second =
        TestPerformances.warped(TestPerformances.line(JIG.repeat(5), 160), t -> t + 40);
    List<Beat> beats = heard(TestPerformances.together(TestPerformances.waltz(), second), "");

    assertThat(beats.get(0).metre().signature()).hasToString("3/4");
    assertThat(beats.get(beats.size() - 1).metre().compound()).isTrue();
    assertThat(beats).noneMatch(beat -> beat.seconds() > 21 && beat.seconds() < 39.9);
  }

  @ParameterizedTest
  @CsvSource({
    "5/4, 132, c+g+e'4 d'8 e'8 g'4 c+g+e'4 c'4 f+c'+a'4 g'8 f'8 e'4 g+b+d'2",
    "7/8, 120, c+g+e'4 g'4 c+g+e'8 d'8 c'8 f+c'+a'4 f'4 g+b+d'8 e'8 f'8"
  })
  void findsOddMetres(String signature, int quarters, String twoBars) {
    List<Beat> beats = heard(TestPerformances.line((twoBars + " ").repeat(8), quarters), "");

    assertThat(beats.stream().map(beat -> beat.metre().signature().toString()).toList())
        .isEqualTo(Collections.nCopies(beats.size(), signature));
    assertThat(beats.get(0).place()).isZero();
  }

  @Test
  void findsAChangeFromFourBeatsToThree() {
    String march = "c,+e'4 e+g+g'4 g,+e'4 e+g+c'4 g,,+d'4 f+g+f'4 d,+d'4 f+g+b4 ";
    String waltz = "c,+e'4 e+g4 e+g+g'4 g,,+d'4 f+g4 f+g+f'4 ";
    List<Beat> beats = heard(TestPerformances.line(march.repeat(8) + waltz.repeat(8), 126), "");

    assertThat(beats).hasSize(64 + 48);
    for (int b = 0; b < beats.size(); b++) {
      assertThat(beats.get(b).metre().beats()).as("beat %d", b).isEqualTo(b < 64 ? 4 : 3);
      assertThat(beats.get(b).place()).isEqualTo(b < 64 ? b % 4 : (b - 64) % 3);
    }
  }

  /** None of these is how the jig would be read unasked. */
  @ParameterizedTest
  @CsvSource({"7/8, 320, 2", "3/4, 160, 9", "6/8, 107, 4", "11/8, 315, 30", "2/2, 80, 0"})
  void givenMetreTempoAndBarLineHoldThroughout(String signature, int tempo, int eighth) {
    Random random = new Random(tempo);
    List<Note> notes =
        TestPerformances.line(JIG.repeat(6), 160).stream()
            .flatMap(
                note -> {
                  double late = 1 + 0.008 * random.nextGaussian();
                  return TestPerformances.warped(List.of(note), t -> t + late).stream();
                })
            .toList();
    double downbeat = 1 + eighth * 0.1875;
    List<Beat> beats =
        heard(
            notes, "time-signature=%s;tempo=%s;downbeat=%s".formatted(signature, tempo, downbeat));

    Metre metre = beats.get(0).metre();
    double beatSeconds = 0.375 * metre.beatTicks() / Metre.QUARTER;
    assertThat(metre.signature()).hasToString(signature);
    for (Beat beat : beats) {
      long count = Math.round((beat.seconds() - downbeat) / beatSeconds);
      assertThat(beat.seconds()).isCloseTo(downbeat + count * beatSeconds, within(0.02));
      assertThat(beat.place()).isEqualTo(Math.floorMod(count, metre.beats()));
    }
  }

  @Test
  void aGivenBarLineHoldsInMusicThatBends() {
    UnaryOperator<Double> clock = t -> 0.5 + t + t * t / 80;
    double weakBeat = clock.apply(0.4 * 20);
    List<Beat> beats =
        heard(
            TestPerformances.warped(TestPerformances.waltz(), clock),
            "time-signature=3/4;downbeat=" + weakBeat);

    assertThat(beats).hasSize(49);
    for (int b = 0; b < beats.size(); b++) {
      assertThat(beats.get(b).place()).as("beat %d", b).isEqualTo((b + 1) % 3);
    }
  }

  @Test
  void aBarLineAfterTheEndIsRefused() {
    assertThatThrownBy(() -> heard(TestPerformances.waltz(), "downbeat=500"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("downbeat cannot be 500");
  }

  @Test
  void theOptionsOfEachReadingBringItBack() {
    Performance jig =
        TestPerformances.of(
            TestPerformances.warped(TestPerformances.line(JIG.repeat(4), 160), t -> t + 0.7));
    Rhythm rhythm = rhythm(jig, "");

    assertThat(rhythm.readings()).hasSizeBetween(2, 5);
    assertThat(rhythm.readings().stream().mapToDouble(Rhythm.Choice::confidence).sum())
        .isBetween(rhythm.confidence(), 1.0);
    for (Rhythm.Choice reading : rhythm.readings()) {
      String options =
          "tempo=%s;time-signature=%s;downbeat=%s"
              .formatted(reading.tempo(), reading.signature(), reading.downbeat());
      List<Beat> beats =
          rhythm(jig, options).grid().beats().stream()
              .filter(beat -> beat.seconds() > reading.downbeat() - 0.01)
              .toList();
      assertThat(beats.get(0).place()).isZero();
      for (int b = 0; b + 1 < reading.beats().length; b++) {
        assertThat(beats.get(b).seconds()).as(options).isCloseTo(reading.beats()[b], within(0.01));
      }
    }
  }

  @Test
  void notesAtRandomTimesAreMostlyDoubtedAndAWaltzIsNot() {
    List<String> warnings = new ArrayList<>();
    for (int seed = 1; seed <= 10; seed++) {
      Random random = new Random(seed);
      List<Note> notes = new ArrayList<>();
      for (double time = 0.4; time < 40; time += 0.1 + 0.7 * random.nextDouble()) {
        notes.add(TestPerformances.note(time, time + 0.1, 50 + random.nextInt(30), 70));
      }
      rhythm(TestPerformances.of(notes), "")
          .warnings()
          .forEach(warning -> warnings.add(warning.code()));
    }

    assertThat(warnings).containsOnly(Warning.DOUBTFUL_METRE).hasSizeGreaterThan(5);
    assertThat(rhythm(TestPerformances.of(TestPerformances.waltz()), "").warnings()).isEmpty();
  }

  @Test
  void drumsAloneHaveBeatsAndBars() {
    List<DrumHit> hits = new ArrayList<>();
    for (int eighth = 3; eighth < 96; eighth++) {
      long sample = SampleClock.samples(0.3 * eighth - 0.77);
      if (eighth % 8 == 0 || eighth % 8 == 5) {
        hits.add(new DrumHit(sample, Drum.KICK, 100));
      } else if (eighth % 4 == 2) {
        hits.add(new DrumHit(sample, Drum.SNARE, 100));
      }
      hits.add(new DrumHit(sample, eighth % 16 == 0 ? Drum.CYMBAL : Drum.HIHAT, 70));
    }
    Performance drums =
        TestPerformances.of(List.of(TestPerformances.note(0, 30, 60, 70)))
            .withNotes(List.of(), hits);
    List<Beat> beats = rhythm(drums, "").grid().beats();

    assertThat(beats.size()).isBetween(46, 48);
    for (Beat beat : beats) {
      long count = Math.round((beat.seconds() + 0.77) / 0.6);
      assertThat(beat.seconds()).isCloseTo(0.6 * count - 0.77, within(0.005));
      assertThat(beat.place()).isEqualTo((int) (count % 4));
    }
  }

  /** One note and a hi-hat on every eighth say nothing of which are on beats and bar lines. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void theSoundDecidesWhatTheNotesLeaveOpen(int firstEighth) {
    List<Note> notes =
        TestPerformances.warped(TestPerformances.line("a8 ".repeat(96), 125), t -> t + 0.2);
    List<DrumHit> hits = notes.stream().map(n -> new DrumHit(n.onset(), Drum.HIHAT, 70)).toList();
    byte[] frames = new byte[2 * 1200];
    for (int beat = 0; beat < 47; beat++) {
      int frame = 10 + 12 * firstEighth + 24 * beat;
      frames[2 * frame] = (byte) 220;
      frames[2 * frame + 1] = (byte) (beat % 4 == 0 ? 200 : 5);
    }
    Performance song =
        new Performance(
            SampleClock.samples(24),
            0,
            notes,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            hits,
            new SongEvidence(Map.of(EvidenceKind.BEATS, frames)),
            List.of());

    double downbeat = 0.2 + 0.24 * firstEighth;
    for (Beat beat : rhythm(song, "tempo=125").grid().beats()) {
      long count = Math.round((beat.seconds() - downbeat) / 0.48);
      assertThat(beat.seconds()).isCloseTo(downbeat + 0.48 * count, within(0.02));
      assertThat(beat.place()).isEqualTo(Math.floorMod(count, 4));
    }
  }

  @Test
  void quickCurvesAgreeWithTheLibrary() {
    for (double x = 0.001; x < 8; x *= 1.07) {
      assertThat(Math.abs(PortableMath.ln(x) - Math.log(x))).isLessThan(1e-5);
      assertThat(Math.abs(PortableMath.squash(x) - Math.tanh(x))).isLessThan(2e-4);
      assertThat(Math.abs(PortableMath.cosTurns(x - 3) - Math.cos(2 * Math.PI * x)))
          .isLessThan(1e-5);
      assertThat(Math.abs(PortableMath.decay(-x) / Math.exp(-x) - 1)).isLessThan(0.01);
    }
  }

  private static Rhythm rhythm(Performance performance, String options) {
    return Rhythm.of(
        performance,
        Attack.group(performance.notes()),
        TestPerformances.options(options),
        NotationModels.bundled());
  }

  private static List<Beat> heard(List<Note> notes, String options) {
    return rhythm(TestPerformances.of(notes), options).grid().beats().stream()
        .filter(Beat::heard)
        .toList();
  }
}
