package dev.neume.score.voicing;

import static dev.neume.score.voicing.LengthCues.AHEAD;

import dev.neume.music.Note;
import dev.neume.music.Span;
import dev.neume.score.network.PortableMath;
import dev.neume.score.network.RowNetwork;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.StaffOnset;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where the length network expects a composer to have ended each note of a keyboard staff: at one
 * of the chords that follow, or after some count of beats at which no chord starts.
 */
public final class LengthBeliefs {
  /** For music that the network has not learnt. It knows no note. */
  public static final LengthBeliefs NONE = new LengthBeliefs();

  /** The network's outputs after those for the following chords. */
  private static final double[] BEATS = {
    1 / 8.0, 1 / 6.0, 1 / 4.0, 1 / 3.0, 1 / 2.0, 2 / 3.0, 3 / 4.0, 1, 4 / 3.0, 1.5, 2, 3, 4
  };

  /** Chords are judged so many at a time, to bound memory. */
  private static final int BLOCK = 4096;

  /**
   * @param ticks where each output would end the note
   */
  private record Belief(int[] ticks, float[] probabilities) {}

  private final Map<Note, Belief> beliefs = new HashMap<>();

  private LengthBeliefs() {}

  public static LengthBeliefs of(PlacedStaff staff, List<Span> pedals, RowNetwork network) {
    List<StaffOnset> slots = staff.slots();
    LengthCues cues =
        new LengthCues(slots.stream().map(slot -> chord(slot, staff.grid())).toList(), pedals);
    LengthBeliefs found = new LengthBeliefs();
    int width = AHEAD + BEATS.length;
    for (int from = 0; from < slots.size(); from += BLOCK) {
      int to = Math.min(slots.size(), from + BLOCK);
      float[][] rows = PortableMath.softmax(network.run(cues.rows(from, to), width), 0, width);
      int row = 0;
      for (int i = from; i < to; i++) {
        int[] ticks = ends(staff, i);
        for (Note note : slots.get(i).notes()) {
          found.beliefs.put(note, new Belief(ticks, rows[row++]));
        }
      }
    }
    return found;
  }

  boolean knows(Note note) {
    return beliefs.containsKey(note);
  }

  /** That a note ends at a tick from one to another, both included. */
  double between(Note note, int earliest, int latest) {
    Belief belief = beliefs.get(note);
    double sum = 0;
    for (int n = 0; belief != null && n < belief.ticks.length; n++) {
      sum += belief.ticks[n] >= earliest && belief.ticks[n] <= latest ? belief.probabilities[n] : 0;
    }
    return sum;
  }

  private static LengthCues.Chord chord(StaffOnset slot, BeatGrid grid) {
    int b = grid.beatAtTick(slot.tick());
    Beat beat = grid.beats().get(b);
    double into = (double) (slot.tick() - beat.tick()) / beat.metre().beatTicks();
    return new LengthCues.Chord(b + into, into == 0 && beat.place() == 0, slot.notes());
  }

  private static int[] ends(PlacedStaff staff, int i) {
    List<StaffOnset> slots = staff.slots();
    BeatGrid grid = staff.grid();
    int tick = slots.get(i).tick();
    int beatTicks = grid.beats().get(grid.beatAtTick(tick)).metre().beatTicks();
    int[] ticks = new int[AHEAD + BEATS.length];
    for (int n = 0; n < AHEAD; n++) {
      ticks[n] = i + 1 + n < slots.size() ? slots.get(i + 1 + n).tick() : grid.endTick();
    }
    for (int n = 0; n < BEATS.length; n++) {
      ticks[AHEAD + n] = Math.min(grid.endTick(), tick + (int) Math.round(BEATS[n] * beatTicks));
    }
    return ticks;
  }
}
