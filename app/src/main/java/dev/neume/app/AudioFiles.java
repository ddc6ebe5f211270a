package dev.neume.app;

import dev.neume.ingest.decode.AudioDecoder;
import dev.neume.ingest.decode.Limits;
import dev.neume.ingest.decode.Recording;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds and opens recordings, for the commands that work on audio with no pipeline. */
final class AudioFiles {
  private static final Pattern NAME =
      Pattern.compile(
          "(?is)[^.].*\\.(wav|wave|bwf|rf64|w64|flac|mp3|m4a|mp4|aac|ogg|oga|opus|aif|aiff|aifc|caf|mka|webm)");

  private AudioFiles() {}

  /** Within the default limits, spooled to the system's temporary folder. */
  static Recording decode(Path file) {
    return new AudioDecoder(Limits.DEFAULTS, Path.of(System.getProperty("java.io.tmpdir")))
        .decode(file);
  }

  /** The files under a folder that are named like audio, in order; anything else, as it is. */
  static List<Path> under(Path input) throws IOException {
    if (!Files.isDirectory(input)) {
      return List.of(input);
    }
    try (Stream<Path> files = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(
              file ->
                  Files.isRegularFile(file)
                      && NAME.matcher(file.getFileName().toString()).matches())
          .sorted()
          .toList();
    }
  }
}
