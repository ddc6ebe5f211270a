package dev.neume.api.http;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.RequestWriter;
import dev.neume.api.status.StatusSampler;
import dev.neume.avro.Operation;
import dev.neume.avro.TrackRequest;
import dev.neume.music.EnumLabels;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.wire.Outbox;
import dev.neume.topics.Lane;
import dev.neume.topics.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the API's writes durable, and visible to the very next read. Thread-safe. */
final class DurableWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DurableWriter.class);

  /** In an outage each commit fails slowly, and those in line must not add up their waits. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Catalogue catalogue;
  private final StatusSampler monitor;
  private final Submitter submitter;
  private final Semaphore writing = new Semaphore(1, true);
  private final KeyedLock tracks = new KeyedLock();

  DurableWriter(Platform platform, Catalogue catalogue, StatusSampler monitor) {
    this.catalogue = catalogue;
    this.monitor = monitor;
    this.submitter = new Submitter(platform);
  }

  /** Keeps a deletion apart from this instance's other writes to a track. Not in an outage. */
  <T> T withTrack(String trackId, Supplier<T> work) {
    return withTracks(List.of(trackId), work);
  }

  <T> T withTracks(List<String> trackIds, Supplier<T> work) {
    monitor.requireKafka();
    return tracks.takeAll(trackIds, work);
  }

  /** Commits a request under a new request id, together with any operations. */
  AcceptedRequest submit(Lane lane, TrackRequest.Builder draft, Operation... operations) {
    return submitAll(lane, List.of(draft), List.of(operations)).get(0);
  }

  /** A request with no metadata is given its track's. */
  List<AcceptedRequest> submitAll(
      Lane lane, List<TrackRequest.Builder> drafts, List<Operation> operations) {
    List<TrackRequest> requests = new ArrayList<>();
    for (TrackRequest.Builder draft : drafts) {
      if (draft.build().getMeta().isEmpty()) {
        catalogue.tracks().find(draft.getTrackId()).ifPresent(track -> draft.setMeta(track.meta()));
      }
      requests.add(draft.setRequestId(UUID.randomUUID().toString()).build());
    }
    commit(
        outbox -> {
          requests.forEach(request -> RequestWriter.send(outbox, lane, request));
          operations.forEach(op -> outbox.send(Topics.OPERATIONS, op.getSubject(), op));
        });
    for (TrackRequest request : requests) {
      LOG.atInfo()
          .addKeyValue("trackId", request.getTrackId())
          .addKeyValue("requestId", request.getRequestId())
          .log("Accepted a request");
    }
    return requests.stream()
        .map(r -> new AcceptedRequest(r.getTrackId(), r.getRequestId()))
        .toList();
  }

  void commit(Operation operation) {
    commit(outbox -> outbox.send(Topics.OPERATIONS, operation.getSubject(), operation));
    LOG.atInfo()
        .addKeyValue("subject", operation.getSubject())
        .addKeyValue("kind", EnumLabels.label(operation.getKind()))
        .log("Recorded an operation");
  }

  void commit(Consumer<Outbox> records) {
    monitor.requireKafka();
    if (!KeyedLock.acquire(writing, PATIENCE)) {
      throw new OutageException("Kafka is not taking writes");
    }
    try {
      catalogue.commit(submitter::commit, records);
    } finally {
      writing.release();
    }
  }

  @Override
  public void close() {
    submitter.close();
  }
}
