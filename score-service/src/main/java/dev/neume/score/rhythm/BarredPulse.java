package dev.neume.score.rhythm;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A pulse in bars.
 *
 * @param metre the one that prevails
 * @param places of each beat in its bar, from 0
 * @param barLengths for each beat, the beats in a bar of its section; a lone bar may differ
 */
record BarredPulse(Pulse pulse, Metre metre, int[] places, int[] barLengths) {
  private static final double GROUP_SLACK = 0.15;

  Metre metreAt(int beat) {
    return barLengths[beat] == metre.beats()
        ? metre
        : new Metre(metre.signatureOf(barLengths[beat]));
  }

  /** The beats that begin bars. */
  int[] downbeats() {
    int[] found = new int[places.length];
    int count = 0;
    for (int b = 0; b < places.length; b++) {
      if (places[b] == 0) {
        found[count++] = b;
      }
    }
    return Arrays.copyOf(found, count);
  }

  double[] downbeatTimes() {
    return Arrays.stream(downbeats()).mapToDouble(b -> pulse.times()[b]).toArray();
  }

  /** The pulse of its strong beats, if groups that fill its bars last about so long. */
  Optional<Pulse> grouped(double seconds) {
    double ratio = seconds / pulse.medianLength();
    int size = (int) Math.round(ratio);
    if (size < 2 || metre.beats() % size != 0 || Math.abs(ratio / size - 1) > GROUP_SLACK) {
      return Optional.empty();
    }
    double[] times = pulse.times();
    double[] strong =
        IntStream.range(0, places.length)
            .filter(b -> places[b] % size == 0 && places[b] < barLengths[b])
            .mapToDouble(b -> times[b])
            .toArray();
    if (strong.length < 2) {
      return Optional.empty();
    }
    double first = strong[0];
    double last = strong[strong.length - 1];
    return Optional.of(
        new Pulse(
            Stream.of(
                    first > times[0]
                        ? DoubleStream.of(Math.min(times[0], 2 * first - strong[1]))
                        : DoubleStream.empty(),
                    Arrays.stream(strong),
                    DoubleStream.of(
                        Math.max(times[places.length], 2 * last - strong[strong.length - 2])))
                .flatMapToDouble(part -> part)
                .toArray(),
            0));
  }

  /** Whether a musician would call the other the same reading. */
  boolean isLike(BarredPulse other) {
    if (!metre.equals(other.metre)) {
      return false;
    }
    double[] own = downbeatTimes();
    double[] others = other.downbeatTimes();
    long shared =
        Arrays.stream(own)
            .filter(time -> PhaseScores.isOnBeat(other.pulse, time))
            .mapToInt(time -> (int) Math.round(other.pulse.position(time)))
            .filter(b -> b >= 0 && b < other.places.length && other.places[b] == 0)
            .count();
    return 3 * shared >= 2L * Math.max(own.length, others.length);
  }
}
