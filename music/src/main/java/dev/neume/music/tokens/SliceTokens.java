package dev.neume.music.tokens;

import dev.neume.music.BadInputException;
import dev.neume.music.Note;
import dev.neume.music.NoteEvent;
import dev.neume.music.NoteJoiner;
import dev.neume.music.SampleClock;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A piano roll read in slices of 10 ms, after Huang and colleagues: the MIDI numbers that sound in
 * a slice, from the top down, then {@code @}. The published form cannot tell a repeated note from a
 * held one, so a pitch struck again while it sounds is written {@code 60!}. Velocity is not kept.
 */
public final class SliceTokens {
  static final String END_OF_SLICE = "@";

  private static final int SLICE_SAMPLES = 10 * SampleClock.SAMPLES_PER_MILLISECOND;
  private static final int PITCHES = 128;
  private static final int VELOCITY = 64;

  /** Each pitch plain, then struck again; an hour has millions of tokens, which share these. */
  static final List<String> SYMBOLS =
      IntStream.range(0, 2 * PITCHES).mapToObj(i -> i / 2 + (i % 2 == 0 ? "" : "!")).toList();

  private static final Map<String, Integer> SYMBOL_NUMBERS =
      IntStream.range(0, SYMBOLS.size()).boxed().collect(Collectors.toMap(SYMBOLS::get, i -> i));

  private SliceTokens() {}

  /** Times go to the nearest slice, and every note fills at least one. */
  public static List<String> encode(List<Note> notes) {
    List<Note> ordered = notes.stream().sorted(Note.BY_ONSET).toList();
    List<String> tokens = new ArrayList<>();
    long[] until = new long[PITCHES];
    boolean[] again = new boolean[PITCHES];
    BitSet sounding = new BitSet(PITCHES);
    int next = 0;
    for (long slice = 0; next < ordered.size() || !sounding.isEmpty(); slice++) {
      BitSet before = (BitSet) sounding.clone();
      for (; next < ordered.size() && slice(ordered.get(next).onset()) == slice; next++) {
        int pitch = ordered.get(next).pitch();
        again[pitch] = before.get(pitch) || (slice > 0 && until[pitch] == slice);
        until[pitch] =
            Math.max(until[pitch], Math.max(slice + 1, slice(ordered.get(next).offset())));
        sounding.set(pitch);
      }
      for (int pitch = sounding.length() - 1;
          pitch >= 0;
          pitch = sounding.previousSetBit(pitch - 1)) {
        tokens.add(SYMBOLS.get(2 * pitch + (again[pitch] ? 1 : 0)));
        again[pitch] = false;
        sounding.set(pitch, until[pitch] > slice + 1);
      }
      tokens.add(END_OF_SLICE);
    }
    return tokens;
  }

  /** Gives notes of velocity 64. Throws {@link BadInputException} on what is not slices. */
  public static List<Note> decode(List<String> tokens) {
    if (!tokens.isEmpty() && !tokens.get(tokens.size() - 1).equals(END_OF_SLICE)) {
      throw new BadInputException("the last slice does not end in " + END_OF_SLICE);
    }
    List<NoteEvent> events = new ArrayList<>();
    BitSet before = new BitSet(PITCHES);
    BitSet now = new BitSet(PITCHES);
    long clock = 0;
    for (String token : tokens) {
      if (token.equals(END_OF_SLICE)) {
        before.andNot(now);
        for (int pitch : before.stream().toArray()) {
          events.add(NoteEvent.off(clock, pitch));
        }
        before = now;
        now = new BitSet(PITCHES);
        clock += SLICE_SAMPLES;
        continue;
      }
      int symbol = symbol(token);
      int pitch = symbol / 2;
      if (now.get(pitch)) {
        throw new BadInputException("pitch " + pitch + " stands twice in one slice");
      }
      now.set(pitch);
      if (symbol % 2 == 1 || !before.get(pitch)) {
        events.add(NoteEvent.on(clock, pitch, VELOCITY));
      }
    }
    return NoteJoiner.notes(events, clock);
  }

  /** The token's place in {@link #SYMBOLS}. */
  static int symbol(String token) {
    Integer symbol = SYMBOL_NUMBERS.get(token);
    if (symbol == null) {
      throw new BadInputException("'" + token + "' is not a slice token");
    }
    return symbol;
  }

  private static long slice(long sample) {
    return (sample + SLICE_SAMPLES / 2) / SLICE_SAMPLES;
  }
}
