package dev.neume.evaluation.measures;

/** How many of the expected and of the found things were paired. A rate of nothing is 0. */
public record Tally(long hits, long expected, long found) {
  public static final Tally NONE = new Tally(0, 0, 0);

  public long missed() {
    return expected - hits;
  }

  public long invented() {
    return found - hits;
  }

  public double precision() {
    return (double) hits / Math.max(1, found);
  }

  public double recall() {
    return (double) hits / Math.max(1, expected);
  }

  public double f() {
    return 2.0 * hits / Math.max(1, expected + found);
  }

  public Tally plus(Tally other) {
    return new Tally(hits + other.hits, expected + other.expected, found + other.found);
  }
}
