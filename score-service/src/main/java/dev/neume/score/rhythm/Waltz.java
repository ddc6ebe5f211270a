package dev.neume.score.rhythm;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Recognises a bass note and two afterbeat chords to the bar. The network cannot tell that from one
 * slow beat of 6/8, and a player expects to read it in 3/4.
 */
final class Waltz {
  private static final double QUICKEST_BEAT_SECONDS = 0.26;
  private static final double SLOWEST_BEAT_SECONDS = 0.7;

  /** The bass lies at least so many semitones under the chords, which stay within as many. */
  private static final int BASS_DROP = 5;

  /** A single note above this belongs to the tune. */
  private static final int HIGHEST_BASS = 60;

  private Waltz() {}

  /** The usual length of a beat, if such bars fill most of the passage. */
  static OptionalDouble beatSeconds(List<Attack> attacks) {
    List<Attack> low =
        attacks.stream().filter(a -> isChord(a) || a.lowest().pitch() <= HIGHEST_BASS).toList();
    List<Double> bars = new ArrayList<>();
    for (int i = 0; i + 3 < low.size(); i++) {
      if (isBar(low.subList(i, i + 4))) {
        bars.add(low.get(i + 3).seconds() - low.get(i).seconds());
      }
    }
    double span = attacks.get(attacks.size() - 1).seconds() - attacks.get(0).seconds();
    return bars.size() > 2 && bars.stream().mapToDouble(bar -> bar).sum() > span / 2
        ? OptionalDouble.of(bars.stream().sorted().toList().get(bars.size() / 2) / 3)
        : OptionalDouble.empty();
  }

  /** Of a bar's three attacks and the next bar's first. */
  private static boolean isBar(List<Attack> four) {
    int[] bass = four.stream().mapToInt(attack -> attack.lowest().pitch()).toArray();
    double beat = (four.get(3).seconds() - four.get(0).seconds()) / 3;
    for (int i = 0; i < 3; i++) {
      if (Math.abs(four.get(i + 1).seconds() - four.get(i).seconds() - beat) > beat / 3) {
        return false;
      }
    }
    return beat > QUICKEST_BEAT_SECONDS
        && beat < SLOWEST_BEAT_SECONDS
        && isChord(four.get(1))
        && isChord(four.get(2))
        && Math.abs(bass[1] - bass[2]) < BASS_DROP
        && bass[0] <= bass[1] - BASS_DROP
        && bass[3] <= bass[2] - BASS_DROP;
  }

  private static boolean isChord(Attack attack) {
    return attack.notes().size() > 1;
  }
}
