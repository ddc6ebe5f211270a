package dev.neume.feature.spectra;

/**
 * Raises rows to a power, within a part in a thousand, by a table of exponents and leading bits.
 */
final class PowerLaw {
  private static final int SHIFT = 14;

  /** Anything smaller, and so anything negative, gives 0. */
  private static final int FIRST = Float.floatToRawIntBits(0x1p-40f) >> SHIFT;

  private static final int END = Float.floatToRawIntBits(4) >> SHIFT;

  private final float[] powers = new float[END - FIRST];

  PowerLaw(double exponent) {
    for (int i = 1; i < powers.length; i++) {
      float middle = Float.intBitsToFloat((FIRST + i) << SHIFT | 1 << (SHIFT - 1));
      powers[i] = (float) StrictMath.pow(middle, exponent);
    }
  }

  void apply(float[] row, int count) {
    for (int i = 0; i < count; i++) {
      int index = (Float.floatToRawIntBits(row[i]) >> SHIFT) - FIRST;
      row[i] = powers[Math.max(0, Math.min(powers.length - 1, index))];
    }
  }
}
