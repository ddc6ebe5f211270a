package dev.neume.ingest.decode;

import dev.neume.music.BadInputException;
import java.io.IOException;
import java.util.OptionalLong;

/**
 * What a file is and where its audio lies, from its bytes alone. FFmpeg decodes as much of a cut
 * file as there is and calls that success, so the structure is checked here first.
 *
 * @param start after any ID3 tags
 * @param end before any tags that follow bare frames
 * @param openEnded whether the header's length is a placeholder, as when it was written to a pipe
 */
record Layout(Container container, long start, long end, boolean openEnded) {
  private static final int ID3_HEADER_BYTES = 10;
  private static final long MATROSKA_SEGMENT = 0x18538067;
  private static final long MAX_32_BITS = 0xFFFF_FFFFL;

  /** Throws {@link BadInputException} if the file is of no known kind, or is cut short. */
  static Layout of(FileBytes file, Limits limits) throws IOException {
    long start = afterId3(file, 0);
    if (start >= file.size()) {
      throw new BadInputException(
          "the file is truncated: it ends before any audio follows its tag");
    }
    Container container =
        Container.signed(file.text(start, Container.SIGNATURE_BYTES)).orElse(null);
    if (container == null) {
      return MpegFrames.layout(file, start, limits);
    }
    OptionalLong promised =
        switch (container) {
          case WAV, RIFX -> wavEnd(file, start, container == Container.RIFX);
          case AIFF -> aiffEnd(file, start);
          case W64 -> unlessPlaceholder(start, file.littleEndian(start + 16, 8));
          case CAF -> cafEnd(file, start);
          case MP4 -> mp4End(file, start);
          case MATROSKA -> matroskaEnd(file, start);
          case OGG -> OptionalLong.of(OggPages.end(file, start));
          // FLAC states its count of samples, which decoding checks.
          case FLAC, MP3, ADTS -> OptionalLong.of(file.size());
        };
    if (promised.orElse(0) > file.size()) {
      throw container.truncated(
          "it has " + file.size() + " bytes and needs at least " + promised.getAsLong());
    }
    return new Layout(container, start, file.size(), promised.isEmpty());
  }

  static long afterId3(FileBytes file, long position) throws IOException {
    long at = position;
    while (file.text(at, 3).equals("ID3") && file.at(at + 3) <= 4) {
      long length = 0;
      for (int i = 6; i < ID3_HEADER_BYTES; i++) {
        length = length << 7 | (file.at(at + i) & 0x7F);
      }
      boolean footer = (file.at(at + 5) & 0x10) != 0;
      at += length + (footer ? 2L : 1L) * ID3_HEADER_BYTES;
    }
    return at;
  }

  private static OptionalLong wavEnd(FileBytes file, long start, boolean big) throws IOException {
    long at = findChunk(file, start, "data", big);
    if (at + 8 > file.size()) {
      throw Container.WAV.damaged("it has no data chunk");
    }
    if (file.text(start + 12, 4).equals("ds64")) {
      return unlessPlaceholder(at + 8, file.littleEndian(start + 28, 8));
    }
    // Some recorders write on past 4 GiB, and let the length wrap round.
    return file.size() - at > MAX_32_BITS + 8
        ? OptionalLong.empty()
        : unlessPlaceholder(at + 8, big ? file.bigEndian(at + 4, 4) : file.littleEndian(at + 4, 4));
  }

  private static OptionalLong aiffEnd(FileBytes file, long start) throws IOException {
    long at = findChunk(file, start, "SSND", true);
    if (at + 8 > file.size()) {
      throw Container.AIFF.damaged("it has no sound chunk");
    }
    return unlessPlaceholder(at + 8, file.bigEndian(at + 4, 4));
  }

  /** The position of a RIFF or IFF chunk, or one at which no chunk fits. */
  private static long findChunk(FileBytes file, long start, String name, boolean big)
      throws IOException {
    long at = start + 12;
    while (at + 8 <= file.size() && !file.text(at, 4).equals(name)) {
      if (file.bigEndian(at, 4) == 0) {
        return file.size();
      }
      at += 8 + (big ? file.bigEndian(at + 4, 4) : file.littleEndian(at + 4, 4));
      // A chunk of odd length is followed by a zero, which some writers forget.
      at += (at - start) % 2 == 1 && file.at(at) == 0 ? 1 : 0;
    }
    return at;
  }

  /**
   * The lengths that FFmpeg, SoX, arecord and others write when they cannot go back to mend them.
   */
  private static OptionalLong unlessPlaceholder(long start, long length) {
    boolean placeholder =
        length <= 0
            || length >= 1L << 62
            || (length >= 0xFFFF_FF00L && length <= MAX_32_BITS)
            || (length >= 0x7FFF_E000L && length <= 0x8000_0000L)
            || (length >= 0x7EFF_FF00L && length <= 0x7F00_0008L);
    return placeholder ? OptionalLong.empty() : OptionalLong.of(start + length);
  }

  private static OptionalLong cafEnd(FileBytes file, long start) throws IOException {
    long at = start + 8;
    while (at < file.size()) {
      long length = file.bigEndian(at + 4, 8);
      if (length < 0 || length >= 1L << 62) {
        return OptionalLong.empty();
      }
      at += 12 + length;
    }
    return OptionalLong.of(at);
  }

  private static OptionalLong mp4End(FileBytes file, long start) throws IOException {
    long at = start;
    boolean indexed = false;
    while (at + 8 <= file.size() && file.text(at + 4, 4).matches("[a-z0-9 ]{4}")) {
      indexed |= file.text(at + 4, 4).equals("moov");
      long length = file.bigEndian(at, 4);
      length = length == 1 ? file.bigEndian(at + 8, 8) : length;
      // A box of length 0 runs to the end of the file.
      at = length < 8 || length >= 1L << 62 ? file.size() : at + length;
    }
    if (!indexed && at <= file.size()) {
      throw Container.MP4.damaged("it has no index (moov box)");
    }
    return OptionalLong.of(at);
  }

  private static OptionalLong matroskaEnd(FileBytes file, long start) throws IOException {
    long at = start;
    for (int element = 0; element < 2; element++) {
      int bytes = Math.min(8, Integer.numberOfLeadingZeros(file.at(at + 4)) - 23);
      long unknown = (1L << (7 * bytes)) - 1;
      long length = file.bigEndian(at + 4, bytes) & unknown;
      if (length == unknown || (element == 1 && file.bigEndian(at, 4) != MATROSKA_SEGMENT)) {
        return OptionalLong.empty();
      }
      at += 4 + bytes + length;
    }
    return OptionalLong.of(at);
  }
}
