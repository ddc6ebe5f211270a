package dev.neume.platform.blob;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.avro.HeardRun;
import dev.neume.music.BadInputException;
import dev.neume.music.Format;
import dev.neume.platform.Digests;
import dev.neume.platform.wire.WireFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Optional;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;

/**
 * Where one track's blobs lie. All are under one folder, named by a digest so that any id is safe
 * in a path and deleting a track touches no other.
 */
public final class TrackFiles {
  private final BlobStore blobs;
  private final String folder;

  public TrackFiles(BlobStore blobs, String trackId) {
    String digest = Digests.id(trackId);
    this.blobs = blobs;
    this.folder = "tracks/" + digest.substring(0, 2) + "/" + digest;
  }

  /** The key of an original with this SHA-256. */
  public String audioKey(String sha256) {
    return folder + "/audio/" + sha256;
  }

  /** The SHA-256 in a key that {@link #audioKey} made; empty for any other key. */
  public Optional<String> audioDigest(String key) {
    return Optional.of(key.substring(key.lastIndexOf('/') + 1))
        .filter(digest -> key.equals(audioKey(digest)));
  }

  public String resultKey(String runId, Format format) {
    return runKey(runId, "result" + format.ending());
  }

  public String featureKey(String runId, int chunk, String feature) {
    return runKey(runId, "features/" + chunk + "." + feature);
  }

  /** The latest run that took on a piece of work: one audio with one set of models and options. */
  public Optional<String> claimant(String work) {
    return blobs.get(folder + "/claims/" + work).map(bytes -> new String(bytes, UTF_8));
  }

  public void claim(String work, String runId) {
    blobs.put(folder + "/claims/" + work, runId.getBytes(UTF_8));
  }

  /** Written after a run's results, so that it also marks the run as finished. */
  public void putHeard(HeardRun heard) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String runId = heard.getRun().getRunId();
    // The sync marker is random by default; a retry must write the same bytes.
    byte[] sync = HexFormat.of().parseHex(Digests.id(runId));
    try (DataFileWriter<HeardRun> writer =
        new DataFileWriter<>(new SpecificDatumWriter<>(HeardRun.class))) {
      writer.setCodec(CodecFactory.deflateCodec(1)).create(heard.getSchema(), bytes, sync);
      writer.append(heard);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    blobs.put(runKey(runId, "heard.avro"), bytes.toByteArray());
  }

  public Optional<HeardRun> heard(String runId) {
    return blobs
        .get(runKey(runId, "heard.avro"))
        .map(
            bytes -> {
              try (DataFileStream<HeardRun> file =
                  new DataFileStream<>(
                      new ByteArrayInputStream(bytes), WireFormat.reader(HeardRun.class))) {
                return file.next();
              } catch (IOException e) {
                throw new BadInputException("what run " + runId + " heard is damaged", e);
              }
            });
  }

  public boolean finished(String runId) {
    return blobs.exists(runKey(runId, "heard.avro"));
  }

  public void markFailed(String runId, String cause) {
    blobs.put(runKey(runId, "failed"), cause.getBytes(UTF_8));
  }

  public boolean failed(String runId) {
    return blobs.exists(runKey(runId, "failed"));
  }

  /** Deletes the originals and every run's results. Claims go first, so none outlives its run. */
  public void delete() {
    blobs.delete(folder + "/claims");
    blobs.delete(folder);
  }

  private String runKey(String runId, String name) {
    return folder + "/runs/" + runId + "/" + name;
  }
}
