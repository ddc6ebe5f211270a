package dev.neume.score.sheet;

import java.util.List;

/** One staff from the first bar to the last. */
public record Staff(List<Measure> measures) {}
