package dev.neume.score.layout;

import dev.neume.score.quantise.TickRange;
import dev.neume.score.quantise.Tuplet;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.NoteValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Cuts a stretch of a bar into written values that keep the beats in sight. */
final class ValueSplitter {
  /** A stretch of a bar in ticks of the score, with the value that writes it. */
  record Piece(int tick, int ticks, NoteValue value) {}

  private final int beat;
  private final boolean compound;
  private final boolean rest;
  private final int top;
  private final int topParts;
  private final List<TickRange> ranges = new ArrayList<>();

  private ValueSplitter(int top, int topParts, int beat, boolean compound, boolean rest) {
    this.top = top;
    this.topParts = topParts;
    this.beat = beat;
    this.compound = compound;
    this.rest = rest;
  }

  /** For a stretch whose ends lie in no tuplet. */
  static List<Piece> inBar(Bar bar, int start, int end, boolean rest) {
    int beat = bar.metre().beatTicks();
    int beats = bar.fullTicks() / beat;
    int origin = bar.endTick() - bar.fullTicks();
    boolean compound = bar.metre().compound();
    int parts = beats == 4 ? 2 : beats > 1 ? beats : compound ? 3 : 2;
    ValueSplitter values = new ValueSplitter(bar.fullTicks(), parts, beat, compound, rest);
    values.cut(start - origin, end - origin, 0, bar.fullTicks());
    return values.pieces(origin, 1, 1);
  }

  /** A tuplet is cut like a small bar, in its written lengths. Six fall into three pairs. */
  static List<Piece> inTuplet(Tuplet tuplet, int start, int end, boolean rest) {
    int actual = tuplet.actual();
    int origin = tuplet.range().start();
    IntUnaryOperator written = tick -> (tick - origin) * actual / tuplet.normal();
    int whole = written.applyAsInt(tuplet.range().end());
    int parts = actual % 3 == 0 ? 3 : actual % 2 == 0 ? 2 : actual;
    ValueSplitter values = new ValueSplitter(whole, parts, whole, false, rest);
    values.cut(written.applyAsInt(start), written.applyAsInt(end), 0, whole);
    return values.pieces(origin, tuplet.normal(), actual);
  }

  private List<Piece> pieces(int origin, int times, int over) {
    return ranges.stream()
        .map(
            range ->
                new Piece(
                    origin + range.start() * times / over,
                    range.length() * times / over,
                    NoteValue.of(range.length()).orElseThrow()))
        .toList();
  }

  private int parts(int length) {
    return length == top ? topParts : compound && length == beat ? 3 : 2;
  }

  /** Cuts a stretch that lies within one unit of the bar's hierarchy. */
  private void cut(int start, int end, int unitStart, int unitLength) {
    int part = unitLength / parts(unitLength);
    int from = start - unitStart;
    int to = end - unitStart;
    if (NoteValue.of(to - from).isPresent() && isOneValue(from, to, unitLength)) {
      ranges.add(new TickRange(start, end));
      return;
    }
    int first = from / part * part;
    int wholeParts = from == first ? (to - from) / part : 0;
    while (wholeParts > 1
        && !(NoteValue.of(wholeParts * part).isPresent()
            && isOneValue(from, from + wholeParts * part, unitLength))) {
      wholeParts--;
    }
    int stop = Math.min(end, unitStart + first + Math.max(1, wholeParts) * part);
    if (wholeParts > 1) {
      ranges.add(new TickRange(start, stop));
    } else {
      cut(start, stop, unitStart + first, part);
    }
    if (stop < end) {
      cut(stop, end, unitStart, unitLength);
    }
  }

  private boolean isOneValue(int from, int to, int unitLength) {
    int parts = parts(unitLength);
    int part = unitLength / parts;
    if (to - from == unitLength) {
      return true;
    }
    if (from % part == 0 && to % part == 0) {
      return !rest || to - from == part || (from == 0 && unitLength <= beat);
    }
    if (parts(part) != 2 || 2 * from % part != 0 || 2 * to % part != 0 || to - from < part) {
      return false;
    }
    if (rest) {
      return parts == 2 && from == 0 && unitLength <= beat;
    }
    // In three, a dotted value from the middle to the end would look like two.
    boolean dotted = 2 * (to - from) == 3 * part && (from % part == 0 || 2 * from == part);
    return parts == 2 || dotted || (to - from == part && unitLength > beat);
  }
}
