package dev.neume.api.database;

import dev.neume.platform.SetupException;
import dev.neume.platform.cli.CommandRunner;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps other instances out of the folder that holds this one's uploads and SQLite file. */
public final class FolderLock implements AutoCloseable {
  private final FileChannel channel;

  /** Makes the folder if need be. Throws {@link SetupException} if it is taken. */
  public FolderLock(Path folder) {
    try {
      Files.createDirectories(folder);
      channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!acquired(channel)) {
        channel.close();
        throw new SetupException(
            "another API is using the catalogue in " + folder + "; give each its own --data-dir");
      }
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  private static boolean acquired(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  static SetupException unusable(Path folder, IOException cause) {
    return new SetupException(
        "cannot keep the catalogue in "
            + folder
            + "; check --data-dir: "
            + CommandRunner.describe(cause),
        cause);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
