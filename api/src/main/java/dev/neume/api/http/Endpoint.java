package dev.neume.api.http;

import dev.neume.music.Options;
import io.javalin.http.HandlerType;
import java.util.List;
import java.util.stream.Stream;

/** Every route under {@code /v1}, with the query parameters that it takes. */
enum Endpoint {
  SUBMIT_TRACK(
      HandlerType.POST,
      "/v1/tracks",
      Options.NAMES,
      "name",
      "id",
      "sha256",
      "lane",
      "formats",
      "force"),
  LIST_TRACKS(HandlerType.GET, "/v1/tracks", "q", "state", "limit", "after"),
  GET_TRACK(HandlerType.GET, "/v1/tracks/{id}", "wait"),
  DELETE_TRACK(HandlerType.DELETE, "/v1/tracks/{id}"),
  GET_FILE(HandlerType.GET, "/v1/tracks/{id}/files/{format}", "run", "inline"),
  GET_AUDIO(HandlerType.GET, "/v1/tracks/{id}/audio", "run"),
  LIST_RUNS(HandlerType.GET, "/v1/tracks/{id}/runs"),
  REVISE_TRACK(HandlerType.POST, "/v1/tracks/{id}/runs", Options.NAMES, "run", "force"),
  GET_HISTORY(HandlerType.GET, "/v1/tracks/{id}/history"),
  LIST_MODELS(HandlerType.GET, "/v1/models"),
  GET_STATUS(HandlerType.GET, "/v1/status", "minutes"),
  START_BACKFILL(HandlerType.POST, "/v1/backfills"),
  LIST_BACKFILLS(HandlerType.GET, "/v1/backfills", "limit"),
  GET_BACKFILL(HandlerType.GET, "/v1/backfills/{id}"),
  CANCEL_BACKFILL(HandlerType.POST, "/v1/backfills/{id}/cancel"),
  LIST_DEAD_LETTERS(HandlerType.GET, "/v1/dead-letters", "all", "stage", "track", "limit", "after"),
  RETRY_DEAD_LETTER(HandlerType.POST, "/v1/dead-letters/{id}/retry"),
  DISMISS_DEAD_LETTER(HandlerType.POST, "/v1/dead-letters/{id}/dismiss"),
  DESCRIBE(HandlerType.GET, "/v1/openapi.yaml");

  private final String method;
  private final String path;

  @SuppressWarnings("ImmutableEnumChecker") // It is an unmodifiable list.
  private final List<String> parameters;

  Endpoint(HandlerType method, String path, String... parameters) {
    this(method, path, List.of(), parameters);
  }

  Endpoint(HandlerType method, String path, List<String> shared, String... own) {
    this.method = method.name();
    this.path = path;
    this.parameters = Stream.concat(Stream.of(own), shared.stream()).toList();
  }

  HandlerType method() {
    return HandlerType.findOrCreate(method);
  }

  String path() {
    return path;
  }

  List<String> parameters() {
    return parameters;
  }
}
