package dev.neume.inference.decoding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.Instrument;
import dev.neume.music.NoteJoiner;
import dev.neume.music.Span;
import dev.neume.signal.RecordingTraits;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TokenGrammarTest {
  private static final long SAMPLES = 160_000;
  private static final int C4 = 60 - PitchRange.LOWEST_KEY;
  private static final int E1 = BassGrammar.ON + 28 - PitchRange.LOWEST_KEY;
  private static final int REST = BassGrammar.REST;
  private static final int EIGHTH = 1;
  private static final int QUARTER = 3;

  private final Activations onsets = new Activations(320, 0, 88, new float[500 * 88]);
  private final Activations frames = new Activations(320, 0, 88, new float[500 * 88]);
  private final WindowJoiner transcript =
      new WindowJoiner(
          List.of(onsets, frames, onsets),
          new RecordingTraits(SAMPLES, 1, 0),
          new Span(0, SAMPLES));

  @BeforeEach
  void everyKeySounds() {
    Arrays.fill(frames.values(), 1);
  }

  @Test
  void aNoteThatTheDecoderForgetsEndsWhereItsFrontFallsSilent() {
    Arrays.fill(frames.values(), 90 * 88, 500 * 88, 0);
    join(piano(shift(10), PianoGrammar.ON + C4), piano());
    assertThat(notes()).containsExactly("60 10-90");
  }

  @Test
  void aDecoderThatNeverWantsToEndIsEnded() {
    assertThat(walk(piano(), allowed -> allowed[0])).isLessThan(128 * (2 * 88 + 1));
    assertThat(walk(new BassGrammar(), allowed -> allowed[0])).isEqualTo(2 + 3 * 75);
  }

  @Test
  void anyPianoPathEndsOnlyWhatSoundsAndKeepsToItsWindowAndItsInstrument() {
    Random random = new Random(1);
    for (int path = 0; path < 200; path++) {
      PianoGrammar grammar = new PianoGrammar(PitchRange.of(Instrument.FLUTE));
      walk(grammar, allowed -> allowed[random.nextInt(Math.min(allowed.length, 50))]);
      assertThat(grammar.changes).isSortedAccordingTo((a, b) -> a.frame() - b.frame());
      for (PianoGrammar.Change change : grammar.changes) {
        assertThat(change.frame()).isBetween(0, 127);
        assertThat(change.key() + PitchRange.LOWEST_KEY).isBetween(55, 98);
        assertThat(change.starts() || grammar.tied.get(change.key())).isTrue();
        grammar.tied.set(change.key(), change.starts());
      }
    }
  }

  @Test
  void anyBassPathsJoinIntoLilyPondWithOneWordForEachNoteAndNoChord() {
    Random random = new Random(2);
    long samples = 300 * 128 * 320L;
    WindowJoiner line =
        new WindowJoiner(
            List.of(onsets, onsets, onsets),
            new RecordingTraits(samples, 1, 0),
            new Span(0, samples));
    BassGrammar before = new BassGrammar();
    for (long edge = 0; edge < 300 * 128; edge += 128) {
      BassGrammar window = new BassGrammar();
      int reach = 2 + random.nextInt(random.nextBoolean() ? 10 : 400);
      walk(window, allowed -> allowed[random.nextInt(Math.min(allowed.length, reach))]);
      line.add(edge, before, window);
      before = window;
    }
    assertThat(line.words())
        .allMatch(w -> w.matches("(r|([acdfg]is|[a-g])(,*|'*))(16|[842]\\.?|1)"));
    var notes = NoteJoiner.notes(line.events(), samples);
    assertThat(line.words().stream().filter(word -> !word.startsWith("r"))).hasSameSizeAs(notes);
    for (int i = 1; i < notes.size(); i++) {
      assertThat(notes.get(i).onset()).isGreaterThanOrEqualTo(notes.get(i - 1).offset());
    }
  }

  @Test
  void aTiedNoteGoesOnAndAnUntiedOneEndsAtTheEdge() {
    int on = PianoGrammar.ON + C4;
    join(piano(shift(10), on, on + 4), piano(C4, shift(20), PianoGrammar.OFF + C4));
    assertThat(notes()).containsExactly("60 10-148", "64 10-128");
  }

  @Test
  void anAttackOnTheEdgeIsOneNoteWhetherBothWindowsClaimItOrNeither() {
    int on = PianoGrammar.ON + C4;
    int off = PianoGrammar.OFF + C4;
    onsets.values()[127 * 88 + C4 + 4] = 0.9f;
    join(piano(shift(127), on), piano(C4 + 4, C4 + 7, on, shift(20), off, off + 4, off + 7));
    assertThat(notes()).containsExactly("60 127-148", "64 128-148");
  }

  @Test
  void aWordOnTheEdgeIsWrittenOnceWhetherBothWindowsClaimItOrNeither() {
    for (int late = 0; late < 2; late++) {
      BassGrammar first = bass(REST, last(96 + 102), E1, last(25 + late), QUARTER);
      if (late == 0) {
        read(first, E1 + 18, last(12), EIGHTH);
      }
      BassGrammar second =
          bass(REST, last(70), E1, last(26 - late), QUARTER, E1 + 18, last(12 + late), EIGHTH);
      read(second, REST, BassGrammar.END, 7);
      WindowJoiner line =
          new WindowJoiner(
              List.of(onsets, onsets, onsets),
              new RecordingTraits(SAMPLES, 1, 0),
              new Span(0, SAMPLES));
      line.add(0, new BassGrammar(), first);
      line.add(128, first, second);
      assertThat(line.words()).containsExactly("e,4", "ais8", "r1");
    }
  }

  /** Takes the grammar to its end, and counts the tokens. */
  private static int walk(TokenGrammar grammar, ToIntFunction<int[]> choice) {
    int tokens = 0;
    for (; !grammar.finished && tokens < 100_000; tokens++) {
      int[] allowed = IntStream.rangeClosed(0, grammar.end()).filter(grammar::allows).toArray();
      grammar.accept(choice.applyAsInt(allowed));
    }
    assertThat(grammar.finished).isTrue();
    return tokens;
  }

  private static <G extends TokenGrammar> G read(G grammar, int... tokens) {
    for (int token : tokens) {
      assertThat(!grammar.finished && grammar.allows(token)).as("token %d", token).isTrue();
      grammar.accept(token);
    }
    return grammar;
  }

  private static PianoGrammar piano(int... tokens) {
    return read(new PianoGrammar(PitchRange.of(Instrument.ANY)), tokens);
  }

  private static BassGrammar bass(int... tokens) {
    return read(new BassGrammar(), tokens);
  }

  private static int shift(int frames) {
    return PianoGrammar.SHIFT + frames - 1;
  }

  private static int last(int frames) {
    return BassGrammar.SHIFT + frames - 1;
  }

  private void join(PianoGrammar first, PianoGrammar second) {
    transcript.add(0, piano(), read(first, PianoGrammar.END), 0.3);
    transcript.add(128, first, read(second, PianoGrammar.END), 0.3);
  }

  /** Each note's pitch and frames. */
  private List<String> notes() {
    return NoteJoiner.notes(transcript.events(), SAMPLES).stream()
        .map(note -> note.pitch() + " " + note.onset() / 320 + "-" + note.offset() / 320)
        .toList();
  }
}
