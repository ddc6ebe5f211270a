package dev.neume.music.signal;

/**
 * The Fourier transforms of many real frames at once. A row holds one sample, or one bin, of every
 * frame, so each butterfly is a plain loop along rows that the JIT turns into vector instructions.
 * Frames never mix: a frame's result is the same bits in any lane, on any processor.
 *
 * <p>Fill the rows of {@link #input}, call {@link #transform}, and read {@link #real} and {@link
 * #imaginary}. Not thread-safe.
 */
public final class BatchFft {
  private final int half;
  private final float[][] re;
  private final float[][] im;
  private final float[] cos;
  private final float[] sin;
  private final int[] reversed;

  /**
   * @param size a power of two, 8 or more
   * @param lanes the most frames in one batch
   */
  public BatchFft(int size, int lanes) {
    if (size < 8 || Integer.bitCount(size) != 1) {
      throw new IllegalArgumentException("no transform of size " + size);
    }
    half = size / 2;
    re = new float[half][lanes];
    im = new float[half][lanes];
    cos = new float[half];
    sin = new float[half];
    reversed = new int[half];
    for (int k = 0; k < half; k++) {
      cos[k] = (float) StrictMath.cos(Math.PI * k / half);
      sin[k] = (float) -StrictMath.sin(Math.PI * k / half);
      reversed[k] = Integer.reverse(k) >>> (Integer.numberOfLeadingZeros(half) + 1);
    }
  }

  /** A periodic Hann window, scaled so that a sinusoid's bin reads its amplitude. */
  public static float[] hann(int length) {
    float[] window = new float[length];
    for (int n = 0; n < length; n++) {
      window[n] = (float) ((1 - StrictMath.cos(2 * Math.PI * n / length)) * 2 / length);
    }
    return window;
  }

  public int size() {
    return 2 * half;
  }

  /** The row for sample {@code n} of every frame. A transform overwrites it. */
  public float[] input(int n) {
    return (n & 1) == 0 ? re[n >> 1] : im[n >> 1];
  }

  /** The real parts of a bin below {@code size / 2}. */
  public float[] real(int bin) {
    return re[reversed[bin]];
  }

  public float[] imaginary(int bin) {
    return im[reversed[bin]];
  }

  /** Transforms the first {@code lanes} frames. */
  public void transform(int lanes) {
    split(0, half, lanes);
    for (int lane = 0; lane < lanes; lane++) {
      re[0][lane] += im[0][lane];
      im[0][lane] = 0;
      imaginary(half / 2)[lane] *= -1;
    }
    for (int k = 1; k < half / 2; k++) {
      untangle(real(k), imaginary(k), real(half - k), imaginary(half - k), cos[k], sin[k], lanes);
    }
  }

  /** Decimation in frequency, depth first so that the small transforms stay in cache. */
  private void split(int first, int length, int lanes) {
    int reach = length / 2;
    int step = half / reach;
    for (int j = 0; j < reach; j++) {
      int a = first + j;
      int b = a + reach;
      butterfly(re[a], im[a], re[b], im[b], cos[j * step], sin[j * step], lanes);
    }
    if (reach > 1) {
      split(first, reach, lanes);
      split(first + reach, reach, lanes);
    }
  }

  private static void butterfly(
      float[] ar, float[] ai, float[] br, float[] bi, float c, float s, int lanes) {
    for (int i = 0; i < lanes; i++) {
      float xr = ar[i];
      float xi = ai[i];
      float yr = br[i];
      float yi = bi[i];
      float dr = xr - yr;
      float di = xi - yi;
      ar[i] = xr + yr;
      ai[i] = xi + yi;
      br[i] = dr * c - di * s;
      bi[i] = dr * s + di * c;
    }
  }

  /** Even and odd samples went in as one complex signal; this parts a mirrored pair of its bins. */
  private static void untangle(
      float[] ar, float[] ai, float[] br, float[] bi, float c, float s, int lanes) {
    for (int i = 0; i < lanes; i++) {
      float xr = ar[i] * 0.5f;
      float xi = ai[i] * 0.5f;
      float yr = br[i] * 0.5f;
      float yi = bi[i] * 0.5f;
      ar[i] = xr + yr;
      ai[i] = xi - yi;
      br[i] = xi + yi;
      bi[i] = yr - xr;
    }
    for (int i = 0; i < lanes; i++) {
      float er = ar[i];
      float ei = ai[i];
      float or = br[i] * c - bi[i] * s;
      float oi = br[i] * s + bi[i] * c;
      ar[i] = er + or;
      ai[i] = ei + oi;
      br[i] = er - or;
      bi[i] = oi - ei;
    }
  }
}
