package dev.neume.score.layout;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Chord;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.ChordSymbol;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.NoteValue;
import dev.neume.score.sheet.Staff;
import dev.neume.score.sheet.StaffBar;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.sheet.WrittenEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the bars in which one player has no notes so that they are easy to count through. */
final class SilentBars {
  /** So many silent bars on one chord are counted, and fewer are followed by their slashes. */
  private static final int FEWEST_COUNTED = 4;

  private SilentBars() {}

  /** Puts a slash on each beat where the tune is silent for two bars or more and chords go on. */
  static StaffGroup withSlashes(StaffGroup tune, List<Bar> bars, List<ChordSymbol> chords) {
    NavigableMap<Integer, Optional<Chord>> harmony = new TreeMap<>(Map.of(-1, Optional.empty()));
    chords.forEach(symbol -> harmony.put(symbol.tick(), symbol.chord()));
    List<StaffBar> measures = new ArrayList<>(tune.staves().get(0).measures());
    IntPredicate silent = index -> index >= 0 && index < bars.size() && isSilent(tune, index);
    for (int first = 0; first < bars.size(); ) {
      int end = first + 1;
      while (silent.test(first)
          && silent.test(end)
          && harmony.subMap(bars.get(first).tick() + 1, bars.get(end).endTick()).isEmpty()) {
        end++;
      }
      Bar bar = bars.get(first);
      boolean changes = !harmony.subMap(bar.tick() + 1, bar.endTick()).isEmpty();
      boolean sounds = requireNonNull(harmony.floorEntry(bar.tick())).getValue().isPresent();
      boolean lasting = silent.test(first - 1) || silent.test(first + 1);
      if (silent.test(first) && (changes || (sounds && lasting)) && end - first < FEWEST_COUNTED) {
        for (int index = first; index < end; index++) {
          measures.set(
              index,
              new StaffBar(measures.get(index).clef(), 0, List.of(slashes(bars.get(index)))));
        }
      }
      first = end;
    }
    return new StaffGroup(
        tune.name(),
        tune.part(),
        tune.program(),
        List.of(new Staff(measures)),
        tune.directions(),
        tune.tuning());
  }

  /** The multi-bar rests, by their first bars. Each ends where anything is to be read. */
  static Map<Integer, Integer> longRests(
      StaffGroup group, List<Bar> bars, List<Direction.Tempo> tempos, List<ChordSymbol> chords) {
    NavigableSet<Integer> marked = new TreeSet<>();
    Stream.concat(group.directions().stream(), tempos.stream())
        .forEach(mark -> marked.add(mark.tick()));
    chords.forEach(symbol -> marked.add(symbol.tick()));
    Map<Integer, Integer> rests = new HashMap<>();
    for (int first = 0; first < bars.size(); ) {
      Bar bar = bars.get(first);
      int end = first;
      while (end < bars.size()
          && isSilent(group, end)
          && bars.get(end).key().equals(bar.key())
          && bars.get(end).signature().equals(bar.signature())
          && hasSameClefs(group, first, end)
          && marked.subSet(bar.tick() + 1, bars.get(end).endTick()).isEmpty()) {
        end++;
      }
      if (end - first > 1) {
        rests.put(first, end - first);
      }
      first = Math.max(end, first + 1);
    }
    return rests;
  }

  private static boolean isSilent(StaffGroup group, int index) {
    return group.staves().stream()
        .allMatch(
            staff ->
                staff.measures().get(index).voices().get(0).get(0).kind()
                    == WrittenEvent.Kind.BAR_REST);
  }

  private static boolean hasSameClefs(StaffGroup group, int one, int other) {
    return group.staves().stream()
        .allMatch(staff -> staff.measures().get(one).clef() == staff.measures().get(other).clef());
  }

  private static List<WrittenEvent> slashes(Bar bar) {
    int beat = bar.metre().beatTicks();
    NoteValue value = NoteValue.of(beat).orElseThrow();
    return IntStream.range(0, bar.ticks() / beat)
        .mapToObj(
            b ->
                WrittenEvent.silent(
                    WrittenEvent.Kind.SLASH,
                    bar.tick() + b * beat,
                    beat,
                    value,
                    WrittenEvent.InTuplet.NONE))
        .toList();
  }
}
