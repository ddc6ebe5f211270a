package dev.neume.api.catalogue;

import dev.neume.avro.Transcription;
import dev.neume.music.Warning;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A track as the API shows it. The OpenAPI description gives the meaning of each field.
 *
 * @param runId the finished run whose files are served, whatever the state
 * @param pending requests that have not ended, in either lane
 */
public record Track(
    String id,
    String name,
    TrackState state,
    double progress,
    @Nullable String error,
    String requestId,
    @Nullable String runId,
    Map<String, String> options,
    @Nullable Double seconds,
    int pending,
    Instant createdAt,
    Instant updatedAt,
    Map<String, String> meta,
    @Nullable Findings summary,
    List<Warning> warnings) {

  /** What the served run found. */
  public record Findings(
      String key,
      int tempo,
      String timeSignature,
      List<String> parts,
      double confidence,
      int noteCount) {

    static Optional<Findings> of(Transcription result) {
      return Optional.ofNullable(result.getSummary())
          .map(
              found ->
                  new Findings(
                      found.getKey(),
                      found.getTempo(),
                      found.getTimeSignature(),
                      List.copyOf(found.getParts()),
                      found.getConfidence(),
                      result.getNoteCount()));
    }
  }
}
