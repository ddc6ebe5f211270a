package dev.neume.score.quantise;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.rhythm.Beat;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses for each beat of each staff the division that best trades timing against simplicity and
 * against what the attack network expects. A second pass favours the divisions that the
 * neighbouring beats took, so that a run of triplets stays one and a lone late eighth does not
 * become one.
 */
public final class Quantiser {
  private static final double SPREAD_SECONDS = 0.016;

  /** Longer beats bend more: this share of a beat adds to the spread. */
  private static final double SPREAD_SHARE = 0.03;

  /** A stroke this shortly before a beat belongs to it. */
  private static final double EARLY_SECONDS = 0.03;

  /** Nobody plays measured notes faster than this. */
  private static final double SHORTEST_SLOT_SECONDS = 0.048;

  private static final int NEIGHBOUR_BEATS = 8;

  /** How many neighbours the general cost of a division counts for. */
  private static final double GENERAL_WEIGHT = 4;

  private static final double NEVER = 1e6;

  private final BeatGrid grid;
  private final Swing swing;
  private final double spreadSeconds;
  private final boolean exact;
  private final Map<Metre, List<BeatDivision>> divisions = new HashMap<>();

  /** By staff, then by beat. */
  private final List<List<List<PlacedAttack>>> strokes = new ArrayList<>();

  private Quantiser(BeatGrid grid, Swing swing, double spreadSeconds, boolean exact) {
    this.exact = exact;
    this.spreadSeconds = spreadSeconds;
    this.grid = grid;
    this.swing = swing;
  }

  /** An attack that two staves share must have the same time in both. */
  public static List<PlacedStaff> place(List<List<Attack>> staves, BeatGrid grid, Swing swing) {
    boolean exact = !swing.swung() && ExactTiming.holds(staves, grid);
    Quantiser quantiser = new Quantiser(grid, swing, SPREAD_SECONDS + raggedness(staves), exact);
    staves.forEach(quantiser::sortIntoBeats);
    return quantiser.place();
  }

  /** Players who are not together in chords are no more exact between them. */
  private static double raggedness(List<List<Attack>> staves) {
    double sum = 0;
    int notes = 0;
    for (List<Attack> attacks : staves) {
      for (Attack attack : attacks) {
        for (Note note : attack.notes()) {
          sum += Math.abs(SampleClock.seconds(note.onset()) - attack.seconds());
          notes++;
        }
      }
    }
    return sum / Math.max(1, notes);
  }

  private void sortIntoBeats(List<Attack> attacks) {
    List<List<PlacedAttack>> byBeat = new ArrayList<>();
    grid.beats().forEach(beat -> byBeat.add(new ArrayList<>()));
    for (PlacedAttack stroke : PlacedAttack.of(attacks, attack -> isExact(attack.seconds()))) {
      double early = isExact(stroke.seconds()) ? ExactTiming.SECONDS : EARLY_SECONDS;
      byBeat.get(grid.beatAtTime(stroke.seconds() + early)).add(stroke);
    }
    strokes.add(byBeat);
  }

  private boolean isExact(double seconds) {
    return exact && ExactTiming.isMeasured(seconds, grid);
  }

  private List<PlacedStaff> place() {
    int beats = grid.beats().size();
    BeatDivision[][] first = new BeatDivision[strokes.size()][beats];
    for (int staff = 0; staff < first.length; staff++) {
      for (int b = 0; b < beats; b++) {
        first[staff][b] = fit(staff, b, Map.of(), BeatDivision::cost).division();
      }
    }
    BeatFit[][] fits = new BeatFit[strokes.size()][beats];
    for (int b = 0; b < beats; b++) {
      placeBeat(b, first, fits);
    }
    List<PlacedStaff> placed = new ArrayList<>();
    for (int staff = 0; staff < fits.length; staff++) {
      findLongTriplets(staff, fits[staff]);
      BeatDivision[] chosen = new BeatDivision[beats];
      for (int b = 0; b < beats; b++) {
        BeatFit fit = fits[staff][b];
        boolean compound = grid.beats().get(b).metre().compound();
        chosen[b] = forEndings(b, fit.division().bracketed(fit.ticks(), compound));
      }
      placed.add(new PlacedStaff(slots(staff, fits[staff]), grid, swing, chosen, exact));
    }
    return placed;
  }

  private void findLongTriplets(int staff, BeatFit[] fits) {
    for (int b = 0; b < fits.length && !swing.swung(); b++) {
      for (int count : new int[] {2, 4}) {
        if (LongTriplet.mayFill(grid.beats(), b, count)) {
          List<BeatFit> apart = Arrays.asList(fits).subList(b, b + count);
          Optional<LongTriplet> triplet =
              LongTriplet.of(
                      IntStream.range(b, b + count)
                          .mapToObj(n -> played(staff, n, Map.of()))
                          .toList(),
                      grid.beats().get(b).metre().beatTicks(),
                      endCost(staff, b + count - 1) == 0)
                  .filter(found -> found.isBetterThan(apart));
          if (triplet.isPresent()) {
            System.arraycopy(triplet.get().fits().toArray(BeatFit[]::new), 0, fits, b, count);
            b += count - 1;
            break;
          }
        }
      }
    }
  }

  /** The busier staff goes first, and the other follows it where they strike together. */
  private void placeBeat(int b, BeatDivision[][] first, BeatFit[][] fits) {
    int lead =
        strokes.size() > 1 && strokes.get(1).get(b).size() > strokes.get(0).get(b).size() ? 1 : 0;
    Map<Double, Integer> settled = new HashMap<>();
    for (int turn = 0; turn < strokes.size(); turn++) {
      int staff = (lead + turn) % strokes.size();
      List<PlacedAttack> own = strokes.get(staff).get(b);
      fits[staff][b] = fit(staff, b, settled, division -> costAmong(first[staff], b, division));
      for (int i = 0; i < own.size(); i++) {
        settled.put(own.get(i).seconds(), fits[staff][b].ticks()[i]);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Each division of a metre is made once.
  private static double costAmong(BeatDivision[] chosen, int b, BeatDivision division) {
    double alike = GENERAL_WEIGHT * StrictMath.exp(-division.cost());
    for (int n = Math.max(0, b - NEIGHBOUR_BEATS); n < chosen.length; n++) {
      if (n > b + NEIGHBOUR_BEATS) {
        break;
      }
      alike += n != b && chosen[n] == division ? 1 : 0;
    }
    return Math.max(division.cost() / 4, -StrictMath.log(alike / GENERAL_WEIGHT));
  }

  private BeatFit fit(
      int staff, int b, Map<Double, Integer> settled, ToDoubleFunction<BeatDivision> cost) {
    List<BeatDivision> choices = divisions(b);
    BeatFit best = new BeatFit(choices.get(0), new int[0], 0);
    List<BeatFit.Played> played = played(staff, b, settled);
    if (played.isEmpty()) {
      return best;
    }
    double endCost = endCost(staff, b);
    double least = Double.POSITIVE_INFINITY;
    for (BeatDivision division : choices) {
      double slotSeconds = grid.length(b) * division.finestTicks() / division.beatTicks();
      double own = cost.applyAsDouble(division);
      boolean playable = exact || slotSeconds >= SHORTEST_SLOT_SECONDS;
      if (own < least && (playable || division.slots().length == 2)) {
        BeatFit fit = BeatFit.of(played, division, endCost);
        if (own + fit.cost() < least) {
          least = own + fit.cost();
          best = new BeatFit(division, fit.ticks(), least);
        }
      }
    }
    return best;
  }

  private double endCost(int staff, int b) {
    if (b + 1 == grid.beats().size()) {
      return NEVER;
    }
    List<PlacedAttack> next = strokes.get(staff).get(b + 1);
    List<PlacedAttack> own = strokes.get(staff).get(b);
    double soon = grid.beats().get(b + 1).seconds() + grid.length(b + 1) / 8;
    if (own.isEmpty() || next.isEmpty() || next.get(0).earliest() >= soon) {
      return 0;
    }
    boolean blends = PlacedAttack.blends(own.get(own.size() - 1).attack(), next.get(0).attack());
    return BeatFit.sharingCost(blends);
  }

  private List<BeatFit.Played> played(int staff, int b, Map<Double, Integer> settled) {
    List<PlacedAttack> inBeat = strokes.get(staff).get(b);
    List<BeatFit.Played> played = new ArrayList<>();
    for (int i = 0; i < inBeat.size(); i++) {
      boolean blends =
          i > 0 && PlacedAttack.blends(inBeat.get(i - 1).attack(), inBeat.get(i).attack());
      played.add(played(inBeat.get(i), b, settled, blends));
    }
    return played;
  }

  private BeatFit.Played played(
      PlacedAttack stroke, int b, Map<Double, Integer> settled, boolean blends) {
    Beat beat = grid.beats().get(b);
    int ticks = beat.metre().beatTicks();
    boolean measured = isExact(stroke.seconds());
    double spread =
        measured
            ? ExactTiming.SECONDS / 2 / grid.length(b) * ticks
            : (spreadSeconds / grid.length(b) + SPREAD_SHARE) * ticks;
    float[] beliefs = measured || swing.swung() ? new float[0] : grid.places().at(stroke.seconds());
    Integer known = settled.get(stroke.seconds());
    if (known != null) {
      return new BeatFit.Played(known, known, Math.min(spread, ticks / 100.0), blends, beliefs);
    }
    return new BeatFit.Played(
        ticksInto(b, stroke.earliest()), ticksInto(b, stroke.seconds()), spread, blends, beliefs);
  }

  private double ticksInto(int b, double seconds) {
    Beat beat = grid.beats().get(b);
    double place = Math.max(-0.5, Math.min(1, (seconds - beat.seconds()) / grid.length(b)));
    int ticks = beat.metre().beatTicks();
    return ticks * (ticks == Metre.QUARTER ? swing.straighten(place) : place);
  }

  private List<BeatDivision> divisions(int b) {
    return divisions.computeIfAbsent(grid.beats().get(b).metre(), BeatDivision::of);
  }

  /** Notes may end on a sixteenth even in a beat where none starts on one. */
  private BeatDivision forEndings(int b, BeatDivision starts) {
    return divisions(b).stream()
        .filter(other -> other.tuplets().isEmpty() && starts.tuplets().isEmpty())
        .filter(other -> other.finestTicks() == Math.min(starts.finestTicks(), Metre.QUARTER / 4))
        .findFirst()
        .orElse(starts);
  }

  private List<StaffOnset> slots(int staff, BeatFit[] fits) {
    SortedMap<Integer, List<PlacedAttack>> byTick = new TreeMap<>();
    for (int b = 0; b < fits.length; b++) {
      List<PlacedAttack> own = strokes.get(staff).get(b);
      for (int i = 0; i < own.size(); i++) {
        int tick = grid.beats().get(b).tick() + fits[b].ticks()[i];
        byTick.computeIfAbsent(tick, unused -> new ArrayList<>()).add(own.get(i));
      }
    }
    List<StaffOnset> slots = new ArrayList<>();
    byTick.forEach((tick, together) -> slots.add(merge(tick, together)));
    return slots;
  }

  /** Of strokes that share a slot, notes that sound on into the last join it; others are graces. */
  private static StaffOnset merge(int tick, List<PlacedAttack> together) {
    long joined = SampleClock.samples(together.get(together.size() - 1).seconds() + EARLY_SECONDS);
    SortedMap<Integer, Note> chord = new TreeMap<>();
    List<Note> graces = new ArrayList<>();
    for (int i = together.size() - 1; i >= 0; i--) {
      graces.addAll(together.get(i).graces());
      for (Note note : together.get(i).attack().notes()) {
        boolean blends =
            note.offset() > joined && chord.subMap(note.pitch() - 1, note.pitch() + 2).isEmpty();
        if (i == together.size() - 1 || blends) {
          chord.put(note.pitch(), note);
        } else {
          graces.add(note);
        }
      }
    }
    graces.sort(Note.BY_ONSET);
    return new StaffOnset(tick, List.copyOf(chord.values()), graces);
  }
}
