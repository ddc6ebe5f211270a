package dev.neume.score.quantise;

import dev.neume.music.SampleClock;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The notes of one staff at their written places, and the ticks at which they may end. */
public final class PlacedStaff {
  /** A tick at which a note may end, and how awkward a place that is. */
  public record Ending(int tick, double cost) {}

  private final List<StaffOnset> slots;
  private final BeatGrid grid;
  private final Swing swing;
  private final BeatDivision[] divisions;
  private final boolean exact;

  PlacedStaff(
      List<StaffOnset> slots, BeatGrid grid, Swing swing, BeatDivision[] divisions, boolean exact) {
    this.exact = exact;
    this.slots = slots;
    this.grid = grid;
    this.swing = swing;
    this.divisions = divisions;
  }

  /** In order, each at its own tick, and all before the end of the grid. */
  public List<StaffOnset> slots() {
    return slots;
  }

  public BeatGrid grid() {
    return grid;
  }

  /** Whether a machine placed the notes. */
  public boolean exact() {
    return exact;
  }

  /** Where a moment of the performance lies in the score, unrounded. */
  public double tickAt(long sample) {
    double tick = grid.tickAt(SampleClock.seconds(sample));
    Beat beat = grid.beats().get(grid.beatAtTick(tick));
    return beat.metre().beatTicks() == Metre.QUARTER
        ? beat.tick() + Metre.QUARTER * swing.straighten((tick - beat.tick()) / Metre.QUARTER)
        : tick;
  }

  /** The endings after one tick, up to and with another. Every slot's tick is one. */
  public List<Ending> endings(int after, int until) {
    List<Ending> endings = new ArrayList<>();
    for (int b = grid.beatAtTick(after); b <= grid.beatAtTick(until); b++) {
      BeatDivision division = divisions[b];
      for (int s = 1; s < division.slots().length; s++) {
        int tick = grid.beats().get(b).tick() + division.slots()[s];
        if (tick > after && tick <= until) {
          endings.add(new Ending(tick, division.slotCosts()[s]));
        }
      }
    }
    return endings;
  }

  /** The tuplet that has a tick strictly inside it. */
  public Optional<Tuplet> tupletAround(int tick) {
    int b = grid.beatAtTick(tick);
    int start = grid.beats().get(b).tick();
    for (Tuplet tuplet : divisions[b].tuplets()) {
      if (tuplet.range().surrounds(tick - start)) {
        return Optional.of(tuplet.movedBy(start));
      }
    }
    return Optional.empty();
  }
}
