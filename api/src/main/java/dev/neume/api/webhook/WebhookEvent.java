package dev.neume.api.webhook;

import dev.neume.api.catalogue.Track;
import dev.neume.avro.TrackEvent;
import dev.neume.music.EnumLabels;
import dev.neume.topics.Lane;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The body of a call.
 *
 * @param type {@code track.done}, {@code track.failed} or {@code track.deleted}
 * @param track as it stands when the call is made; null if it has been deleted
 */
record WebhookEvent(
    String type,
    String at,
    String trackId,
    String runId,
    String requestId,
    String lane,
    @Nullable Track track) {

  /** Empty for an event that ends nothing, and for trials. */
  static Optional<WebhookEvent> of(TrackEvent event) {
    String type =
        switch (event.getKind()) {
          case DONE, SKIPPED -> "track.done";
          case FAILED -> "track.failed";
          case DELETED -> "track.deleted";
          default -> "";
        };
    return type.isEmpty() || event.getTrial() || event.getWithdrawn()
        ? Optional.empty()
        : Optional.of(
            new WebhookEvent(
                type,
                event.getAt().toString(),
                event.getTrackId(),
                event.getRunId(),
                event.getRequestId(),
                EnumLabels.label(event.getBackfill() ? Lane.BACKFILL : Lane.LIVE),
                null));
  }

  WebhookEvent with(Optional<Track> now) {
    return new WebhookEvent(type, at, trackId, runId, requestId, lane, now.orElse(null));
  }
}
