package dev.neume.ingest.service;

import dev.neume.avro.EventKind;
import dev.neume.avro.Replay;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.DeletionMarker;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.worker.PendingRecords;
import dev.neume.topics.Lane;
import java.util.List;
import java.util.Optional;

/**
 * Whether a deletion has overtaken one request. It is asked before the request is worked on, and
 * again after each write to the blob store, which the deletion may have missed.
 */
final class DeletionCheck {
  private final BlobStore blobs;
  private final TrackFiles files;
  private final ReadRecord<TrackRequest> delivery;
  private final Lane lane;
  private final String runId;
  private int generation;

  DeletionCheck(Platform platform, Lane lane, ReadRecord<TrackRequest> delivery, String runId) {
    this.blobs = platform.blobs();
    this.files = platform.files(delivery.value().getTrackId());
    this.delivery = delivery;
    this.lane = lane;
    this.runId = runId;
  }

  /** How often the track had been deleted at the last look. */
  int generation() {
    return generation;
  }

  /** The answer to a request that must be dropped, once all that it wrote has been removed. */
  Optional<PendingRecords> withdrawal() {
    Optional<DeletionMarker> found = files.takedown();
    generation = found.map(DeletionMarker::generation).orElse(0);
    return found
        .filter(takedown -> takedown.blocked() || waited(takedown) || replaysDeleted(takedown))
        .map(this::withdraw);
  }

  private boolean waited(DeletionMarker takedown) {
    return takedown.follows(delivery.position(), delivery.writtenAt());
  }

  /** A backfill may have chosen the track just before it was deleted. */
  private boolean replaysDeleted(DeletionMarker takedown) {
    Replay replay = delivery.value().getReplay();
    try {
      return replay != null
          && files
              .heard(replay.getRunId())
              .filter(heard -> heard.getRun().getGeneration() == takedown.generation())
              .isEmpty();
    } catch (BadInputException e) {
      return true;
    }
  }

  private PendingRecords withdraw(DeletionMarker takedown) {
    TrackRequest request = delivery.value();
    if (takedown.blocked()) {
      files.delete();
    } else {
      files.deleteRuns(List.of(runId));
    }
    if (takedown.originals() && waited(takedown) && TrackFiles.isUsers(request.getAudio())) {
      try {
        blobs.deleteOne(request.getAudio());
      } catch (BadInputException expected) {
        // No blob can have that key.
      }
    }
    TrackEvent answer =
        RunRecords.event(EventKind.FAILED, request.getTrackId())
            .setRequestId(request.getRequestId())
            .setRunId(runId)
            .setBackfill(lane == Lane.BACKFILL)
            .setWithdrawn(true)
            .setDetail(takedown.blocked() ? DeletionMarker.BLOCKED : DeletionMarker.DELETED)
            .build();
    return outbox -> outbox.send(answer);
  }

  /** As {@link #withdrawal}, for a request whose content has just been moved to this key. */
  Optional<PendingRecords> withdrawalOfContent(String key) {
    if (delivery.value().getContent() == null) {
      return Optional.empty();
    }
    Optional<PendingRecords> withdrawal = withdrawal();
    if (withdrawal.isPresent()) {
      blobs.deleteOne(key);
    }
    return withdrawal;
  }
}
