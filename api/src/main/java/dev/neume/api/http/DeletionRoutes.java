package dev.neume.api.http;

import static java.util.Objects.requireNonNullElse;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.avro.Deletion;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.DeletionMarker;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.RunRecords;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deleting tracks in any state, and blocking their ids. A track that waits in Kafka is unknown to
 * the catalogue, so any id can be deleted.
 */
final class DeletionRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(DeletionRoutes.class);
  private static final int MAX_IDS = 1000;

  private final Platform platform;
  private final Catalogue catalogue;
  private final DurableWriter durableWriter;

  /**
   * @param original whether to remove what the user put in the store too
   */
  record DeletionRequest(@Nullable List<@Nullable String> ids, boolean block, boolean original) {}

  /**
   * @param known whether the catalogue had the track
   * @param keptOriginals keys of the user's own, which are still in the store
   */
  record DeletedTrack(
      String id,
      boolean known,
      boolean blocked,
      List<String> keptOriginals,
      List<String> removedOriginals) {}

  record DeletionList(List<DeletedTrack> deletions) {}

  DeletionRoutes(Platform platform, Catalogue catalogue, DurableWriter durableWriter) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.durableWriter = durableWriter;
  }

  void one(Context http, QueryParameters query) {
    DeletedTrack deleted =
        delete(List.of(http.pathParam("id")), query.flag("block"), query.flag("original")).get(0);
    if (!deleted.keptOriginals().isEmpty()) {
      http.header("Neume-Kept-Originals", Integer.toString(deleted.keptOriginals().size()));
    }
    http.status(HttpStatus.NO_CONTENT);
  }

  void many(Context http) throws IOException {
    DeletionRequest request = ApiJson.read(http, DeletionRequest.class);
    List<@Nullable String> named = request.ids();
    if (named == null || named.isEmpty() || named.size() > MAX_IDS) {
      throw new BadInputException("ids must name 1 to " + MAX_IDS + " tracks");
    }
    List<String> ids = named.stream().map(id -> requireNonNullElse(id, "")).distinct().toList();
    ids.forEach(id -> Submitter.check(TrackRequest.newBuilder().setTrackId(id).build()));
    ApiJson.send(http, new DeletionList(delete(ids, request.block(), request.original())));
  }

  /** If this stops halfway, the work is stopped but the track is still listed, to delete again. */
  private List<DeletedTrack> delete(List<String> ids, boolean block, boolean originals) {
    return durableWriter.withTracks(
        ids,
        () -> {
          Map<String, Long> ends = new TreeMap<>();
          new Backlog(platform.cluster())
              .ends(Stage.INGEST.inputs())
              .forEach((at, end) -> ends.put(at.topic() + "-" + at.partition(), end));
          // Only the removal of originals must wait for the catalogue, which has their keys.
          catchUp(originals);
          Map<String, DeletionMarker> takedowns = new LinkedHashMap<>();
          List<DeletedTrack> deleted = new ArrayList<>();
          for (String id : ids) {
            TrackFiles files = platform.files(id);
            Optional<DeletionMarker> earlier = files.takedown();
            DeletionMarker takedown =
                new DeletionMarker(
                    earlier.map(DeletionMarker::generation).orElse(0) + 1,
                    System.currentTimeMillis(),
                    block || earlier.filter(DeletionMarker::blocked).isPresent(),
                    originals,
                    ends);
            files.put(takedown);
            files.delete();
            takedowns.put(id, takedown);
            deleted.add(handleOriginals(id, takedown));
          }
          durableWriter.commit(
              outbox -> takedowns.forEach((id, takedown) -> announce(id, takedown, outbox)));
          ids.forEach(id -> LOG.atInfo().addKeyValue("trackId", id).log("Deleted a track"));
          return deleted;
        });
  }

  private void catchUp(boolean needed) {
    try {
      catalogue.catchUp();
    } catch (OutageException e) {
      if (needed) {
        throw e;
      }
      LOG.debug("Deleting with a catalogue that is behind", e);
    }
  }

  private DeletedTrack handleOriginals(String id, DeletionMarker takedown) {
    List<String> keys =
        catalogue.tracks().originals(id).stream().filter(this::isStoredByUser).toList();
    if (takedown.originals()) {
      keys.forEach(platform.blobs()::deleteOne);
    }
    return new DeletedTrack(
        id,
        catalogue.tracks().find(id).isPresent(),
        takedown.blocked(),
        takedown.originals() ? List.of() : keys,
        takedown.originals() ? keys : List.of());
  }

  private boolean isStoredByUser(String key) {
    try {
      return TrackFiles.isUsers(key) && platform.blobs().exists(key);
    } catch (BadInputException e) {
      return false;
    }
  }

  private static void announce(String id, DeletionMarker takedown, Outbox outbox) {
    outbox.send(
        RunRecords.event(EventKind.DELETED, id).setGeneration(takedown.generation()).build());
    outbox.send(Topics.DELETIONS, id, deletion(id, takedown));
  }

  private static Deletion deletion(String id, DeletionMarker takedown) {
    return new Deletion(
        id,
        Instant.ofEpochMilli(takedown.epochMillis()),
        takedown.generation(),
        takedown.blocked());
  }

  void unblock(Context http) {
    String id = http.pathParam("id");
    durableWriter.withTrack(
        id,
        () -> {
          DeletionMarker lifted =
              platform
                  .files(id)
                  .takedown()
                  .orElseThrow(() -> HttpErrorException.notFound("deleted track", id))
                  .unblocked();
          platform.files(id).put(lifted);
          durableWriter.commit(outbox -> outbox.send(Topics.DELETIONS, id, deletion(id, lifted)));
          return lifted;
        });
    http.status(HttpStatus.NO_CONTENT);
  }
}
