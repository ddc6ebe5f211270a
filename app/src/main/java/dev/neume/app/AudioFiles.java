package dev.neume.app;

import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.io.IOException;
import java.util.List;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the recordings in a folder. */
final class AudioFiles {
  private static final Pattern NAME =
      Pattern.compile(
          "(?is)[^.].*\\.(wav|wave|bwf|rf64|w64|flac|mp3|m4a|mp4|aac|ogg|oga|opus|aif|aiff|aifc|caf|mka|webm)");

  private AudioFiles() {}

  /** The files under a folder that are named like audio, in order; anything else, as it is. */
  static List<Path> under(Path input) throws IOException {
    if (!Files.isDirectory(input)) {
      return List.of(input);
    }
    try (Stream<Path> files = Files.walk(input, FileVisitOption.FOLLOW_LINKS)) {
      return files
          .filter(file -> Files.isRegularFile(file) && NAME.matcher(file.getFileName().toString()).matches())
          .sorted()
          .toList();
    }
  }
}
