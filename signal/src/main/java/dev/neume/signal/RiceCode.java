package dev.neume.signal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Rice's code for blocks of small signed numbers, with bits in order from the lowest of each byte.
 * A block starts with four bits: 0 if it is all zeros, or else one more than {@code k}. Each number
 * is then folded to 0, 1, 2, 3 for 0, -1, 1, -2, and written as its high part in unary (zeros, then
 * a one) and its lowest {@code k} bits. A high part of 24 or more is 24 zeros and all 16 bits.
 */
final class RiceCode {
  private static final int HEADER_BITS = 4;
  private static final int LONGEST_UNARY = 24;
  private static final int WHOLE_BITS = 16;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private RiceCode() {}

  /** Collects bits. */
  static final class Writer {
    private byte[] bytes;
    private int size;
    private long pending;
    private int pendingBits;

    Writer(int expectedBytes) {
      bytes = new byte[expectedBytes];
    }

    /** The lowest {@code count} bits of {@code value}, 32 at most. */
    void bits(int value, int count) {
      reserve(0);
      append(value & ((1L << count) - 1), count);
    }

    /** The first {@code count} values, each from -16,384 to 16,383, which it overwrites. */
    void block(int[] values, int count) {
      int total = 0;
      for (int i = 0; i < count; i++) {
        values[i] = values[i] << 1 ^ values[i] >> 31;
        total += values[i];
      }
      int k = 31 - Integer.numberOfLeadingZeros((total + count / 2) / count | 1);
      bits(total == 0 ? 0 : k + 1, HEADER_BITS);
      reserve(count * (LONGEST_UNARY + WHOLE_BITS) / Byte.SIZE);
      for (int i = 0; i < count && total > 0; i++) {
        int high = values[i] >> k;
        if (high < LONGEST_UNARY) {
          append((long) ((values[i] & ((1 << k) - 1)) << 1 | 1) << high, high + 1 + k);
        } else {
          append((long) values[i] << LONGEST_UNARY, LONGEST_UNARY + WHOLE_BITS);
        }
      }
    }

    byte[] toBytes() {
      return Arrays.copyOf(bytes, size + (pendingBits > 0 ? 1 : 0));
    }

    private void append(long value, int count) {
      pending |= value << pendingBits;
      pendingBits += count;
      LONGS.set(bytes, size, pending);
      size += pendingBits >> 3;
      pending >>>= pendingBits & ~7;
      pendingBits &= 7;
    }

    private void reserve(int more) {
      if (size + more + 2 * Long.BYTES > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (size + more + Long.BYTES));
      }
    }
  }

  /** Reads what a {@link Writer} wrote. Throws {@link IllegalArgumentException} past the end. */
  static final class Reader {
    private final byte[] bytes;
    private final long endBit;
    private long bit;

    /**
     * @param blockSize the most numbers in a block
     */
    Reader(byte[] packed, int blockSize) {
      bytes = Arrays.copyOf(packed, packed.length + Long.BYTES * (blockSize + 2));
      endBit = (long) Byte.SIZE * packed.length;
    }

    int bits(int count) {
      int value = (int) (ahead(bit) & ((1L << count) - 1));
      moveTo(bit + count);
      return value;
    }

    /** A count of numbers, refused if even blocks of zeros could not hold so many. */
    int count(int blockSize) {
      int count = bits(Integer.SIZE);
      if (count < 0 || count / blockSize > endBit / HEADER_BITS) {
        throw new IllegalArgumentException("packed values cannot number " + count);
      }
      return count;
    }

    void block(int[] values, int count) {
      int k = bits(HEADER_BITS) - 1;
      if (k < 0) {
        Arrays.fill(values, 0, count, 0);
        return;
      }
      long at = bit;
      for (int i = 0; i < count; i++) {
        long ahead = ahead(at);
        int high = Long.numberOfTrailingZeros(ahead);
        int folded;
        if (high < LONGEST_UNARY) {
          folded = high << k | ((int) (ahead >>> (high + 1)) & ((1 << k) - 1));
          at += high + 1 + k;
        } else {
          folded = (int) (ahead >>> LONGEST_UNARY) & ((1 << WHOLE_BITS) - 1);
          at += LONGEST_UNARY + WHOLE_BITS;
        }
        values[i] = folded >>> 1 ^ -(folded & 1);
      }
      moveTo(at);
    }

    private long ahead(long at) {
      return (long) LONGS.get(bytes, (int) (at >> 3)) >>> (at & 7);
    }

    private void moveTo(long at) {
      if (at > endBit) {
        throw new IllegalArgumentException("the packed values end early");
      }
      bit = at;
    }
  }
}
