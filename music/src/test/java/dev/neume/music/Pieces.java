package dev.neume.music;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Random polyphonic pieces for property tests. */
public final class Pieces {
  private Pieces() {}

  /**
   * Notes in order on a grid of {@code step} samples; those of one pitch touch but never overlap.
   */
  public static Arbitrary<List<Note>> onGrid(int step) {
    return Combinators.combine(
            Arbitraries.of(0, 0, 0, 1, 2, 7, 40, 1100),
            Arbitraries.integers().between(1, 60),
            Arbitraries.of(0, 48, 55, 60, 64, 67, 127),
            Arbitraries.integers().between(1, 127))
        .as((gap, length, pitch, velocity) -> new int[] {gap, length, pitch, velocity})
        .list()
        .ofMaxSize(30)
        .map(
            drawn -> {
              long[] free = new long[128];
              List<Note> notes = new ArrayList<>();
              for (int[] note : drawn) {
                long onset = free[note[2]] + (long) note[0] * step;
                free[note[2]] = onset + (long) note[1] * step;
                notes.add(new Note(onset, free[note[2]], note[2], note[3]));
              }
              notes.sort(Note.BY_ONSET);
              return notes;
            });
  }
}
