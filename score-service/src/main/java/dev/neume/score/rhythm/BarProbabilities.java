package dev.neume.score.rhythm;

import dev.neume.music.TimeSignature;
import dev.neume.score.network.PortableMath;
import dev.neume.score.network.RowNetwork;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** What the bar network believes about each beat of a proposed pulse. */
final class BarProbabilities {
  /** The metres that are estimated, in the order of both networks' outputs. */
  static final List<Metre> METRES =
      Stream.of("2/4", "3/4", "4/4", "2/2", "3/8", "6/8", "9/8", "12/8", "3/2", "5/4", "5/8", "7/8")
          .map(text -> new Metre(TimeSignature.parse(text)))
          .toList();

  /** The network gives a probability for each place in a bar of each of these counts of beats. */
  static final List<Integer> BAR_LENGTHS = List.of(2, 3, 4, 5, 7);

  private static final int[] FIRSTS = firsts();
  private static final int PLACES = 4;
  private static final int METRE = PLACES + BAR_LENGTHS.stream().mapToInt(n -> n).sum();

  /** That it is a beat of the music: of the written level, and not between beats. */
  final double[] right;

  /** That it begins a bar of any length. */
  final double[] downbeat;

  private final float[][] places;
  private final double[] metres = new double[METRES.size()];

  BarProbabilities(RowNetwork network, float[][] cues) {
    float[][] rows = network.run(cues, METRE + METRES.size());
    right =
        Arrays.stream(PortableMath.softmax(rows, 0, PLACES)).mapToDouble(fits -> fits[0]).toArray();
    places = PortableMath.softmax(rows, PLACES, METRE);
    float[][] metresByBeat = PortableMath.softmax(rows, METRE, METRE + METRES.size());
    downbeat = new double[rows.length];
    for (int b = 0; b < rows.length; b++) {
      for (int first : FIRSTS) {
        downbeat[b] += first < 0 ? 0 : places[b][first];
      }
      for (int m = 0; m < metres.length; m++) {
        metres[m] += metresByBeat[b][m] / rows.length;
      }
    }
  }

  /** That a beat has a place, from 0, in a bar of so many beats. */
  double place(int beat, int barLength, int place) {
    return barLength < FIRSTS.length && FIRSTS[barLength] >= 0
        ? places[beat][FIRSTS[barLength] + place]
        : 0;
  }

  /** For each count of beats, the column of its first place; or -1. */
  private static int[] firsts() {
    int[] firsts = new int[Collections.max(BAR_LENGTHS) + 1];
    Arrays.fill(firsts, -1);
    int first = 0;
    for (int length : BAR_LENGTHS) {
      firsts[length] = first;
      first += length;
    }
    return firsts;
  }

  /** The mean over the beats; 0 for a metre that is not estimated. */
  double metre(Metre metre) {
    int index = METRES.indexOf(metre);
    return index < 0 ? 0 : metres[index];
  }
}
