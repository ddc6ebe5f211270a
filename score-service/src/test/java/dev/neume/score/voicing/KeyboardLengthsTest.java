package dev.neume.score.voicing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.score.TestPerformances;
import dev.neume.score.network.NotationModels;
import dev.neume.score.network.TrainerPipe;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.Quantiser;
import dev.neume.score.quantise.Swing;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.rhythm.Rhythm;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/**
 * One hand's notes, each let go when a pianist might, and the lengths that they are written with.
 */
class KeyboardLengthsTest {
  private static final String OPTIONS = "tempo=100;time-signature=4/4;downbeat=1";

  @Test
  void aTuneHeldOverMovingNotesIsASecondVoice() {
    List<Note> tune = played("e''2 f''2 g''2 e''2 ", 0.85);
    List<Note> under =
        played("r8 g'8 c''8 g'8 r8 a'8 c''8 a'8 r8 g'8 b'8 g'8 r8 g'8 c''8 g'8 ", 0.9);

    List<List<NoteStack>> voices = voices(TestPerformances.together(tune, under));

    assertThat(lengths(voices.get(0))).hasSize(16).containsOnly(2 * Metre.QUARTER);
    assertThat(lengths(voices.get(1)).subList(0, 47)).containsOnly(Metre.QUARTER / 2);
  }

  @Test
  void detachedNotesAreWrittenWithNoRestsBetweenThem() {
    List<List<NoteStack>> voices = voices(played("c''8 d''8 e''8 f''8 g''8 e''8 d''8 b'8 ", 0.4));

    assertThat(lengths(voices.get(0)).subList(0, 31)).containsOnly(Metre.QUARTER / 2);
    assertThat(voices.get(1)).isEmpty();
  }

  @Test
  void aChordBeforeALongSilenceIsFollowedByARest() {
    List<List<NoteStack>> voices = voices(played("g'8 a'8 b'8 d''8 e'+g'+c''4 r4 r1 ", 0.8));

    assertThat(lengths(voices.get(0))).containsOnly(Metre.QUARTER / 2, Metre.QUARTER);
  }

  @Test
  void theTrainerIsGivenTheCuesThatTheNetworkReads() throws IOException {
    float[][] notes = {{0, 1, 60, 70, 0, 1}, {0, 0.4f, 67, 80, 0, 1}, {0.5f, 1, 69, 75, 0.5f, 0}};
    float[][] pedals = {{0.2f, 0.9f}};
    ByteArrayOutputStream requests = new ByteArrayOutputStream();
    ByteArrayOutputStream answers = new ByteArrayOutputStream();
    for (float[][] table : List.of(notes, pedals, new float[0][])) {
      new TrainerPipe(InputStream.nullInputStream(), requests).write(table);
    }

    LengthCueExport.serve(
        new TrainerPipe(new ByteArrayInputStream(requests.toByteArray()), answers));

    List<LengthCues.Chord> chords =
        List.of(
            new LengthCues.Chord(
                0, true, List.of(TrainerPipe.note(notes[0]), TrainerPipe.note(notes[1]))),
            new LengthCues.Chord(0.5, false, List.of(TrainerPipe.note(notes[2]))));
    assertThat(
            new TrainerPipe(
                    new ByteArrayInputStream(answers.toByteArray()),
                    OutputStream.nullOutputStream())
                .read())
        .isDeepEqualTo(new LengthCues(chords, TrainerPipe.spans(pedals)).rows(0, 2));
  }

  /** Four times over, unevenly, with each key down for about a share of its note. */
  private static List<Note> played(String bars, double share) {
    Random random = new Random(1);
    return TestPerformances.line(bars.repeat(4), 100).stream()
        .map(
            note -> {
              double onset = 1 + SampleClock.seconds(note.onset()) + 0.007 * random.nextGaussian();
              double held = SampleClock.seconds(note.offset() - note.onset()) * share;
              return TestPerformances.note(
                  onset, onset + held * (0.9 + 0.2 * random.nextDouble()), note.pitch(), 70);
            })
        .sorted(Note.BY_ONSET)
        .toList();
  }

  private static List<List<NoteStack>> voices(List<Note> notes) {
    NotationModels models = NotationModels.bundled();
    List<Attack> attacks = Attack.group(TestPerformances.of(notes).notes());
    BeatGrid grid =
        Rhythm.of(TestPerformances.of(notes), attacks, TestPerformances.options(OPTIONS), models)
            .grid();
    PlacedStaff staff = Quantiser.place(List.of(attacks), grid, Swing.of(attacks, grid)).get(0);
    LengthBeliefs beliefs = LengthBeliefs.of(staff, List.of(), models.lengths().orElseThrow());
    return VoiceSplitter.layered(
        staff, new NoteEndChooser(staff, ReleaseKind.STRUCK, List.of(), note -> false, beliefs));
  }

  private static List<Integer> lengths(List<NoteStack> voice) {
    return voice.stream().map(stack -> stack.endTick() - stack.tick()).toList();
  }
}
