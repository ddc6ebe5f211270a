package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.api.backfill.BackfillRequest;
import dev.neume.music.BadInputException;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.RunOptions;
import dev.neume.platform.cli.Version;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code neume backfill}. The API does the work, so it goes on when this command has ended. */
@Command(
    name = "backfill",
    description = "Runs finished tracks again, behind live work. Earlier results stay in place.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class BackfillCommand implements Callable<Integer> {
  private static final String BACKFILLS = "backfills";
  private static final Duration POLL = Duration.ofSeconds(1);

  @Option(
      names = "--from",
      paramLabel = "STAGE",
      description = "audio (default); features, for a new model; or tokens, for new scores.")
  private String from = "audio";

  @Option(names = "--all", description = "Every track.")
  private boolean all;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "Tracks first submitted at or after 2026-03-01 (UTC) or 2026-03-01T12:00+01:00.")
  private Optional<String> since = Optional.empty();

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Tracks first submitted before this.")
  private Optional<String> until = Optional.empty();

  @Option(names = "--id", paramLabel = "TRACK", description = "This track. May be repeated.")
  private List<String> ids = new ArrayList<>();

  @Option(names = "--ids-file", paramLabel = "FILE", description = "Tracks, one id a line.")
  private Optional<Path> idsFile = Optional.empty();

  @Option(
      names = "--where",
      paramLabel = "FILTER=VALUE",
      description = "Tracks that 'neume search' finds: part=voice, meta.label=X. May be repeated.")
  private Map<String, String> where = new TreeMap<>();

  @Option(
      names = "--trial",
      paramLabel = "N",
      description = "Run a sample of N tracks, to compare with what is served and not replace it.")
  private Optional<Integer> trial = Optional.empty();

  @Mixin private EncodingOption encoding;
  @Mixin private RunOptions options;

  @Option(names = "--force", description = "Run even what has been done before.")
  private boolean force;

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "The most tracks to submit in a minute.")
  private Optional<Double> rate = Optional.empty();

  @Option(names = "--dry-run", description = "Say what would be done, and do nothing.")
  private boolean dryRun;

  @Option(names = "--wait", description = "Return only when the backfill has ended.")
  private boolean wait;

  @Option(names = "--list", description = "List backfills, in place of starting one.")
  private boolean list;

  @Option(names = "--show", paramLabel = "BACKFILL", description = "Show one backfill.")
  private Optional<String> show = Optional.empty();

  @Option(
      names = "--cancel",
      paramLabel = "BACKFILL",
      description = "Submit no more of its tracks.")
  private Optional<String> cancel = Optional.empty();

  @Option(names = "--pause", paramLabel = "BACKFILL", description = "Hold its tracks back for now.")
  private Optional<String> pause = Optional.empty();

  @Option(names = "--resume", paramLabel = "BACKFILL", description = "Go on with a paused one.")
  private Optional<String> resume = Optional.empty();

  @Option(
      names = "--change",
      paramLabel = "BACKFILL",
      description = "Give it a new --rate; 0 for no limit.")
  private Optional<String> change = Optional.empty();

  @Option(names = "--report", paramLabel = "BACKFILL", description = "Show what a trial changed.")
  private Optional<String> report = Optional.empty();

  @Mixin private ServerOptions server;

  @Override
  public Integer call() {
    checkUsage();
    ApiClient api = server.client();
    AnswerPrinter console = server.console();
    if (list) {
      print(api.get(ApiClient.path(BACKFILLS), Map.of("limit", "1000")).path(BACKFILLS), console);
      return 0;
    }
    if (report.isPresent()) {
      TrialPrinter.print(report.get(), api, console);
      return 0;
    }
    JsonNode answer =
        steer(api).orElseGet(() -> api.postOnce(ApiClient.path(BACKFILLS), request()));
    if (dryRun) {
      console.show(answer, () -> estimate(answer, console));
      return answer.path("missing").isEmpty() ? 0 : CommandRunner.FAILED;
    }
    boolean waits = wait && cancel.isEmpty() && pause.isEmpty();
    JsonNode backfill = waits ? await(answer, api, console) : answer;
    print(List.of(backfill), console);
    if (waits && backfill.path("trial").asBoolean()) {
      TrialPrinter.print(backfill.path("id").asText(), api, console);
    }
    boolean whole =
        backfill.path("failed").asLong() == 0
            && AnswerPrinter.text(backfill, "state").equals("done");
    return !waits || whole ? 0 : CommandRunner.FAILED;
  }

  private void checkUsage() {
    boolean chooses =
        all
            || !ids.isEmpty()
            || !where.isEmpty()
            || Stream.of(since, until, idsFile, trial).anyMatch(Optional::isPresent);
    long others =
        Stream.of(show, cancel, pause, resume, change, report).filter(Optional::isPresent).count();
    if ((chooses ? 1 : 0) + (list ? 1 : 0) + others != 1) {
      throw server.wrong(
          "choose tracks with --all, --since, --until, --id, --ids-file, --where or --trial; or give"
              + " one of --list, --show, --cancel, --pause, --resume, --change and --report");
    }
    if (dryRun && !chooses) {
      throw server.wrong("--dry-run is for starting a backfill");
    }
    if (change.isPresent() && rate.isEmpty()) {
      throw server.wrong("--change needs a --rate");
    }
  }

  /** The backfill that the flags name, once they have been applied. Empty if they start one. */
  private Optional<JsonNode> steer(ApiClient api) {
    Optional<JsonNode> paced =
        change
            .or(() -> resume)
            .filter(id -> rate.isPresent())
            .flatMap(
                id ->
                    api.post(
                        ApiClient.path(BACKFILLS, id, "rate"),
                        Map.of("rate", String.format(Locale.ROOT, "%.6f", rate.orElseThrow()))));
    return cancel
        .flatMap(id -> api.post(ApiClient.path(BACKFILLS, id, "cancel"), Map.of()))
        .or(() -> pause.flatMap(id -> api.post(ApiClient.path(BACKFILLS, id, "pause"), Map.of())))
        .or(() -> resume.flatMap(id -> api.post(ApiClient.path(BACKFILLS, id, "resume"), Map.of())))
        .or(() -> show.map(id -> api.get(ApiClient.path(BACKFILLS, id), Map.of())))
        .or(() -> paced);
  }

  private BackfillRequest request() {
    List<@Nullable String> named = new ArrayList<>(ids);
    idsFile.ifPresent(file -> named.addAll(IdList.read(file, encoding.charset())));
    BackfillRequest request =
        new BackfillRequest(
            from,
            all,
            since.orElse(null),
            until.orElse(null),
            named.isEmpty() && idsFile.isEmpty() ? null : named,
            new TreeMap<String, @Nullable String>(options.given()),
            force,
            rate.orElse(null),
            dryRun,
            new TreeMap<String, @Nullable String>(where),
            trial.orElse(null));
    try {
      request.order(Instant.now());
    } catch (BadInputException e) {
      throw server.wrong(String.valueOf(e.getMessage()));
    }
    return request;
  }

  private static JsonNode await(JsonNode started, ApiClient api, AnswerPrinter console) {
    String id = started.path("id").asText();
    console.remark("Waiting for backfill " + id + ". It goes on if this command is stopped.");
    JsonNode backfill = started;
    while (AnswerPrinter.text(backfill, "state").matches("running|paused")) {
      ApiClient.pause(POLL);
      backfill = api.get(ApiClient.path(BACKFILLS, id), Map.of());
    }
    return backfill;
  }

  private static void estimate(JsonNode estimate, AnswerPrinter console) {
    long tracks = estimate.path("tracks").asLong();
    long upToDate = estimate.path("upToDate").asLong();
    console.line(
        "Would submit "
            + AnswerPrinter.count(tracks, "track")
            + ", "
            + AnswerPrinter.span(estimate.path("seconds"))
            + " of audio.");
    if (upToDate > 0) {
      console.line("Up to date, and so skipped without --force: " + upToDate + ".");
    }
    estimate.path("examples").forEach(id -> console.line("  " + id.asText()));
    if (tracks > estimate.path("examples").size()) {
      console.line("  and " + (tracks - estimate.path("examples").size()) + " more");
    }
    estimate
        .path("missing")
        .forEach(
            id -> console.remark("neume: " + id.asText() + ": no track with results in that time"));
  }

  private static void print(Iterable<JsonNode> backfills, AnswerPrinter console) {
    if (console.json()) {
      backfills.forEach(console.out()::println);
    } else {
      console.table(
          "BACKFILL,STATE,STARTED,FROM,TRACKS,SUBMITTED,DONE,SKIPPED,FAILED",
          backfills,
          b ->
              AnswerPrinter.cells(
                  b,
                  "id",
                  "state",
                  "createdAt",
                  "from",
                  "total",
                  "submitted",
                  "done",
                  "skipped",
                  "failed"));
    }
  }
}
