package dev.neume.score.rhythm;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Notes that were meant to start together.
 *
 * @param seconds the mean of their onsets
 * @param notes from the lowest to the highest, no pitch twice
 */
public record Attack(double seconds, List<Note> notes) {
  /** Wider gaps than this between the notes of a chord are heard as a succession. */
  private static final long CHORD_GAP = SampleClock.samples(0.035);

  private static final long CHORD_WIDTH = SampleClock.samples(0.06);

  /** A rolled or ragged chord may be this wide, if it stands apart from its neighbours. */
  private static final long SPREAD_WIDTH = SampleClock.samples(0.16);

  private static final double SPREAD_SHARE_OF_GAP = 0.45;
  private static final long SHORTEST_STEP = SampleClock.samples(0.02);

  public Note lowest() {
    return notes.get(0);
  }

  public Note highest() {
    return notes.get(notes.size() - 1);
  }

  /** Groups notes that are in order of onset. Every note is in exactly one attack. */
  public static List<Attack> group(List<Note> notes) {
    List<Integer> starts = new ArrayList<>();
    int first = 0;
    for (int i = 0; i < notes.size(); i++) {
      if (i == 0 || !joins(notes.subList(first, i), notes.get(i))) {
        first = i;
        starts.add(i);
      }
    }
    starts.add(notes.size());
    List<Attack> attacks = new ArrayList<>();
    for (int from = 0; from + 1 < starts.size(); ) {
      int to = Math.min(from + 4, starts.size() - 1);
      while (to > from + 1 && !isSpreadChord(notes, starts.get(from), starts.get(to))) {
        to--;
      }
      attacks.add(of(notes.subList(starts.get(from), starts.get(to))));
      from = to;
    }
    return attacks;
  }

  private static boolean joins(List<Note> chord, Note next) {
    Note last = chord.get(chord.size() - 1);
    long gap = next.onset() - last.onset();
    return gap <= CHORD_GAP
        && next.onset() - chord.get(0).onset() <= CHORD_WIDTH
        && (gap < SHORTEST_STEP || last.offset() > next.onset() + SHORTEST_STEP / 2)
        && chord.stream().noneMatch(note -> note.pitch() == next.pitch());
  }

  private static boolean isSpreadChord(List<Note> notes, int from, int to) {
    long start = notes.get(from).onset();
    long end = notes.get(to - 1).onset();
    long before = from == 0 ? Long.MAX_VALUE : start - notes.get(from - 1).onset();
    long after = to == notes.size() ? Long.MAX_VALUE : notes.get(to).onset() - end;
    if (end - start
        > Math.min((double) SPREAD_WIDTH, SPREAD_SHARE_OF_GAP * Math.min(before, after))) {
      return false;
    }
    BitSet pitches = new BitSet();
    for (Note note : notes.subList(from, to)) {
      if (note.offset() < end + (end - start) / 2 + SHORTEST_STEP || pitches.get(note.pitch())) {
        return false;
      }
      // A neighbouring semitone is an ornament, however long it rings.
      pitches.set(Math.max(0, note.pitch() - 1), note.pitch() + 2);
    }
    return true;
  }

  private static Attack of(List<Note> chord) {
    double sum = 0;
    for (Note note : chord) {
      sum += SampleClock.seconds(note.onset());
    }
    List<Note> byPitch = new ArrayList<>(chord);
    byPitch.sort(Comparator.comparingInt(Note::pitch));
    return new Attack(sum / chord.size(), byPitch);
  }
}
