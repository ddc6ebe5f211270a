package dev.neume.score.rhythm;

import dev.neume.score.network.PortableMath;
import java.util.Arrays;
import java.util.Optional;

/**
 * The even tick that music keeps if it was sequenced or played to a click. A pulse on it holds
 * through rests and syncopation, where one that may bend would be led astray.
 *
 * @param offset the time of any one tick
 * @param ticks how many of them make a beat
 * @param coherence how closely attacks gather at the ticks: 1 if exactly, 0 if not at all
 */
record ClickTrack(double beatSeconds, double offset, int ticks, double coherence) {
  private static final int[] TICKS_IN_A_BEAT = {1, 2, 3, 4, 6, 8};
  private static final double SHORTEST_TICK_SECONDS = 0.06;

  /** The search reads this much first; what it finds is then followed outward. */
  private static final double OPENING_SECONDS = 24;

  private static final double LEAST_COHERENCE = 0.25;

  /** Rayleigh's statistic, count times coherence squared, that chance seldom reaches. */
  private static final double LEAST_SIGNIFICANCE = 6;

  /** In each stretch of so many attacks, a player with a click is this near to it on average. */
  private static final int STRETCH_ATTACKS = 16;

  private static final double DRIFT_SECONDS = 0.035;

  /** Attacks that come this near to a twelfth of a beat were put there by a machine. */
  private static final double EXACT_SECONDS = 0.004;

  private static final double EXACT_SHARE = 0.9;

  /** A finer tick must be more coherent by this, as every multiple of an exact tick is one too. */
  private static final double FINER_MARGIN = 0.02;

  /**
   * @param slack the share by which the beat may differ from {@code beatSeconds}
   */
  static Optional<ClickTrack> find(double[] seconds, double beatSeconds, double slack) {
    ClickTrack best = null;
    for (int ticks : TICKS_IN_A_BEAT) {
      if (ticks == 1 || beatSeconds / ticks > SHORTEST_TICK_SECONDS) {
        ClickTrack click = followed(seconds, ticks / beatSeconds, slack, ticks);
        best = best == null || click.coherence > best.coherence + FINER_MARGIN ? click : best;
      }
    }
    double needed = Math.min(LEAST_SIGNIFICANCE, 0.8 * seconds.length);
    return Optional.ofNullable(best)
        .filter(click -> click.coherence >= LEAST_COHERENCE)
        .filter(click -> seconds.length * click.coherence * click.coherence >= needed)
        .map(click -> click.fitted(seconds, Math.min(0.04, click.tickSeconds() / 5)))
        .map(click -> click.fitted(seconds, Math.min(0.025, click.tickSeconds() / 8)))
        .map(click -> click.exactIfPossible(seconds));
  }

  /** The click at just this tempo, if a machine kept to it. */
  static Optional<ClickTrack> exactlyAt(double[] seconds, double beatSeconds) {
    for (int ticks : new int[] {1, 2, 3, 4, 6, 12}) {
      ClickTrack click = new ClickTrack(beatSeconds, seconds[0], ticks, 1);
      if (Arrays.stream(seconds).allMatch(time -> Math.abs(click.miss(time)) < EXACT_SECONDS)) {
        return Optional.of(click);
      }
    }
    return Optional.empty();
  }

  double tickSeconds() {
    return beatSeconds / ticks;
  }

  boolean exact() {
    return coherence == 1;
  }

  /** The time nearest to a given one at which a beat of this click could fall. */
  double snapped(double time) {
    double step = beatSeconds / (ticks % 2 == 0 ? ticks : 2 * ticks);
    return offset + step * Math.rint((time - offset) / step);
  }

  /** The pulse that spans some attacks, and would have a beat at a given time. */
  Pulse through(double beat, double[] seconds) {
    double slack = Pulse.tolerance(beatSeconds);
    double first = Math.floor((seconds[0] + slack - beat) / beatSeconds);
    double last = Math.floor((seconds[seconds.length - 1] + slack - beat) / beatSeconds) + 1;
    double[] times = new double[(int) (last - first) + 1];
    Arrays.setAll(times, n -> beat + (first + n) * beatSeconds);
    return new Pulse(times, exact() ? 1 : certainty(seconds));
  }

  /** High if the attacks keep to the ticks beyond chance, and do so from beginning to end. */
  private double certainty(double[] seconds) {
    int stretches = Math.max(1, seconds.length / STRETCH_ATTACKS);
    int held = 0;
    for (int n = 0; n < stretches; n++) {
      double x = 0;
      double y = 0;
      for (int i = n * seconds.length / stretches; i < (n + 1) * seconds.length / stretches; i++) {
        x += PortableMath.cosTurns((seconds[i] - offset) / tickSeconds());
        y += PortableMath.cosTurns((seconds[i] - offset) / tickSeconds() - 0.25);
      }
      double drift = Math.abs(StrictMath.atan2(y, x)) / (2 * Math.PI);
      held += drift < Math.min(0.2, DRIFT_SECONDS / tickSeconds()) ? 1 : 0;
    }
    double significance = seconds.length * coherence * coherence;
    double share = (double) held / stretches;
    return share * share * significance / (significance + 2 * LEAST_SIGNIFICANCE) + 1e-6;
  }

  private ClickTrack exactIfPossible(double[] seconds) {
    ClickTrack fine = new ClickTrack(beatSeconds, offset, 12, 1).fitted(seconds, 2 * EXACT_SECONDS);
    long met = Arrays.stream(seconds).filter(t -> Math.abs(fine.miss(t)) < EXACT_SECONDS).count();
    return met >= EXACT_SHARE * seconds.length
        ? new ClickTrack(fine.beatSeconds, fine.offset, ticks, 1)
        : new ClickTrack(beatSeconds, offset, ticks, Math.min(coherence, 0.99));
  }

  private double miss(double time) {
    return time - offset - tickSeconds() * Math.rint((time - offset) / tickSeconds());
  }

  /** By least squares on the attacks that lie within reach of a tick. */
  private ClickTrack fitted(double[] seconds, double reach) {
    double[] near = Arrays.stream(seconds).filter(time -> Math.abs(miss(time)) < reach).toArray();
    double centre = Arrays.stream(near).average().orElse(offset);
    double shift = Arrays.stream(near).map(this::miss).average().orElse(0);
    double products = 0;
    double squares = 0.01;
    for (double time : near) {
      products += (time - centre) * miss(time);
      squares += (time - centre) * (time - centre);
    }
    double stretch = products / squares;
    return new ClickTrack(
        beatSeconds * (1 + stretch),
        offset + shift + stretch * (offset - centre),
        ticks,
        coherence);
  }

  private static ClickTrack followed(double[] seconds, double hertz, double slack, int ticks) {
    double reach = OPENING_SECONDS;
    int count = countWithin(seconds, reach);
    ClickTrack click = strongest(seconds, count, hertz * (1 - slack), hertz * (1 + slack), ticks);
    while (count < seconds.length && click.coherence >= LEAST_COHERENCE) {
      double found = 1 / click.tickSeconds();
      count = countWithin(seconds, 2 * reach);
      click = strongest(seconds, count, found - 0.5 / reach, found + 0.5 / reach, ticks);
      reach *= 2;
    }
    return click;
  }

  private static int countWithin(double[] seconds, double reach) {
    int found = Arrays.binarySearch(seconds, seconds[0] + reach);
    return found >= 0 ? found + 1 : -found - 1;
  }

  /** The most coherent tick in a range, over the first {@code count} attacks. */
  private static ClickTrack strongest(
      double[] seconds, int count, double lowHertz, double highHertz, int ticks) {
    double span = Math.max(1, seconds[count - 1] - seconds[0]);
    int steps = 2 * (int) Math.ceil(8 * span * (highHertz - lowHertz)) + 1;
    double step = (highHertz - lowHertz) / Math.max(1, steps - 1);
    double[] x = new double[count];
    double[] y = new double[count];
    double[] turnX = new double[count];
    double[] turnY = new double[count];
    for (int i = 0; i < count; i++) {
      double elapsed = seconds[i] - seconds[0];
      x[i] = PortableMath.cosTurns(elapsed * lowHertz);
      y[i] = PortableMath.cosTurns(elapsed * lowHertz - 0.25);
      // A step turns no attack by more than a sixteenth, where this sine is as good as exact.
      turnY[i] = PortableMath.cosTurns(elapsed * step - 0.25);
      turnX[i] = Math.sqrt(1 - turnY[i] * turnY[i]);
    }
    int best = 0;
    double most = 0;
    double phase = 0;
    for (int s = 0; s < steps; s++) {
      double real = 0;
      double imaginary = 0;
      for (int i = 0; i < count; i++) {
        real += x[i];
        imaginary += y[i];
        double turned = x[i] * turnX[i] - y[i] * turnY[i];
        y[i] = x[i] * turnY[i] + y[i] * turnX[i];
        x[i] = turned;
      }
      double power = real * real + imaginary * imaginary;
      if (power > most) {
        best = s;
        most = power;
        phase = StrictMath.atan2(imaginary, real);
      }
    }
    double hertz = lowHertz + best * step;
    double offset = phase / (2 * Math.PI * hertz);
    return new ClickTrack(ticks / hertz, seconds[0] + offset, ticks, Math.sqrt(most) / count);
  }
}
