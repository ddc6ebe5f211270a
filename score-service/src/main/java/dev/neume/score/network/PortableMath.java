package dev.neume.score.network;

/** Quick curves built from arithmetic alone, so that every machine finds the same beats. */
public final class PortableMath {
  private static final double LN_2 = 0.6931471805599453;

  private PortableMath() {}

  /** The base-two logarithm of a positive number, to about six places. */
  public static double log2(double x) {
    int exponent = Math.getExponent(x);
    double mantissa =
        Double.longBitsToDouble((Double.doubleToRawLongBits(x) & ~(0xFFFL << 52)) | (1023L << 52));
    double z = (mantissa - Math.sqrt(2)) / (mantissa + Math.sqrt(2));
    double z2 = z * z;
    return exponent + 0.5 + z * (2 + z2 * (2.0 / 3 + z2 * 0.4)) / LN_2;
  }

  public static double ln(double x) {
    return log2(x) * LN_2;
  }

  /** The hyperbolic tangent to about four places, by Lambert's continued fraction. */
  public static float squash(double value) {
    float x = (float) (value > 4.97 ? 4.97 : value < -4.97 ? -4.97 : value);
    float x2 = x * x;
    return x
        * (135135 + x2 * (17325 + x2 * (378 + x2)))
        / (135135 + x2 * (62370 + x2 * (3150 + x2 * 28)));
  }

  /** The cosine of so many whole turns, to about five places. */
  public static double cosTurns(double turns) {
    double fromPeak = Math.abs(turns - Math.rint(turns));
    double x = 2 * Math.PI * (0.25 - fromPeak);
    double x2 = x * x;
    return x * (1 - x2 / 6 * (1 - x2 / 20 * (1 - x2 / 42 * (1 - x2 / 72))));
  }

  public static float logistic(double x) {
    return 0.5f + 0.5f * squash(x / 2);
  }

  /** For each row, the probabilities that the logits from one column up to another stand for. */
  public static float[][] softmax(float[][] rows, int from, int to) {
    float[][] probabilities = new float[rows.length][to - from];
    for (int r = 0; r < rows.length; r++) {
      float[] values = probabilities[r];
      float most = Float.NEGATIVE_INFINITY;
      for (int c = from; c < to; c++) {
        most = Math.max(most, rows[r][c]);
      }
      float sum = 0;
      for (int c = from; c < to; c++) {
        values[c - from] = (float) decay(rows[r][c] - most);
        sum += values[c - from];
      }
      for (int c = 0; c < values.length; c++) {
        values[c] /= sum;
      }
    }
    return probabilities;
  }

  /** The exponential of a number at or below zero, to within about a hundredth of itself. */
  public static double decay(double x) {
    double y = Math.max(0, 1 + x / 4096);
    for (int i = 0; i < 12; i++) {
      y *= y;
    }
    return y;
  }
}
