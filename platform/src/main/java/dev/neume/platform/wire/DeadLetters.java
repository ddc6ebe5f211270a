package dev.neume.platform.wire;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.music.BadInputException;
import dev.neume.platform.Digests;
import dev.neume.platform.blob.BlobStore;
import dev.neume.topics.Stage;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the records that set work aside. */
public final class DeadLetters {
  private static final Logger LOG = LoggerFactory.getLogger(DeadLetters.class);
  private static final int MAX_CAUSE_LENGTH = 1000;

  private DeadLetters() {}

  /** Ends a run: score-service reads the letter and announces the failure. */
  public static DeadLetter.Builder of(Stage stage, Run run, String cause) {
    return of(stage, run.getTrackId(), cause)
        .setRunId(run.getRunId())
        .setRetry(RunRecords.request(run))
        .setGeneration(run.getGeneration());
  }

  public static DeadLetter.Builder of(Stage stage, String trackId, String cause) {
    String line = cause.replaceAll("\\s*\\R\\s*", " ");
    line = line.substring(0, Math.min(line.length(), MAX_CAUSE_LENGTH));
    LOG.atWarn()
        .addKeyValue("trackId", trackId)
        .addKeyValue("stage", stage.label())
        .addKeyValue("cause", line)
        .log("Setting work aside");
    return DeadLetter.newBuilder()
        .setTrackId(trackId)
        .setRunId("")
        .setStage(stage.label())
        .setCause(line)
        .setAt(Instant.now());
  }

  /** Keeps the bytes of a record that cannot be read in the blob store, so that none is lost. */
  public static DeadLetter unreadable(
      Stage stage, RecordPosition source, byte @Nullable [] bytes, String cause, BlobStore blobs) {
    byte[] payload = bytes == null ? new byte[0] : bytes;
    String key = "dead-letters/" + Digests.of(payload);
    blobs.put(key, payload);
    return of(stage, "", cause).setSource(source).setPayload(key).build();
  }

  /** What to tell a track's sender. A failure that is not their doing is logged in full. */
  public static String cause(Throwable failure) {
    if (failure instanceof BadInputException) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof OutOfMemoryError) {
      return "the service ran out of memory; raise -Xmx in JAVA_OPTS and retry";
    }
    LOG.error("Unexpected failure", failure);
    return "internal error: " + failure;
  }
}
