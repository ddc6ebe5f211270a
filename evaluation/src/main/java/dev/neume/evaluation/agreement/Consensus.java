package dev.neume.evaluation.agreement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;

/**
 * The onsets that most annotators marked, each at the median of their marks. Consistent onsets
 * would not do as labels: they need everyone to agree, and so leave out most notes.
 */
final class Consensus {
  /** A place where some annotators' nearest free marks lie within the window. */
  private record Cluster(double centre, int votes, double spread) {}

  private static final Comparator<Cluster> STRONGEST_FIRST =
      Comparator.comparingInt(Cluster::votes)
          .reversed()
          .thenComparingDouble(Cluster::spread)
          .thenComparingDouble(Cluster::centre);

  private final List<NavigableSet<Double>> free = new ArrayList<>();
  private final double window;

  private Consensus(List<double[]> annotations, double window) {
    annotations.forEach(onsets -> free.add(new TreeSet<>(Arrays.stream(onsets).boxed().toList())));
    this.window = window;
  }

  /** Takes the best supported onset first. A mark counts towards one onset only. */
  static double[] of(List<double[]> annotations, double window) {
    Consensus marks = new Consensus(annotations, window);
    Queue<Cluster> clusters = new PriorityQueue<>(STRONGEST_FIRST);
    annotations.stream()
        .flatMapToDouble(Arrays::stream)
        .forEach(time -> clusters.add(marks.around(time)));
    List<Double> onsets = new ArrayList<>();
    while (!clusters.isEmpty() && 2 * clusters.element().votes() > annotations.size()) {
      Cluster queued = clusters.remove();
      Cluster now = marks.around(queued.centre());
      if (now.equals(queued)) {
        onsets.add(marks.take(now.centre()));
      } else {
        clusters.add(now);
      }
    }
    return DoubleTaps.drop(onsets.stream().mapToDouble(Double::doubleValue).sorted().toArray());
  }

  private Cluster around(double centre) {
    double[] near =
        free.stream()
            .flatMap(own -> nearest(own, centre).stream())
            .mapToDouble(time -> Math.abs(time - centre))
            .toArray();
    return new Cluster(centre, near.length, Arrays.stream(near).sum());
  }

  private double take(double centre) {
    List<Double> taken = new ArrayList<>();
    for (NavigableSet<Double> own : free) {
      Optional<Double> mark = nearest(own, centre);
      mark.ifPresent(own::remove);
      mark.ifPresent(taken::add);
    }
    Collections.sort(taken);
    return (taken.get((taken.size() - 1) / 2) + taken.get(taken.size() / 2)) / 2;
  }

  private Optional<Double> nearest(NavigableSet<Double> own, double centre) {
    return own.subSet(centre - window, true, centre + window, true).stream()
        .min(Comparator.comparingDouble(time -> Math.abs(time - centre)));
  }
}
