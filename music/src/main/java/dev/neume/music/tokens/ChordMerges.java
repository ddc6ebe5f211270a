package dev.neume.music.tokens;

import dev.neume.music.Note;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * {@link SliceTokens} shortened by byte-pair encoding over sets: the two tokens that share most
 * slices fuse into a chord, again and again. Merges are learnt from the piece itself, and a chord
 * spells out its members, as in {@code 67+64+60}, so no table is needed to read it.
 */
public final class ChordMerges {
  /** The largest of the vocabularies that the study compared. */
  private static final int MERGES = 90;

  private static final int SYMBOL_COUNT = SliceTokens.SYMBOLS.size() + MERGES;

  /** One of the distinct slices of a piece, as symbols ordered by their highest pitch. */
  private static final class Slice {
    private final List<Integer> symbols;
    private int occurrences;

    Slice(List<Integer> symbols) {
      this.symbols = new ArrayList<>(symbols);
    }

    void countPairs(int[] counts, int sign) {
      for (int i = 0; i < symbols.size(); i++) {
        for (int j = i + 1; j < symbols.size(); j++) {
          counts[symbols.get(i) * SYMBOL_COUNT + symbols.get(j)] += sign * occurrences;
        }
      }
    }
  }

  private ChordMerges() {}

  public static List<String> encode(List<Note> notes) {
    Map<List<Integer>, Slice> distinct = new HashMap<>();
    List<Slice> piece = new ArrayList<>();
    List<Integer> symbols = new ArrayList<>();
    for (String token : SliceTokens.encode(notes)) {
      if (token.equals(SliceTokens.END_OF_SLICE)) {
        Slice slice = distinct.computeIfAbsent(List.copyOf(symbols), Slice::new);
        slice.occurrences++;
        piece.add(slice);
        symbols.clear();
      } else {
        symbols.add(SliceTokens.symbol(token));
      }
    }
    List<String> spellings = merge(distinct.values());
    List<String> tokens = new ArrayList<>();
    for (Slice slice : piece) {
      slice.symbols.forEach(symbol -> tokens.add(spellings.get(symbol)));
      tokens.add(SliceTokens.END_OF_SLICE);
    }
    return tokens;
  }

  /** Gives notes of velocity 64. Throws {@link BadInputException} on what is not slices. */
  public static List<Note> decode(List<String> tokens) {
    List<String> plain = new ArrayList<>();
    for (String token : tokens) {
      if (token.equals(SliceTokens.END_OF_SLICE)) {
        plain.add(token);
      } else {
        members(token).forEach(symbol -> plain.add(SliceTokens.SYMBOLS.get(symbol)));
      }
    }
    return SliceTokens.decode(plain);
  }

  /** Fuses symbols in the slices, and gives the spelling of every symbol, old and new. */
  private static List<String> merge(Collection<Slice> slices) {
    List<String> spellings = new ArrayList<>(SliceTokens.SYMBOLS);
    int[] counts = new int[SYMBOL_COUNT * SYMBOL_COUNT];
    slices.forEach(slice -> slice.countPairs(counts, 1));
    while (spellings.size() < SYMBOL_COUNT) {
      int commonest = 0;
      for (int pair = 1; pair < counts.length; pair++) {
        commonest = counts[pair] > counts[commonest] ? pair : commonest;
      }
      if (counts[commonest] < 2) {
        break;
      }
      Integer upper = commonest / SYMBOL_COUNT;
      Integer lower = commonest % SYMBOL_COUNT;
      for (Slice slice : slices) {
        if (slice.symbols.contains(upper) && slice.symbols.contains(lower)) {
          slice.countPairs(counts, -1);
          slice.symbols.set(slice.symbols.indexOf(upper), spellings.size());
          slice.symbols.remove(lower);
          slice.countPairs(counts, 1);
        }
      }
      spellings.add(
          members(spellings.get(upper) + "+" + spellings.get(lower))
              .sorted(Comparator.reverseOrder())
              .map(SliceTokens.SYMBOLS::get)
              .collect(Collectors.joining("+")));
    }
    return spellings;
  }

  private static Stream<Integer> members(String chord) {
    return Arrays.stream(chord.split("\\+", -1)).map(SliceTokens::symbol);
  }
}
