package dev.neume.evaluation.agreement;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.OptionalDouble;
import java.util.SortedMap;

/**
 * A person or a detector, with their onsets in seconds for each part that they labelled.
 *
 * @param years of musical experience
 */
public record Annotator(String id, OptionalDouble years, SortedMap<String, double[]> parts) {
  /** The id of the annotator whose labels are the ground truth. */
  public static final String EXPERT = "0";

  /** Least experience first, then those of unknown experience, then the expert. */
  static final Comparator<Annotator> BY_EXPERIENCE =
      Comparator.comparing(Annotator::isExpert)
          .thenComparingDouble(annotator -> annotator.years().orElse(Double.MAX_VALUE))
          .thenComparingInt(
              annotator ->
                  annotator.id().matches("[0-9]+") ? annotator.id().length() : Integer.MAX_VALUE)
          .thenComparing(Annotator::id);

  public boolean isExpert() {
    return id.equals(EXPERT);
  }

  public boolean labelled(String part) {
    return parts.containsKey(part);
  }

  double[] onsets(String part) {
    return requireNonNull(parts.get(part));
  }
}
