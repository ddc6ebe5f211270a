package dev.neume.evaluation.measures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Each fast algorithm against the slow one that defines it. */
class MeasuresTest {
  @Property(tries = 300, seed = "1")
  void editDistanceIsLevenshteins(
      @ForAll @Size(max = 200) List<@IntRange(max = 3) Integer> a,
      @ForAll @Size(max = 200) List<@IntRange(max = 3) Integer> b) {
    int[] row = IntStream.rangeClosed(0, b.size()).toArray();
    for (int symbol : a) {
      int[] above = row.clone();
      row[0]++;
      for (int j = 1; j < row.length; j++) {
        row[j] =
            Math.min(
                Math.min(above[j], row[j - 1]) + 1,
                above[j - 1] + (symbol == b.get(j - 1) ? 0 : 1));
      }
    }
    assertThat(ErrorRate.distance(ints(a), ints(b))).isEqualTo(row[b.size()]);
  }

  @Property(tries = 500, seed = "1")
  void matchingIsAsLargeAsCanBe(
      @ForAll @Size(max = 7) List<@Size(max = 3) List<@IntRange(max = 6) Integer>> graph) {
    int[][] candidates = graph.stream().map(MeasuresTest::ints).toArray(int[][]::new);
    int[] owners = Matching.largest(candidates, 7);
    assertThat(Arrays.stream(owners).filter(owner -> owner >= 0).boxed().toList())
        .doesNotHaveDuplicates()
        .hasSize(most(candidates, 0, 0));
    assertThat(IntStream.range(0, 7).boxed())
        .allMatch(k -> owners[k] < 0 || graph.get(owners[k]).contains(k));
  }

  @Property(tries = 300, seed = "1")
  void pairingOnsetsInOrderLosesNoPair(
      @ForAll @Size(max = 7) List<@IntRange(max = 20) Integer> a,
      @ForAll @Size(max = 7) List<@IntRange(max = 20) Integer> b) {
    double[] truth = a.stream().mapToDouble(time -> time).sorted().toArray();
    double[] guess = b.stream().mapToDouble(time -> time).sorted().toArray();
    int[][] candidates =
        Arrays.stream(guess)
            .mapToObj(
                time ->
                    IntStream.range(0, truth.length)
                        .filter(k -> Math.abs(truth[k] - time) <= 2)
                        .toArray())
            .toArray(int[][]::new);
    assertThat(OnsetMeasure.tally(truth, guess, 2).hits()).isEqualTo(most(candidates, 0, 0));
  }

  private static int most(int[][] candidates, int from, int taken) {
    if (from == candidates.length) {
      return 0;
    }
    int best = most(candidates, from + 1, taken);
    for (int reference : candidates[from]) {
      if ((taken & (1 << reference)) == 0) {
        best = Math.max(best, 1 + most(candidates, from + 1, taken | (1 << reference)));
      }
    }
    return best;
  }

  private static int[] ints(List<Integer> values) {
    return values.stream().mapToInt(Integer::intValue).toArray();
  }
}
