package dev.neume.score.simplify;

import dev.neume.music.ChordSpan;
import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.score.edits.NoteOverrides;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.spelling.ChordToneFit;
import dev.neume.score.voicing.NoteStack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Thins an accompaniment that was heard in a mix to one voice of small chords on eighths. */
public final class PlainChords {
  private static final double SHORTEST_SECONDS = 0.09;

  /** Eighths that last longer than this are divided into sixteenths. */
  private static final double SLOW_EIGHTH_SECONDS = 0.42;

  /** A note outside the harmony is kept only if it lasts this long, or is a line by itself. */
  private static final double FOREIGN_SECONDS = 0.6;

  /** Between beats, notes are kept only if they weigh this share of the part's usual chord. */
  private static final double OFF_BEAT_SHARE = 0.5;

  /** The low string in drop D. A guitar's note that was heard below it is the bass's. */
  private static final int LOWEST_ON_GUITAR = 38;

  private final PlainGrid grid;
  private final NoteOverrides overrides;
  private final ChordToneFit harmony;

  public PlainChords(PlainGrid grid, NoteOverrides overrides, List<ChordSpan> chords) {
    this.grid = grid;
    this.overrides = overrides;
    harmony = new ChordToneFit(chords);
  }

  /**
   * @param mostNotes in one chord
   * @param widest semitones that one chord may span
   */
  public List<NoteStack> of(List<Note> notes, int mostNotes, int widest) {
    SortedMap<Integer, List<Note>> byTick = new TreeMap<>();
    for (Note note : notes) {
      boolean playable = note.part() != Part.GUITAR || note.pitch() >= LOWEST_ON_GUITAR;
      if ((playable && note.seconds() >= SHORTEST_SECONDS) || overrides.edited(note)) {
        byTick.computeIfAbsent(place(note), absent -> new ArrayList<>()).add(note);
      }
    }
    byTick.replaceAll((tick, together) -> strongest(together, mostNotes, widest));
    byTick.values().removeIf(List::isEmpty);
    double[] weights = byTick.values().stream().mapToDouble(this::weight).sorted().toArray();
    byTick
        .entrySet()
        .removeIf(
            chord ->
                grid.beatAt(chord.getKey()).tick() != chord.getKey()
                    && weight(chord.getValue()) < OFF_BEAT_SHARE * weights[weights.length / 2]);
    List<Integer> ticks = List.copyOf(byTick.keySet());
    List<NoteStack> stacks = new ArrayList<>();
    for (List<Note> chord : byTick.values()) {
      int index = stacks.size();
      int next = index + 1 < ticks.size() ? ticks.get(index + 1) : grid.grid().endTick();
      Optional<Note> exact = chord.stream().filter(overrides::exactLength).findFirst();
      long offset =
          exact.orElse(Collections.max(chord, Comparator.comparingLong(Note::offset))).offset();
      int end = grid.end(ticks.get(index), offset, next, exact.isPresent());
      // An accompanist holds a chord through so short a gap.
      boolean held = exact.isEmpty() && next - end <= Metre.QUARTER;
      stacks.add(new NoteStack(ticks.get(index), held ? next : end, chord, List.of()));
    }
    return stacks;
  }

  private int place(Note note) {
    double tick = grid.tickAt(note.onset());
    boolean slow =
        grid.seconds(tick, PlainGrid.EIGHTH) > SLOW_EIGHTH_SECONDS && !grid.swing().swung();
    int step = slow || overrides.edited(note) ? PlainGrid.SIXTEENTH : PlainGrid.EIGHTH;
    return grid.inside(grid.nearest(tick, step), step);
  }

  /** From the lowest to the highest. */
  private List<Note> strongest(List<Note> together, int mostNotes, int widest) {
    TreeMap<Integer, Note> chord = new TreeMap<>();
    for (Note note :
        together.stream()
            .sorted(Comparator.<Note>comparingDouble(this::weight).reversed())
            .toList()) {
      int pitch = note.pitch();
      boolean fits =
          chord.size() < mostNotes
              && chord.subMap(pitch - 1, pitch + 2).isEmpty()
              && (chord.isEmpty()
                  || Math.max(chord.lastKey() - pitch, pitch - chord.firstKey()) <= widest)
              && (harmony.admits(note) || note.seconds() > FOREIGN_SECONDS || together.size() == 1);
      if (fits || overrides.edited(note)) {
        chord.putIfAbsent(pitch, note);
      }
    }
    return List.copyOf(chord.values());
  }

  private double weight(List<Note> chord) {
    return chord.stream().mapToDouble(this::weight).sum();
  }

  private double weight(Note note) {
    double weight =
        note.velocity() * Math.sqrt(Math.min(1, note.seconds())) * (harmony.admits(note) ? 1 : 0.4);
    return overrides.edited(note) ? 1000 * weight : weight;
  }
}
