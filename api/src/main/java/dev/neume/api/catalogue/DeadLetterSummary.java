package dev.neume.api.catalogue;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.TrackRequest;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A dead letter as the API shows it. All the letters of one run count as one. */
public record DeadLetterSummary(
    String id,
    Standing state,
    @Nullable String trackId,
    @Nullable String name,
    @Nullable String runId,
    String stage,
    String cause,
    Instant at,
    @Nullable String source,
    @Nullable String payload,
    boolean retryable) {

  /** What has become of a letter. */
  public enum Standing {
    OPEN,
    RETRIED,
    DISMISSED,
    SUPERSEDED
  }

  static DeadLetterSummary of(String id, Standing state, DeadLetter letter) {
    RecordPosition source = letter.getSource();
    TrackRequest retry = letter.getRetry();
    return new DeadLetterSummary(
        id,
        state,
        letter.getTrackId().isEmpty() ? null : letter.getTrackId(),
        retry == null ? null : retry.getName(),
        letter.getRunId().isEmpty() ? null : letter.getRunId(),
        letter.getStage(),
        letter.getCause(),
        letter.getAt(),
        source == null
            ? null
            : source.getTopic() + "-" + source.getPartition() + "@" + source.getOffset(),
        letter.getPayload(),
        retry != null && state == Standing.OPEN);
  }
}
