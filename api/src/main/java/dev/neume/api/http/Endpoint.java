package dev.neume.api.http;

import dev.neume.api.catalogue.TrackFilter;
import dev.neume.music.Options;
import io.javalin.http.HandlerType;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Every route under {@code /v1}, with the query parameters that it takes. */
enum Endpoint {
  SUBMIT_TRACK(
      HandlerType.POST,
      "/v1/tracks",
      Options.NAMES,
      "name",
      "id",
      "audio",
      "sha256",
      "lane",
      "formats",
      "force",
      QueryParameters.METADATA),
  IMPORT_TRACKS(
      HandlerType.POST,
      "/v1/imports",
      Options.NAMES,
      "prefix",
      "after",
      "limit",
      "id-from",
      "lane",
      "formats",
      "force",
      QueryParameters.METADATA),
  LIST_TRACKS(
      HandlerType.GET, "/v1/tracks", TrackFilter.NAMES, "limit", "after", QueryParameters.METADATA),
  GET_TRACK(HandlerType.GET, "/v1/tracks/{id}", "wait"),
  DELETE_TRACK(HandlerType.DELETE, "/v1/tracks/{id}", "block", "original"),
  DELETE_TRACKS(HandlerType.POST, "/v1/deletions"),
  UNBLOCK_TRACK(HandlerType.DELETE, "/v1/blocks/{id}"),
  LIST_CHANGES(HandlerType.GET, "/v1/changes", "since", "limit", "after"),
  GET_FILE(HandlerType.GET, "/v1/tracks/{id}/files/{format}", "run", "inline"),
  GET_AUDIO(HandlerType.GET, "/v1/tracks/{id}/audio", "run"),
  LIST_RUNS(HandlerType.GET, "/v1/tracks/{id}/runs"),
  REVISE_TRACK(HandlerType.POST, "/v1/tracks/{id}/runs", Options.NAMES, "run", "force"),
  GET_EDITS(HandlerType.GET, "/v1/tracks/{id}/edits", "run"),
  SAVE_EDITS(HandlerType.PUT, "/v1/tracks/{id}/edits", EditRoutes.OPTIONS, "run"),
  GET_LABELS(HandlerType.GET, "/v1/tracks/{id}/labels", "run"),
  GET_HISTORY(HandlerType.GET, "/v1/tracks/{id}/history"),
  LIST_MODELS(HandlerType.GET, "/v1/models"),
  GET_STATUS(HandlerType.GET, "/v1/status", "minutes"),
  START_BACKFILL(HandlerType.POST, "/v1/backfills"),
  LIST_BACKFILLS(HandlerType.GET, "/v1/backfills", "limit"),
  GET_BACKFILL(HandlerType.GET, "/v1/backfills/{id}"),
  CANCEL_BACKFILL(HandlerType.POST, "/v1/backfills/{id}/cancel"),
  PAUSE_BACKFILL(HandlerType.POST, "/v1/backfills/{id}/pause"),
  RESUME_BACKFILL(HandlerType.POST, "/v1/backfills/{id}/resume"),
  PACE_BACKFILL(HandlerType.POST, "/v1/backfills/{id}/rate", "rate"),
  REPORT_TRIAL(HandlerType.GET, "/v1/backfills/{id}/report"),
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

  /** A token needs one of these. What is not named here reads if it is a GET, and else operates. */
  Set<TokenScope> scopes() {
    return switch (this) {
      case SUBMIT_TRACK, IMPORT_TRACKS, REVISE_TRACK, SAVE_EDITS -> Set.of(TokenScope.SUBMIT);
      case LIST_MODELS, DESCRIBE -> EnumSet.allOf(TokenScope.class);
      default -> Set.of(method().equals(HandlerType.GET) ? TokenScope.READ : TokenScope.OPERATE);
    };
  }

  String path() {
    return path;
  }

  List<String> parameters() {
    return parameters;
  }
}
