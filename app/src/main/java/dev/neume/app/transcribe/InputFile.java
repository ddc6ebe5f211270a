package dev.neume.app.transcribe;

import dev.neume.music.Format;
import java.nio.file.Path;

/**
 * A file to transcribe.
 *
 * @param stem where its results go: each format's ending is added to this path
 */
record InputFile(Path file, Path stem) {
  String name() {
    return file.getFileName().toString();
  }

  Path result(Format format) {
    return stem.resolveSibling(stem.getFileName() + format.ending());
  }
}
