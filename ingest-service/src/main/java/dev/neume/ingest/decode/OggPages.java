package dev.neume.ingest.decode;

import java.io.IOException;
import java.util.stream.IntStream;

/** Checks the pages of an Ogg file (RFC 3533). FFmpeg skips a bad one, and the time in it. */
final class OggPages {
  private static final int FLAGS_AT = 5;
  private static final int CHECKSUM_AT = 22;
  private static final int HEADER_BYTES = 27;
  private static final int LAST_PAGE = 4;
  private static final int POLYNOMIAL = 0x04C11DB7;
  private static final int[] REMAINDERS =
      IntStream.range(0, 256).map(OggPages::remainder).toArray();

  private OggPages() {}

  /** Where the last page ends, which is beyond the file if that is cut within a page. */
  static long end(FileBytes file, long start) throws IOException {
    long at = start;
    boolean closed = false;
    while (file.text(at, 4).equals("OggS")) {
      int segments = file.at(at + HEADER_BYTES - 1);
      int length = HEADER_BYTES + segments;
      for (int i = 0; i < segments; i++) {
        length += file.at(at + HEADER_BYTES + i);
      }
      if (at + length > file.size()) {
        return at + length;
      }
      closed = (file.at(at + FLAGS_AT) & LAST_PAGE) != 0;
      if ((int) file.littleEndian(at + CHECKSUM_AT, 4) != checksum(file, at, length)) {
        throw Container.OGG.damaged("the page at byte " + at + " fails its checksum");
      }
      at += length;
    }
    if (!closed) {
      throw Container.OGG.truncated("its last page is missing");
    }
    return at;
  }

  private static int checksum(FileBytes file, long page, int length) throws IOException {
    int sum = 0;
    for (int i = 0; i < length; i++) {
      int next = i >= CHECKSUM_AT && i < CHECKSUM_AT + 4 ? 0 : file.at(page + i);
      sum = sum << 8 ^ REMAINDERS[(sum >>> 24) ^ next];
    }
    return sum;
  }

  private static int remainder(int top) {
    int sum = top << 24;
    for (int bit = 0; bit < 8; bit++) {
      sum = sum << 1 ^ (sum < 0 ? POLYNOMIAL : 0);
    }
    return sum;
  }
}
