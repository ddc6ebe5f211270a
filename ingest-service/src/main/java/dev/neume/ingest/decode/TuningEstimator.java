package dev.neume.ingest.decode;

import dev.neume.music.SampleClock;
import dev.neume.signal.BatchFft;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds how far a recording lies from A = 440 Hz: the circular mean, over spectral peaks, of each
 * peak's distance from the nearest semitone (Dressler and Streich, 2007).
 *
 * <p>A wide vibrato lingers at its two turns, which can lie nearer the quarter tones than the note.
 * So peaks that hold their pitch count for more, and with none the answer is standard pitch.
 */
final class TuningEstimator {
  private static final int WINDOW_SAMPLES = 2048;
  private static final int HOP = WINDOW_SAMPLES / 2;
  private static final int LANES = 64;
  private static final double SEMITONES_A_NEPER = 12 / StrictMath.log(2);

  /** More frames than this no longer move the answer by a cent. */
  private static final int MAX_FRAMES = 2048;

  private static final double BIN_HZ = (double) SampleClock.RATE_HZ / WINDOW_SAMPLES;

  /** Below, a bin is too coarse; above lie mostly high partials, which are off the scale. */
  private static final int LOW_BIN = (int) (100 / BIN_HZ);

  private static final int HIGH_BIN = (int) (2000 / BIN_HZ);

  /** Peaks under this share of a frame's highest are noise or side lobes. */
  private static final double MIN_PEAK = 0.1;

  /** Drums and noise agree less than this; the answer then fades to standard pitch. */
  private static final double FULL_AGREEMENT = 0.2;

  /** A steady peak is within so many semitones of one in the frame before and one in the next. */
  private static final double STEADY_SEMITONES = 0.15;

  private static final double UNSTEADY_WEIGHT = 0.25;

  /** Singers have a quarter of their peaks steady. Under this share the answer fades too. */
  private static final double FULLY_STEADY = 0.1;

  /** {@code pitch} is in semitones from 440 Hz. */
  private record Peak(double pitch, double amplitude) {}

  private final BatchFft fft = new BatchFft(WINDOW_SAMPLES, LANES);
  private final float[] window = BatchFft.hann(WINDOW_SAMPLES);
  private final double[] magnitudes = new double[HIGH_BIN + 2];
  private double x;
  private double y;
  private double weight;
  private double steady;
  private double total;

  private TuningEstimator() {}

  /** In whole cents. */
  static float cents(SampleFile spool) {
    TuningEstimator tuning = new TuningEstimator();
    long stride = (long) LANES * HOP;
    while (spool.sampleCount() / stride * LANES > MAX_FRAMES) {
      stride *= 2;
    }
    for (long start = 0; start + WINDOW_SAMPLES <= spool.sampleCount(); start += stride) {
      int lanes = (int) Math.min(LANES, (spool.sampleCount() - start) / HOP - 1);
      tuning.measure(spool.read(start, (lanes + 1) * HOP), lanes);
    }
    return tuning.mean();
  }

  private void measure(float[] samples, int lanes) {
    for (int n = 0; n < WINDOW_SAMPLES; n++) {
      float[] input = fft.input(n);
      for (int lane = 0; lane < lanes; lane++) {
        input[lane] = samples[lane * HOP + n] * window[n];
      }
    }
    fft.transform(lanes);
    List<List<Peak>> frames = new ArrayList<>();
    for (int lane = 0; lane < lanes; lane++) {
      frames.add(peaks(lane));
    }
    for (int frame = 1; frame + 1 < lanes; frame++) {
      for (Peak peak : frames.get(frame)) {
        add(peak, goesOn(peak, frames.get(frame - 1)) && goesOn(peak, frames.get(frame + 1)));
      }
    }
  }

  private List<Peak> peaks(int lane) {
    double highest = 0;
    for (int bin = 0; bin < magnitudes.length; bin++) {
      double re = fft.real(bin)[lane];
      double im = fft.imaginary(bin)[lane];
      magnitudes[bin] = Math.sqrt(re * re + im * im);
      highest = Math.max(highest, magnitudes[bin]);
    }
    List<Peak> peaks = new ArrayList<>();
    for (int bin = LOW_BIN; bin <= HIGH_BIN; bin++) {
      double below = magnitudes[bin - 1];
      double peak = magnitudes[bin];
      double above = magnitudes[bin + 1];
      if (peak > below && peak >= above && peak > MIN_PEAK * highest) {
        // Exact for a steady sinusoid under a Hann window.
        double hertz = (bin + 2 * (above - below) / (below + 2 * peak + above)) * BIN_HZ;
        peaks.add(new Peak(SEMITONES_A_NEPER * StrictMath.log(hertz / 440), peak));
      }
    }
    return peaks;
  }

  private static boolean goesOn(Peak peak, List<Peak> others) {
    for (Peak other : others) {
      if (Math.abs(other.pitch - peak.pitch) < STEADY_SEMITONES) {
        return true;
      }
    }
    return false;
  }

  private void add(Peak peak, boolean isSteady) {
    double angle = 2 * Math.PI * (peak.pitch - Math.rint(peak.pitch));
    double share = peak.amplitude * (isSteady ? 1 : UNSTEADY_WEIGHT);
    x += share * StrictMath.cos(angle);
    y += share * StrictMath.sin(angle);
    weight += share;
    steady += isSteady ? peak.amplitude : 0;
    total += peak.amplitude;
  }

  private float mean() {
    if (weight == 0) {
      return 0;
    }
    double agreement = StrictMath.hypot(x, y) / weight / FULL_AGREEMENT;
    double trust = Math.min(1, Math.min(agreement, steady / total / FULLY_STEADY));
    return (float) Math.round(trust * trust * 100 * StrictMath.atan2(y, x) / (2 * Math.PI));
  }
}
