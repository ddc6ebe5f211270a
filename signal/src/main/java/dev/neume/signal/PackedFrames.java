package dev.neume.signal;

/**
 * A feature's frames as services send them, with nothing lost.
 *
 * <p>The format is the count of values in 32 bits, then blocks of {@link RiceCode}. They hold each
 * value's change since the last frame, less the change of the value before it, modulo 256.
 */
public final class PackedFrames {
  private static final int BLOCK = 32;

  private PackedFrames() {}

  public static byte[] pack(byte[] values, int width) {
    RiceCode.Writer out = new RiceCode.Writer(values.length * 3 / 4);
    out.bits(values.length, Integer.SIZE);
    int[] block = new int[BLOCK];
    int before = 0;
    for (int start = 0; start < values.length; start += BLOCK) {
      int count = Math.min(BLOCK, values.length - start);
      for (int i = 0; i < count; i++) {
        int at = start + i;
        int change = values[at] - (at < width ? 0 : values[at - width]);
        block[i] = (byte) (change - before);
        before = change;
      }
      out.block(block, count);
    }
    return out.toBytes();
  }

  /** Throws {@link IllegalArgumentException} if the bytes are cut short. */
  public static byte[] unpack(byte[] packed, int width) {
    RiceCode.Reader in = new RiceCode.Reader(packed, BLOCK);
    byte[] values = new byte[in.count(BLOCK)];
    int[] block = new int[BLOCK];
    int change = 0;
    for (int start = 0; start < values.length; start += BLOCK) {
      int count = Math.min(BLOCK, values.length - start);
      in.block(block, count);
      for (int i = 0; i < count; i++) {
        int at = start + i;
        change += block[i];
        values[at] = (byte) (change + (at < width ? 0 : values[at - width]));
      }
    }
    return values;
  }
}
