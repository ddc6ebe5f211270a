package dev.neume.evaluation.measures;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;

/** Maximum bipartite matching by augmenting paths, which stay short as notes pair only nearby. */
final class Matching {
  private Matching() {}

  /**
   * For each reference, the estimate paired with it or -1.
   *
   * @param candidates for each estimate, the references that it may pair with, the preferred first
   */
  static int[] largest(int[][] candidates, int references) {
    int[] owner = new int[references];
    int[] owned = new int[candidates.length];
    int[] reachedFrom = new int[references];
    int[] reachedIn = new int[references];
    Arrays.fill(owner, -1);
    Arrays.fill(owned, -1);
    Arrays.fill(reachedIn, -1);
    Queue<Integer> queue = new ArrayDeque<>();
    // What a failed search reached leads nowhere, so its marks stand until a search succeeds.
    int round = 0;
    for (int start = 0; start < candidates.length; start++) {
      int free = -1;
      queue.clear();
      queue.add(start);
      while (free < 0 && !queue.isEmpty()) {
        int estimate = queue.remove();
        for (int reference : candidates[estimate]) {
          if (reachedIn[reference] != round) {
            reachedIn[reference] = round;
            reachedFrom[reference] = estimate;
            if (owner[reference] < 0) {
              free = reference;
              round++;
              break;
            }
            queue.add(owner[reference]);
          }
        }
      }
      while (free >= 0) {
        int estimate = reachedFrom[free];
        int released = owned[estimate];
        owner[free] = estimate;
        owned[estimate] = free;
        free = released;
      }
    }
    return owner;
  }
}
