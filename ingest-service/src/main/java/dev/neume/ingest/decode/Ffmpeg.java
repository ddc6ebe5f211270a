package dev.neume.ingest.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_QUIET;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;

/** What all users of FFmpeg's libraries share. */
final class Ffmpeg {
  private Ffmpeg() {}

  /** Loads the libraries, and keeps them off standard error for the whole process. */
  static void load() {
    // JavaCPP would refuse to allocate once the whole process, models and all, outgrows a few times
    // the heap's limit. We free what we allocate, so its limit could only fail a sound file.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxphysicalbytes", "0");
    try {
      av_log_set_level(AV_LOG_QUIET);
    } catch (LinkageError e) {
      throw new UncheckedIOException(
          new IOException(
              "FFmpeg's libraries cannot be loaded; they need a build for this platform and, on"
                  + " Linux, glibc, libstdc++ and libudev: "
                  + e.getMessage(),
              e));
    }
  }

  static String describe(int status) {
    byte[] text = new byte[128];
    av_strerror(status, text, text.length);
    return new String(text, UTF_8).trim().toLowerCase(Locale.ROOT);
  }
}
