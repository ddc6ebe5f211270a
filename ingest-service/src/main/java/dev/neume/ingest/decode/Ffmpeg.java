package dev.neume.ingest.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import java.util.Locale;

import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;

/** What all users of FFmpeg's libraries share. */
final class Ffmpeg {
  private Ffmpeg() {}

  /** Keeps the libraries off standard error, for the whole process. */
  static void silence() {
    av_log_set_level(AV_LOG_QUIET);
  }

  static String describe(int status) {
    byte[] text = new byte[128];
    av_strerror(status, text, text.length);
    return new String(text, UTF_8).trim().toLowerCase(Locale.ROOT);
  }
}
