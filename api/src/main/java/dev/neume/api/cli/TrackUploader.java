package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Warning;
import dev.neume.platform.Digests;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.wire.SenderMetadata;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes one track to the API. Thread-safe. */
final class TrackUploader {
  private static final String TRACKS = ApiClient.path("tracks");

  private final ApiClient api;
  private final Map<String, String> common;
  private final long maxBytes;

  /** What the id of a track is made from when a whole prefix is submitted. */
  enum IdSource {
    DIGEST,
    KEY,
    STEM
  }

  /**
   * What became of an entry.
   *
   * @param state {@code accepted}, {@code done}, {@code failed}, or in a dry run {@code listed}
   * @param uploaded false if the server had the content already
   */
  record Outcome(
      String source,
      @Nullable String id,
      @Nullable String requestId,
      String state,
      boolean uploaded,
      @Nullable String error,
      List<Warning> warnings) {
    static Outcome accepted(String source, JsonNode receipt, boolean uploaded) {
      String id = receipt.path("id").asText();
      String requestId = receipt.path("requestId").asText();
      return new Outcome(source, id, requestId, "accepted", uploaded, null, List.of());
    }

    static Outcome refused(ManifestEntry entry, String cause) {
      String id = entry instanceof ManifestEntry.Ready ready ? ready.id().orElse(null) : null;
      return refused(entry.origin(), id, cause);
    }

    static Outcome refused(String source, @Nullable String id, String cause) {
      return new Outcome(source, id, null, "failed", false, cause, List.of());
    }

    Outcome ended(@Nullable String cause) {
      return new Outcome(
          source, id, requestId, cause == null ? "done" : "failed", uploaded, cause, List.of());
    }

    /** With the warnings of the track, if it is done. */
    Outcome warnedBy(JsonNode track) {
      List<Warning> found =
          track
              .path("warnings")
              .valueStream()
              .map(each -> new Warning(each.path("code").asText(), each.path("message").asText()))
              .toList();
      return error != null
          ? this
          : new Outcome(source, id, requestId, state, uploaded, null, found);
    }
  }

  /**
   * @param common query parameters for every track; a track's own options win over them
   */
  TrackUploader(ApiClient api, Map<String, String> common, long maxBytes) {
    this.api = api;
    this.common = common;
    this.maxBytes = maxBytes;
  }

  /** Offers the content's digest first, and uploads only what the server lacks. */
  Outcome deliver(ManifestEntry entry) {
    if (!(entry instanceof ManifestEntry.Ready track)) {
      return Outcome.refused(entry, ((ManifestEntry.Faulty) entry).cause());
    }
    Map<String, String> query = new TreeMap<>(common);
    query.putAll(track.options());
    track.meta().forEach((name, value) -> query.put(SenderMetadata.PREFIX + name, value));
    query.put("name", track.name());
    track.id().ifPresent(id -> query.put("id", id));
    try {
      if (!(track.audio() instanceof ManifestEntry.LocalFile file)) {
        query.put("audio", ((ManifestEntry.StoredObject) track.audio()).key());
        return Outcome.accepted(entry.origin(), postStored(TRACKS, query), false);
      }
      long bytes = Files.size(file.path());
      if (bytes == 0 || bytes > maxBytes) {
        return Outcome.refused(
            entry,
            bytes == 0
                ? "the file is empty"
                : "the file is over the server's limit of " + maxBytes + " bytes");
      }
      query.put("sha256", Digests.of(file.path()));
      Optional<JsonNode> spared = api.post(TRACKS, query);
      JsonNode receipt = spared.isPresent() ? spared.get() : api.upload(TRACKS, query, file.path());
      return Outcome.accepted(entry.origin(), receipt, spared.isEmpty());
    } catch (IOException | BadInputException e) {
      return Outcome.refused(entry, CommandRunner.describe(e));
    }
  }

  /** Submits the recordings under a prefix of the blob store, and counts its other keys. */
  long importAll(String prefix, IdSource ids, Consumer<Outcome> each) {
    Map<String, String> query = new TreeMap<>(common);
    query.put("prefix", prefix);
    query.put("id-from", EnumLabels.label(ids));
    long passedOver = 0;
    boolean found = false;
    JsonNode page;
    do {
      page = postStored(ApiClient.path("imports"), query);
      for (JsonNode track : page.path("tracks")) {
        each.accept(Outcome.accepted(track.path("audio").asText(), track, false));
      }
      for (JsonNode key : page.path("refused")) {
        each.accept(Outcome.refused(key.path("audio").asText(), null, key.path("error").asText()));
      }
      found |= page.path("tracks").size() + page.path("refused").size() > 0;
      passedOver += page.path("passedOver").asLong();
      query.put("after", page.path("next").asText());
    } while (page.hasNonNull("next"));
    if (!found) {
      each.accept(
          Outcome.refused(prefix, null, "the blob store has no recording under this prefix"));
    }
    return passedOver;
  }

  private JsonNode postStored(String path, Map<String, String> query) {
    return api.post(path, query)
        .orElseThrow(() -> new BadInputException("the server wants the audio to be uploaded"));
  }

  /** Waits until an accepted request has ended. */
  Outcome await(Outcome accepted) {
    String id = accepted.id();
    if (accepted.error() != null || id == null) {
      return accepted;
    }
    try {
      while (true) {
        JsonNode track = api.get(ApiClient.path("tracks", id), Map.of("wait", "30"));
        if (track.path("requestId").asText().equals(accepted.requestId())) {
          if (track.path("state").asText().matches("done|failed")) {
            return accepted.ended(track.path("error").textValue()).warnedBy(track);
          }
        } else if (track.path("pending").asInt() == 0) {
          Optional<Outcome> overtaken = fromHistory(id, accepted);
          if (overtaken.isPresent()) {
            return overtaken.get();
          }
        }
        ApiClient.pause(Duration.ofMillis(500));
      }
    } catch (BadInputException e) {
      return accepted.ended(e.getMessage());
    }
  }

  /** For a request that the track's state does not speak of. Empty if it has no answer yet. */
  private Optional<Outcome> fromHistory(String id, Outcome accepted) {
    JsonNode events = api.get(ApiClient.path("tracks", id, "history"), Map.of()).path("events");
    return events
        .valueStream()
        .filter(event -> event.path("requestId").asText().equals(accepted.requestId()))
        .map(event -> event.path("runId").asText())
        .filter(runId -> !runId.isEmpty())
        .findFirst()
        .map(
            runId ->
                accepted.ended(
                    events
                        .valueStream()
                        .filter(
                            e ->
                                e.path("runId").asText().equals(runId)
                                    && e.path("kind").asText().equals("failed"))
                        .map(event -> event.path("detail").asText())
                        .findFirst()
                        .orElse(null)));
  }
}
