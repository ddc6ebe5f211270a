package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.api.catalogue.TrackState;
import dev.neume.music.EnumLabels;
import dev.neume.platform.cli.Version;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code neume status}. */
@Command(
    name = "status",
    description = "Shows each stage's backlog, rate and time left, or one track's history.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class StatusCommand implements Callable<Integer> {

  @Parameters(paramLabel = "TRACK", arity = "0..1", description = "The id of a track.")
  private Optional<String> trackId = Optional.empty();

  @Option(names = "--list", description = "List tracks, newest first.")
  private boolean list;

  @Option(
      names = "--state",
      paramLabel = "STATE",
      description = "List only queued, running, done or failed tracks.")
  private Optional<TrackState> state = Optional.empty();

  @Option(
      names = "--search",
      paramLabel = "WORDS",
      description = "List only tracks with these in their name, title or id.")
  private Optional<String> search = Optional.empty();

  @Option(names = "--limit", paramLabel = "N", description = "The most to list. Default: 50.")
  private long limit = 50;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() {
    boolean listing = list || state.isPresent() || search.isPresent();
    if (listing && trackId.isPresent()) {
      throw server.wrong("give a track's id, or else --list, --state or --search");
    }
    if (limit < 1) {
      throw server.wrong("--limit must be 1 or more");
    }
    ApiClient api = server.client();
    AnswerPrinter console = server.console();
    if (listing) {
      tracks(api, console);
    } else if (trackId.isPresent()) {
      track(trackId.get(), api, console);
    } else {
      JsonNode status = api.get(ApiClient.path("status"), Map.of());
      console.show(status, () -> platform(status, console));
    }
    return 0;
  }

  private static void platform(JsonNode status, AnswerPrinter console) {
    JsonNode now = status.path("now");
    console.table(
        "STAGE,WORKERS,LIVE BACKLOG,BACKFILL BACKLOG,PER SECOND,TIME LEFT",
        now.path("stages"),
        stage -> {
          List<String> cells =
              AnswerPrinter.cells(stage, "stage", "workers", "live", "backfill", "rate");
          cells.add(AnswerPrinter.span(stage.path("secondsLeft")));
          return cells;
        });
    console.line("");
    console.line(
        status
            .path("tracks")
            .propertyStream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", ", "Tracks:        ", "")));
    console.line(
        "Last minute:   "
            + now.path("tracksPerMinute")
            + " tracks a minute, "
            + now.path("audioSecondsPerSecond")
            + " s of audio a second");
    console.line(
        "Pending:       "
            + status.path("pending")
            + ", time left "
            + AnswerPrinter.span(status.path("secondsLeft")));
    console.line("Dead letters:  " + status.path("deadLetters") + " open");
    JsonNode kept = status.path("keepRecordsSeconds");
    console.line(
        "Records kept:  "
            + (kept.isNumber()
                ? AnswerPrinter.span(kept)
                : "for good, those of deleted tracks too"));
  }

  private static void track(String id, ApiClient api, AnswerPrinter console) {
    JsonNode events = api.get(ApiClient.path("tracks", id, "history"), Map.of()).path("events");
    ObjectNode track = ApiClient.JSON.createObjectNode().put("id", id);
    if (events.path(events.size() - 1).path("kind").asText().equals("deleted")) {
      track.put("state", "deleted");
    } else {
      track.setAll((ObjectNode) api.get(ApiClient.path("tracks", id), Map.of()));
      track.setAll((ObjectNode) api.get(ApiClient.path("tracks", id, "runs"), Map.of()));
    }
    track.set("events", events);
    console.show(track, () -> describe(track, console));
  }

  private static void describe(JsonNode track, AnswerPrinter console) {
    String state = track.path("state").asText();
    console.line("Track:  " + AnswerPrinter.text(track, "id"));
    console.line("Name:   " + AnswerPrinter.text(track, "name"));
    console.line(
        "State:  "
            + state
            + (state.equals("running")
                ? ", " + Math.round(100 * track.path("progress").asDouble()) + "%"
                : "")
            + (track.hasNonNull("error") ? ": " + track.path("error").asText() : ""));
    if (track.hasNonNull("runId")) {
      console.line("Files:  from run " + AnswerPrinter.text(track, "runId"));
    }
    if (track.hasNonNull("summary")) {
      console.line("Music:  " + String.join("; ", TrackListPrinter.findings(track)));
    }
    track
        .path("meta")
        .forEachEntry((name, value) -> console.line("Meta:   " + name + "=" + value.asText()));
    for (JsonNode warning : track.path("warnings")) {
      console.line(
          "Look:   "
              + AnswerPrinter.text(warning, "code")
              + ": "
              + AnswerPrinter.text(warning, "message"));
    }
    console.line("");
    console.table(
        "AT,EVENT,LANE,RUN,DETAIL",
        track.path("events"),
        event -> {
          List<String> cells = AnswerPrinter.cells(event, "at", "kind", "lane");
          cells.add(AnswerPrinter.shortRun(event, "runId"));
          cells.add(detail(event, track));
          return cells;
        });
  }

  private static String detail(JsonNode event, JsonNode track) {
    Stream<String> more =
        switch (event.path("kind").asText()) {
          case "started" ->
              event
                  .path("options")
                  .propertyStream()
                  .map(o -> o.getKey() + "=" + o.getValue().asText());
          case "skipped" -> Stream.of("the same work had been done");
          case "joined" -> Stream.of("the same work was under way");
          case "done" ->
              track
                  .path("runs")
                  .valueStream()
                  .filter(
                      run ->
                          run.path("id").equals(event.path("runId")) && run.hasNonNull("noteCount"))
                  .flatMap(
                      run ->
                          Stream.concat(
                              Stream.of(
                                  AnswerPrinter.count(run.path("noteCount").asLong(), "note")),
                              run.path("models")
                                  .valueStream()
                                  .map(
                                      model ->
                                          AnswerPrinter.text(model, "name")
                                              + " version "
                                              + AnswerPrinter.text(model, "version"))));
          default -> Stream.empty();
        };
    return Stream.concat(Stream.of(event.path("detail").asText()), more)
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(", "));
  }

  private void tracks(ApiClient api, AnswerPrinter console) {
    Map<String, String> filter =
        Map.of("q", search.orElse(""), "state", state.map(EnumLabels::label).orElse(""));
    TrackListPrinter.print(
        api,
        filter,
        limit,
        console,
        "ID,STATE,SUBMITTED,NAME,ERROR",
        t -> AnswerPrinter.cells(t, "id", "state", "createdAt", "name", "error"));
  }
}
