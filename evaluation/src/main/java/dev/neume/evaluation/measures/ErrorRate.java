package dev.neume.evaluation.measures;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Levenshtein distance over the length of the reference, by Myers's (1999) bit vectors. */
public final class ErrorRate {
  private ErrorRate() {}

  public static double ofWords(List<String> reference, List<String> estimate) {
    Map<String, Integer> numbers = new HashMap<>();
    Function<List<String>, int[]> numbered =
        words ->
            words.stream()
                .mapToInt(word -> numbers.computeIfAbsent(word, unused -> numbers.size()))
                .toArray();
    return rate(numbered.apply(reference), numbered.apply(estimate));
  }

  /** Over the words joined by single spaces. */
  public static double ofCharacters(List<String> reference, List<String> estimate) {
    return rate(
        String.join(" ", reference).codePoints().toArray(),
        String.join(" ", estimate).codePoints().toArray());
  }

  private static double rate(int[] reference, int[] estimate) {
    return (double) distance(reference, estimate) / Math.max(1, reference.length);
  }

  /** Fills the table in bands of 64 rows, keeping only the differences along a band's last row. */
  static int distance(int[] rows, int[] columns) {
    long[] equal =
        new long[IntStream.concat(Arrays.stream(rows), Arrays.stream(columns)).max().orElse(0) + 1];
    int[] steps = new int[columns.length];
    Arrays.fill(steps, 1);
    for (int top = 0; top < rows.length; top += Long.SIZE) {
      int height = Math.min(Long.SIZE, rows.length - top);
      for (int i = 0; i < height; i++) {
        equal[rows[top + i]] |= 1L << i;
      }
      long up = -1;
      long down = 0;
      for (int j = 0; j < columns.length; j++) {
        long fallIn = (long) steps[j] >>> 63;
        long riseIn = -(long) steps[j] >>> 63;
        long vertical = equal[columns[j]] | down;
        long same = equal[columns[j]] | fallIn;
        long horizontal = (((same & up) + up) ^ up) | same;
        long rise = down | ~(horizontal | up);
        long fall = up & horizontal;
        steps[j] = (int) ((rise >>> (height - 1) & 1) - (fall >>> (height - 1) & 1));
        rise = rise << 1 | riseIn;
        up = fall << 1 | fallIn | ~(vertical | rise);
        down = rise & vertical;
      }
      for (int i = 0; i < height; i++) {
        equal[rows[top + i]] = 0;
      }
    }
    return rows.length + Arrays.stream(steps).sum();
  }
}
