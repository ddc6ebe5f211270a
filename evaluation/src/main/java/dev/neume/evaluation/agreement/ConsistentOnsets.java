package dev.neume.evaluation.agreement;

import dev.neume.evaluation.measures.OnsetMeasure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Average consistent onsets. An onset is consistent if it can be followed from each annotator to
 * the next, within the window, and from the last back to where it began. That depends on the order,
 * so figures are means over random orders. The study stops drawing orders when its means move by
 * less than 1 ms; a fixed number of them settles them much further.
 *
 * @param window in seconds
 * @param count the mean number of consistent onsets
 * @param timingDifference the mean seconds between neighbours in the order; empty if none is found
 * @param distances for each annotator, the mean seconds from the consistent onsets' average times
 */
public record ConsistentOnsets(
    double window, double count, OptionalDouble timingDifference, Map<String, Double> distances) {
  static ConsistentOnsets of(
      List<Annotator> panel, String part, double window, int orders, long seed) {
    int size = panel.size();
    double[][] onsets = panel.stream().map(person -> person.onsets(part)).toArray(double[][]::new);
    int[][][] partners = new int[size][size][];
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < size; b++) {
        partners[a][b] = OnsetMeasure.match(onsets[a], onsets[b], window);
      }
    }
    Random random = new Random(seed);
    List<Integer> shuffled = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    long found = 0;
    double differences = 0;
    double[] distances = new double[size];
    double[] times = new double[size];
    for (int draw = 0; draw < orders; draw++) {
      Collections.shuffle(shuffled, random);
      int[] order = shuffled.stream().mapToInt(Integer::intValue).toArray();
      for (int start = 0; start < onsets[order[0]].length; start++) {
        int index = start;
        double sum = 0;
        for (int step = 0; step < size && index >= 0; step++) {
          times[step] = onsets[order[step]][index];
          sum += times[step];
          index = partners[order[step]][order[(step + 1) % size]][index];
        }
        if (index == start) {
          found++;
          for (int step = 0; step < size; step++) {
            differences += Math.abs(times[step] - times[(step + 1) % size]) / size;
            distances[order[step]] += Math.abs(times[step] - sum / size);
          }
        }
      }
    }
    Map<String, Double> byId = new LinkedHashMap<>();
    for (int a = 0; a < size && found > 0; a++) {
      byId.put(panel.get(a).id(), distances[a] / found);
    }
    return new ConsistentOnsets(
        window,
        (double) found / orders,
        found == 0 ? OptionalDouble.empty() : OptionalDouble.of(differences / found),
        byId);
  }
}
