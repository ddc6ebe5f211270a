package dev.neume.ingest.decode;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Walks the frame headers of MP3 (ISO 11172-3 and 13818-3) and ADTS (ISO 14496-3) files. They need
 * state no length, so this is the only quick way to learn that one is too long or is cut short.
 */
final class MpegFrames {
  /** So many frames in a row do not happen by chance. */
  private static final int CONVINCING_FRAMES = 6;

  /** How much padding or rubbish may come before the first frame. */
  private static final int LEADING_BYTES = 1 << 16;

  private static final int[] MPEG_RATES_HZ = {44_100, 48_000, 32_000};
  private static final int[] ADTS_RATES_HZ = {
    96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000,
    7350
  };
  private static final int[] MPEG1_LAYER2_KBPS = {
    0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 0
  };
  private static final int[] MPEG1_LAYER3_KBPS = {
    0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0
  };
  private static final int[] MPEG2_KBPS = {
    0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0
  };

  private record Frame(Container container, int bytes, double seconds) {}

  private MpegFrames() {}

  /** Throws {@link BadInputException} if there are no frames, too many, or the last is cut. */
  static Layout layout(FileBytes file, long from, Limits limits) throws IOException {
    // Other containers hold runs of frames too, and would decode as noise.
    boolean foreign = file.text(from, 4).matches("(?s)RIFF|FLV.|PK\3\4|\0\0\1\272|0&\262u");
    long start = foreign ? -1 : nextRun(file, from, from + LEADING_BYTES);
    Frame first = start < 0 ? null : frame(file, start);
    if (first == null) {
      Frame only = frame(file, from);
      throw only != null && from + 2L * only.bytes() > file.size()
          ? only.container().truncated("it ends within its first frames")
          : Container.unknown();
    }
    double seconds = 0;
    long end = start;
    for (long at = start; at >= 0; at = nextRun(file, Layout.afterId3(file, end), file.size())) {
      for (Frame frame = frame(file, at); frame != null; frame = frame(file, at)) {
        at += frame.bytes();
        seconds += frame.seconds();
        // Up to a quarter of a second of frames is the encoder's own.
        limits.checkLength(seconds - 0.25);
      }
      end = at;
    }
    if (end > file.size() || (file.size() - end < 7 && file.at(end) == 0xFF)) {
      throw first.container().truncated("it ends in the middle of a frame");
    }
    return new Layout(first.container(), start, end, false);
  }

  /** The first position at which frames follow each other, or -1. */
  private static long nextRun(FileBytes file, long from, long to) throws IOException {
    for (long start = from; start < Math.min(to, file.size()); start++) {
      long at = start;
      int count = 0;
      for (Frame frame = frame(file, at); frame != null; frame = frame(file, at)) {
        at += frame.bytes();
        if (++count == CONVINCING_FRAMES || (start == from && count > 1 && at >= file.size())) {
          return start;
        }
      }
    }
    return -1;
  }

  private static @Nullable Frame frame(FileBytes file, long at) throws IOException {
    if (file.at(at) != 0xFF || (file.at(at + 1) & 0xE0) != 0xE0) {
      return null;
    }
    int version = file.at(at + 1) >> 3 & 3;
    int layer = 4 - (file.at(at + 1) >> 1 & 3);
    int third = file.at(at + 2);
    if (layer == 4) {
      int rate = third >> 2 & 15;
      int bytes = (int) (file.bigEndian(at + 3, 3) >> 5 & 0x1FFF);
      int samples = 1024 * (1 + (file.at(at + 6) & 3));
      return version < 2 || rate >= ADTS_RATES_HZ.length || bytes < 7
          ? null
          : new Frame(Container.ADTS, bytes, (double) samples / ADTS_RATES_HZ[rate]);
    }
    boolean mpeg1 = version == 3;
    int kbps =
        (mpeg1 ? layer == 2 ? MPEG1_LAYER2_KBPS : MPEG1_LAYER3_KBPS : MPEG2_KBPS)[third >> 4];
    if (version == 1 || layer == 1 || kbps == 0 || (third >> 2 & 3) == 3) {
      return null;
    }
    int rateHz = MPEG_RATES_HZ[third >> 2 & 3] / (mpeg1 ? 1 : version == 2 ? 2 : 4);
    int samples = mpeg1 || layer == 2 ? 1152 : 576;
    int bytes = samples * kbps * 125 / rateHz + (third >> 1 & 1);
    return new Frame(Container.MP3, bytes, (double) samples / rateHz);
  }
}
