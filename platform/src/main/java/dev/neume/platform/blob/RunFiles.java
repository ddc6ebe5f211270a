package dev.neume.platform.blob;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.avro.HeardRun;
import dev.neume.avro.Transcription;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.platform.Digests;
import dev.neume.platform.wire.AvroBytes;
import dev.neume.platform.wire.WireFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.message.MissingSchemaException;
import org.apache.avro.specific.SpecificDatumWriter;
import org.jspecify.annotations.Nullable;

/**
 * The blobs of one run. In a store of format 1, each result and {@code heard.avro} is a blob. From
 * format 2 on, all but two results lie in one zip file. Either is read in any store.
 */
public final class RunFiles {
  /** What the web page, exports and most consumers read. */
  private static final Set<Format> ALWAYS_LOOSE = Set.of(Format.JSON, Format.MUSICXML);

  private static final String HEARD = "heard.avro";
  private static final String ARCHIVE = "run.zip";
  private static final String FAILED = "failed";

  /** The header field of {@code heard.avro} that holds the record with which the run ended. */
  private static final String ENDING = "neume.transcription";

  /** A retry must write the same bytes, in any time zone. */
  private static final LocalDateTime ENTRY_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private final BlobStore blobs;
  private final String folder;

  private interface HeardReader<T> {
    @Nullable T read(DataFileStream<HeardRun> file) throws IOException;
  }

  RunFiles(BlobStore blobs, String folder) {
    this.blobs = blobs;
    this.folder = folder;
  }

  String key(String name) {
    return folder + "/" + name;
  }

  /** Where a result lies if it is a blob of its own. */
  public String resultKey(Format format) {
    return key(name(format));
  }

  private static String name(Format format) {
    return "result" + format.ending();
  }

  /**
   * Writes the results, and last what was heard, which marks the run as finished.
   *
   * @return the record with the keys of the files
   */
  public Transcription put(Map<Format, byte[]> results, HeardRun heard, Transcription.Builder end) {
    boolean packs =
        blobs
            .get(BlobStore.FORMAT_KEY)
            .filter(v -> new String(v, UTF_8).strip().equals("1"))
            .isEmpty();
    Map<String, String> keys = new TreeMap<>();
    Map<String, byte[]> packed = new TreeMap<>();
    results.forEach(
        (format, bytes) -> {
          if (packs && !ALWAYS_LOOSE.contains(format)) {
            packed.put(name(format), bytes);
          } else {
            blobs.put(resultKey(format), bytes);
            keys.put(EnumLabels.label(format), resultKey(format));
          }
        });
    Transcription ending = end.setFiles(keys).setArchive(packs ? key(ARCHIVE) : "").build();
    try {
      if (packs) {
        packed.put(HEARD, container(heard, ending, CodecFactory.nullCodec()));
        blobs.put(key(ARCHIVE), zip(packed));
      } else {
        blobs.put(key(HEARD), container(heard, ending, CodecFactory.deflateCodec(1)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ending;
  }

  private static byte[] container(HeardRun heard, Transcription ending, CodecFactory codec)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // The sync marker is random by default; a retry must write the same bytes.
    byte[] sync = HexFormat.of().parseHex(Digests.id(heard.getRun().getRunId()));
    try (DataFileWriter<HeardRun> writer =
        new DataFileWriter<>(new SpecificDatumWriter<>(HeardRun.class))) {
      writer.setMeta(ENDING, AvroBytes.of(ending.toByteBuffer()));
      writer.setCodec(codec).create(heard.getSchema(), bytes, sync);
      writer.append(heard);
    }
    return bytes.toByteArray();
  }

  private static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(ENTRY_TIME);
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Empty if the run has not finished, or was written by a release without that format. */
  public Optional<byte[]> result(Format format) {
    return ALWAYS_LOOSE.contains(format) ? blobs.get(resultKey(format)) : file(name(format));
  }

  public Optional<HeardRun> heard() {
    return readHeard(DataFileStream::next);
  }

  /** What {@link #put} returned, unless it has not been called or was another release's. */
  public Optional<Transcription> ending() {
    return readHeard(
        file -> {
          byte[] bytes = file.getMeta(ENDING);
          try {
            return bytes == null ? null : Transcription.fromByteBuffer(ByteBuffer.wrap(bytes));
          } catch (MissingSchemaException e) {
            return null;
          }
        });
  }

  private <T> Optional<T> readHeard(HeardReader<T> reader) {
    Optional<byte[]> bytes = file(HEARD);
    if (bytes.isEmpty()) {
      return Optional.empty();
    }
    try (DataFileStream<HeardRun> file =
        new DataFileStream<>(
            new ByteArrayInputStream(bytes.get()), WireFormat.reader(HeardRun.class))) {
      return Optional.ofNullable(reader.read(file));
    } catch (IOException e) {
      throw new BadInputException(key(HEARD) + " is damaged", e);
    }
  }

  private Optional<byte[]> file(String name) {
    Optional<byte[]> archive = blobs.get(key(ARCHIVE));
    if (archive.isEmpty()) {
      return blobs.get(key(name));
    }
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive.get()))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().equals(name)) {
          return Optional.of(zip.readAllBytes());
        }
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new BadInputException(key(ARCHIVE) + " is damaged", e);
    }
  }

  public boolean finished() {
    return blobs.exists(key(ARCHIVE)) || blobs.exists(key(HEARD));
  }

  public void markFailed(String cause) {
    blobs.put(key(FAILED), cause.getBytes(UTF_8));
  }

  public boolean failed() {
    return blobs.exists(key(FAILED));
  }

  void delete() {
    blobs.delete(folder);
  }
}
