package dev.neume.score.quantise;

import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.NoteValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One way to divide a beat. Costs are in nats: roughly how much rarer a thing is than the plainest.
 *
 * @param slots ticks from the start of the beat, rising, and last the beat's length
 * @param slotCosts the cost of starting or ending a note at each slot
 * @param tuplets in ticks from the start of the beat
 */
record BeatDivision(int[] slots, double[] slotCosts, List<Tuplet> tuplets, double cost) {
  private static final double HALVING_COST = 0.4;
  private static final double TUPLET_COST = 0.9;
  private static final double COMPOUND_THIRD_COST = 0.3;

  /** Each shape is a cost, then the factors that cut the beat, or each of its halves in turn. */
  private static final List<String> SIMPLE =
      List.of(
          "0 1",
          "0.3 2",
          "1.2 22",
          "3.5 222",
          "7 2222",
          "3 3",
          "5 32",
          "4.5 23",
          "8 232",
          "5.5 2|3",
          "5.5 3|2",
          "7.5 22|3",
          "7.5 3|22",
          "5 5");

  private static final List<String> COMPOUND =
      List.of("0 1", "0.3 3", "1.6 32", "4.5 322", "6 33", "8 3222");

  /** The divisions of a metre's beat, plainest first, down to 64th notes. */
  static List<BeatDivision> of(Metre metre) {
    List<BeatDivision> divisions = new ArrayList<>();
    for (String shape : metre.compound() ? COMPOUND : SIMPLE) {
      String[] words = shape.split("[ |]", -1);
      int beat = metre.beatTicks();
      Builder builder = new Builder(beat, metre.compound());
      boolean fits =
          words.length == 2 ? builder.cut(0, beat, words[1], 0) : builder.halve(words[1], words[2]);
      if (fits) {
        divisions.add(builder.build(Double.parseDouble(words[0])));
      }
    }
    return divisions;
  }

  int beatTicks() {
    return slots[slots.length - 1];
  }

  /**
   * Six even notes that fill a simple beat go under one bracket, and so do two or four in a
   * compound one.
   *
   * @param ticks where notes start
   */
  BeatDivision bracketed(int[] ticks, boolean compound) {
    int beat = beatTicks();
    int[] inner = Arrays.stream(ticks).filter(tick -> tick > 0 && tick < beat).distinct().toArray();
    int parts = inner.length + 1;
    int[] even = IntStream.rangeClosed(0, parts).map(n -> n * beat / parts).toArray();
    if (!(compound ? parts == 2 || parts == 4 : parts == 6)
        || !Arrays.equals(inner, Arrays.copyOfRange(even, 1, parts))) {
      return this;
    }
    double[] costs = new double[even.length];
    Arrays.fill(costs, 1, parts, TUPLET_COST);
    Tuplet whole = new Tuplet(new TickRange(0, beat), parts, compound ? 3 : 4);
    return new BeatDivision(even, costs, List.of(whole), cost);
  }

  int finestTicks() {
    int finest = beatTicks();
    for (int s = 1; s < slots.length; s++) {
      finest = Math.min(finest, slots[s] - slots[s - 1]);
    }
    return finest;
  }

  private static final class Builder {
    private final SortedMap<Integer, Double> costs = new TreeMap<>();
    private final List<Tuplet> tuplets = new ArrayList<>();
    private final int beat;
    private final boolean compound;

    Builder(int beat, boolean compound) {
      this.beat = beat;
      this.compound = compound;
      costs.put(0, 0.0);
      costs.put(beat, 0.0);
    }

    boolean halve(String first, String second) {
      costs.put(beat / 2, HALVING_COST);
      return cut(0, beat / 2, first, HALVING_COST) && cut(beat / 2, beat / 2, second, HALVING_COST);
    }

    /** False if the parts would be shorter than the shortest value. */
    boolean cut(int start, int length, String factors, double above) {
      if (factors.isEmpty()) {
        return length >= NoteValue.SHORTEST;
      }
      int factor = factors.charAt(0) - '0';
      int plain = compound && length == beat ? 3 : 2;
      if (factor > 1 && factor != plain) {
        tuplets.add(new Tuplet(new TickRange(start, start + length), factor, factor - 1));
      }
      double cost =
          above
              + (factor != plain ? TUPLET_COST : factor == 3 ? COMPOUND_THIRD_COST : HALVING_COST);
      boolean fits = length % factor == 0;
      for (int part = 0; fits && part < factor; part++) {
        costs.putIfAbsent(start + part * length / factor, cost);
        fits = cut(start + part * length / factor, length / factor, factors.substring(1), cost);
      }
      return fits;
    }

    BeatDivision build(double cost) {
      return new BeatDivision(
          costs.keySet().stream().mapToInt(Integer::intValue).toArray(),
          costs.values().stream().mapToDouble(Double::doubleValue).toArray(),
          List.copyOf(tuplets),
          cost);
    }
  }
}
