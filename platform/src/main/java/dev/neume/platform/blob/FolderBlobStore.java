package dev.neume.platform.blob;

import static java.util.Objects.requireNonNull;

import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;

/** Blobs as files under one folder, which all services must share. */
public final class FolderBlobStore implements BlobStore {
  private final Path root;

  /** False while opening, when a store without its format file is new and not gone. */
  private volatile boolean opened;

  private interface Writing {
    void to(Path file) throws IOException;
  }

  private FolderBlobStore(Path root) {
    this.root = root;
  }

  public static FolderBlobStore open(Path folder) {
    FolderBlobStore store = new FolderBlobStore(folder.toAbsolutePath());
    BlobStore.checkFormat(store, folder.toString());
    store.opened = true;
    return store;
  }

  @Override
  public void put(String key, byte[] content) {
    write(key, part -> Files.write(part, content));
  }

  @Override
  public void put(String key, Path file) {
    write(
        key,
        part -> {
          // A plain copy would carry over the original's permissions and hide it from workers.
          try (InputStream in = Files.newInputStream(file)) {
            Files.copy(in, part);
          }
        });
  }

  @Override
  public Optional<InputStream> open(String key) {
    try {
      Optional<Path> file = find(key);
      return file.isEmpty() ? Optional.empty() : Optional.of(Files.newInputStream(file.get()));
    } catch (IOException e) {
      throw outage(e);
    }
  }

  @Override
  public OptionalLong size(String key) {
    try {
      Optional<Path> file = find(key);
      return file.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Files.size(file.get()));
    } catch (IOException e) {
      throw outage(e);
    }
  }

  @Override
  public Optional<LocalBlob> fetch(String key) {
    return find(key).map(file -> new LocalBlob(file, false));
  }

  @Override
  public void delete(String key) {
    requireMounted();
    try {
      Folders.delete(resolve(key));
    } catch (IOException e) {
      throw outage(e);
    }
  }

  @Override
  public void close() {}

  private Path resolve(String key) {
    try {
      return root.resolve(BlobStore.checked(key));
    } catch (InvalidPathException e) {
      throw new BadInputException("'" + key + "' cannot name a file in the blob store", e);
    }
  }

  private Optional<Path> find(String key) {
    Path file = resolve(key);
    if (Files.isRegularFile(file)) {
      return Optional.of(file);
    }
    requireMounted();
    // The store may have come back between the two looks.
    return Optional.of(file).filter(Files::isRegularFile);
  }

  private void write(String key, Writing writing) {
    Path file = resolve(key);
    Path folder = requireNonNull(file.getParent());
    Path part = folder.resolve("." + UUID.randomUUID() + ".part");
    requireMounted();
    try {
      Files.createDirectories(folder);
      try {
        writing.to(part);
        try (FileChannel channel = FileChannel.open(part, StandardOpenOption.WRITE)) {
          channel.force(true);
        }
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(part);
      }
    } catch (IOException e) {
      throw outage(e);
    }
    syncEntries(folder);
  }

  private static void syncEntries(Path folder) {
    try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
      channel.force(true);
    } catch (IOException expected) {
      // Windows and some network file systems cannot sync a folder, and need not.
    }
  }

  private void requireMounted() {
    if (opened && !Files.isRegularFile(root.resolve(FORMAT_KEY))) {
      throw new OutageException("the blob store " + root + " is not there");
    }
  }

  private OutageException outage(IOException cause) {
    return new OutageException(
        "cannot use the blob store " + root + " (" + cause.getClass().getSimpleName() + ")", cause);
  }
}
