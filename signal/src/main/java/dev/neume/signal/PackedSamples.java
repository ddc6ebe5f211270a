package dev.neume.signal;

/**
 * Audio as services send it. Each block of 20 ms is whole multiples of one power of two, which is
 * the step that a half float has at the block's peak: 66 dB or more under twice that peak.
 *
 * <p>The format is the count in 32 bits; then for each block its step's exponent in 6 bits, 1 bit
 * for the order of its differences less one, and those differences in {@link RiceCode}.
 */
public final class PackedSamples {
  /** Blocks count from a chunk's first sample, so that must be a multiple of this. */
  public static final int BLOCK = 320;

  private static final int LARGEST = 2047;
  private static final int LOWEST_EXPONENT = -24;
  private static final int EXPONENT_BITS = 6;

  private PackedSamples() {}

  /** Rounds half floats in place, to values that {@link #pack} keeps exactly. */
  public static void round(float[] samples) {
    int[] steps = new int[BLOCK];
    for (int start = 0; start < samples.length; start += BLOCK) {
      int count = Math.min(BLOCK, samples.length - start);
      scale(steps, count, inSteps(samples, start, count, steps), samples, start);
    }
  }

  public static byte[] pack(float[] samples) {
    RiceCode.Writer out = new RiceCode.Writer(samples.length * 3 / 2);
    out.bits(samples.length, Integer.SIZE);
    int[] steps = new int[BLOCK];
    int[] first = new int[BLOCK];
    int[] second = new int[BLOCK];
    for (int start = 0; start < samples.length; start += BLOCK) {
      int count = Math.min(BLOCK, samples.length - start);
      out.bits(inSteps(samples, start, count, steps) - LOWEST_EXPONENT, EXPONENT_BITS);
      boolean smooth = differences(steps, count, first) > differences(first, count, second);
      out.bits(smooth ? 1 : 0, 1);
      out.block(smooth ? second : first, count);
    }
    return out.toBytes();
  }

  /** Throws {@link IllegalArgumentException} if the bytes are cut short. */
  public static float[] unpack(byte[] packed) {
    RiceCode.Reader in = new RiceCode.Reader(packed, BLOCK);
    float[] samples = new float[in.count(BLOCK)];
    int[] steps = new int[BLOCK];
    for (int start = 0; start < samples.length; start += BLOCK) {
      int count = Math.min(BLOCK, samples.length - start);
      int exponent = in.bits(EXPONENT_BITS) + LOWEST_EXPONENT;
      int order = in.bits(1) + 1;
      in.block(steps, count);
      for (int pass = 0; pass < order; pass++) {
        for (int i = 1; i < count; i++) {
          steps[i] += steps[i - 1];
        }
      }
      scale(steps, count, exponent, samples, start);
    }
    return samples;
  }

  /** Fills {@code steps}, and gives the exponent of one step. */
  private static int inSteps(float[] samples, int start, int count, int[] steps) {
    int peakBits = 0;
    for (int i = start; i < start + count; i++) {
      peakBits = Math.max(peakBits, Float.floatToRawIntBits(samples[i]) & Integer.MAX_VALUE);
    }
    int exponent = Math.max(LOWEST_EXPONENT, Math.getExponent(Float.intBitsToFloat(peakBits)) - 10);
    float perStep = Math.scalb(1f, -exponent);
    for (int i = 0; i < count; i++) {
      steps[i] = Math.min(LARGEST, (int) (samples[start + i] * perStep + LARGEST + 0.5f) - LARGEST);
    }
    return exponent;
  }

  private static void scale(int[] steps, int count, int exponent, float[] samples, int start) {
    float step = Math.scalb(1f, exponent);
    for (int i = 0; i < count; i++) {
      samples[start + i] = (float) steps[i] * step;
    }
  }

  /** Fills {@code differences}, and gives their total size. */
  private static int differences(int[] values, int count, int[] differences) {
    int total = 0;
    differences[0] = values[0];
    for (int i = 1; i < count; i++) {
      differences[i] = values[i] - values[i - 1];
      total += Math.abs(differences[i]);
    }
    return total;
  }
}
