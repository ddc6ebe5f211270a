package dev.neume.platform.blob;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A blob that can be read as a file.
 *
 * @param copy whether the file is a temporary copy, which closing deletes
 */
public record LocalBlob(Path file, boolean copy) implements AutoCloseable {
  @Override
  public void close() {
    try {
      if (copy) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
