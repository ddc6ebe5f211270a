package dev.neume.api.http;

import dev.neume.music.BadInputException;
import dev.neume.platform.Digests;
import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import dev.neume.platform.blob.FolderRemoval;
import dev.neume.platform.blob.LocalBlob;
import dev.neume.platform.cli.CommandRunner;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Holds uploads on disk while they arrive, in a folder that only this process uses. */
final class UploadFolder {
  private static final int BUFFER_BYTES = 64 << 10;

  private final Path folder;
  private final long maxBytes;

  /** A whole upload. Closing deletes its file. */
  record Upload(LocalBlob blob, long bytes, String sha256) implements AutoCloseable {
    @Override
    public void close() {
      blob.close();
    }
  }

  /** Clears away whatever a killed process left. */
  UploadFolder(Path folder, long maxBytes) {
    this.folder = folder;
    this.maxBytes = maxBytes;
    try {
      FolderRemoval.delete(folder);
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new SetupException(
          "cannot keep uploads in " + folder + ": " + CommandRunner.describe(e), e);
    }
  }

  void checkSize(long bytes) {
    if (bytes > maxBytes) {
      throw new HttpErrorException(
          HttpStatus.CONTENT_TOO_LARGE,
          "the file is over this server's limit of " + maxBytes + " bytes (--max-upload-bytes)");
    }
  }

  Upload receive(InputStream body) {
    LocalBlob blob = new LocalBlob(folder.resolve(UUID.randomUUID().toString()), true);
    try {
      long bytes = copy(body, blob.file());
      return new Upload(blob, bytes, Digests.of(blob.file()));
    } catch (IOException e) {
      blob.close();
      throw new OutageException("cannot keep the upload on disk", e);
    } catch (RuntimeException e) {
      blob.close();
      throw e;
    }
  }

  private long copy(InputStream body, Path file) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    long bytes = 0;
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int count = read(body, buffer); count >= 0; count = read(body, buffer)) {
        bytes += count;
        checkSize(bytes);
        out.write(buffer, 0, count);
      }
    }
    return bytes;
  }

  private static int read(InputStream body, byte[] buffer) {
    try {
      return body.read(buffer);
    } catch (IOException e) {
      throw new BadInputException("the upload stopped before its end", e);
    }
  }
}
