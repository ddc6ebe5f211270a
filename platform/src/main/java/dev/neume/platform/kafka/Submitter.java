package dev.neume.platform.kafka;

import dev.neume.avro.EventKind;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.DeletionMarker;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.wire.SenderMetadata;
import dev.neume.topics.Lane;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** Hands tracks to the platform. Thread-safe. */
public final class Submitter implements AutoCloseable {
  private static final int MAX_ID_LENGTH = 256;
  private static final int MAX_TEXT_LENGTH = 1000;

  private final Platform platform;
  private final TransactionalSender sender;

  public Submitter(Platform platform) {
    this.platform = platform;
    this.sender =
        new TransactionalSender(
            platform, "neume-submit-" + UUID.randomUUID(), Duration.ofSeconds(20));
  }

  /** Throws {@link BadInputException} unless a request's names and options are usable. */
  public static Options check(TrackRequest request) {
    if (request.getTrackId().isBlank() || request.getTrackId().length() > MAX_ID_LENGTH) {
      throw new BadInputException("a track id needs 1 to " + MAX_ID_LENGTH + " characters");
    }
    if (Stream.of(request.getName(), request.getRequestId(), request.getAudio())
        .anyMatch(text -> text.length() > MAX_TEXT_LENGTH)) {
      throw new BadInputException(
          "a name, key or request id may have at most " + MAX_TEXT_LENGTH + " characters");
    }
    SenderMetadata.checked(request.getMeta());
    return Options.parse(request.getOptions()).titledAfter(request.getName());
  }

  /**
   * Puts a file in the blob store, unless it is there, and returns the request for it.
   *
   * @param trackId the catalogue's own id; without one, the same content, name and options always
   *     get the same id
   */
  public TrackRequest.Builder store(
      Path file, String name, Options options, Optional<String> trackId) throws IOException {
    String digest = Digests.of(file);
    String id =
        trackId.orElseGet(() -> Digests.id(digest, name, Digests.ofOptions(options.toMap())));
    TrackRequest.Builder request =
        TrackRequest.newBuilder()
            .setTrackId(id)
            .setName(name)
            .setAudio(platform.files(id).audioKey(digest))
            .setOptions(options.toMap())
            .setRequestId(UUID.randomUUID().toString());
    check(request.build());
    if (platform.files(id).blocked()) {
      throw new BadInputException(DeletionMarker.BLOCKED);
    }
    if (!platform.blobs().exists(request.getAudio())) {
      platform.blobs().put(request.getAudio(), file);
    }
    return request;
  }

  /** Returns once the requests and their ACCEPTED events are durable: all of them, or none. */
  public void submit(Lane lane, List<TrackRequest> requests) {
    commit(
        outbox -> {
          for (TrackRequest request : requests) {
            outbox.send(RunRecords.event(EventKind.ACCEPTED, request, lane).build());
            outbox.send(lane.tracks(), request.getTrackId(), request);
          }
        });
  }

  /** Writes any records in one transaction. */
  public synchronized void commit(java.util.function.Consumer<Outbox> records) {
    sender.commit(records);
  }

  @Override
  public synchronized void close() {
    sender.close();
  }
}
