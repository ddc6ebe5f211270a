package dev.neume.api.http;

import static java.util.Objects.requireNonNull;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.status.StatusSampler;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.engraving.LilyPondProgram;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import org.eclipse.jetty.http.UriCompliance;

/** Joins each {@link Endpoint} to the code that answers it. */
public final class Routes implements AutoCloseable {
  /** A catalogue that is nearly up to date is waited for; one that is being rebuilt is a 503. */
  private static final Duration START_PATIENCE = Duration.ofSeconds(5);

  private static final int MAX_HEADER_BYTES = 128 << 10;

  private final Settings settings;
  private final Catalogue catalogue;
  private final StatusSampler monitor;
  private final DurableWriter durableWriter;
  private final PdfCache engraver;
  private final Uploads uploads;
  private final TrackRoutes tracks;
  private final FileRoutes files;
  private final BackfillRoutes backfills;
  private final LetterRoutes letters;
  private final EditRoutes edits;
  private final LabelRoutes labels;
  private final ImportRoutes imports;
  private final DeletionRoutes deletions;
  private final MeterRegistry meters;

  /**
   * @param spoolDir where uploads lie while they arrive; it is emptied at the start
   * @param pdfJobs how many LilyPonds may run at once
   */
  public record Settings(
      ModelCatalog models,
      UploadLimits uploads,
      Path spoolDir,
      LilyPondProgram lilyPond,
      int pdfJobs) {}

  private interface Action {
    void answer(Context http, QueryParameters query) throws IOException;
  }

  public Routes(Platform platform, Catalogue catalogue, StatusSampler monitor, Settings settings) {
    this.settings = settings;
    this.catalogue = catalogue;
    this.monitor = monitor;
    this.meters = platform.meters();
    durableWriter = new DurableWriter(platform, catalogue, monitor);
    engraver = new PdfCache(settings.lilyPond(), settings.pdfJobs());
    Submissions submissions = new Submissions(platform, catalogue, durableWriter, settings);
    uploads = new Uploads(platform, submissions, settings);
    imports = new ImportRoutes(platform, submissions);
    deletions = new DeletionRoutes(platform, catalogue, durableWriter);
    tracks = new TrackRoutes(catalogue, durableWriter, settings.models());
    files = new FileRoutes(platform, catalogue, tracks, engraver);
    backfills = new BackfillRoutes(platform, catalogue, durableWriter, settings.models());
    edits = new EditRoutes(catalogue, durableWriter, tracks);
    labels = new LabelRoutes(platform.blobs(), tracks, files);
    letters = new LetterRoutes(catalogue, durableWriter);
  }

  public void addTo(JavalinConfig config) {
    // Metadata travels in the query, where one character may take nine bytes.
    config.jetty.modifyHttpConfiguration(http -> http.setRequestHeaderSize(MAX_HEADER_BYTES));
    // A catalogue's own ids hold slashes and backslashes. Routes are matched before decoding.
    config.jetty.modifyHttpConfiguration(
        http ->
            http.setUriCompliance(
                http.getUriCompliance()
                    .with(
                        "ids",
                        UriCompliance.Violation.AMBIGUOUS_PATH_SEPARATOR,
                        UriCompliance.Violation.AMBIGUOUS_PATH_ENCODING,
                        UriCompliance.Violation.SUSPICIOUS_PATH_CHARACTERS)));
    for (Endpoint endpoint : Endpoint.values()) {
      Action action = action(endpoint);
      Handler handler =
          http -> {
            AccessControl.require(http, endpoint.scopes());
            QueryParameters query = new QueryParameters(http.queryString(), endpoint.parameters());
            if (!catalogue.await(START_PATIENCE, catalogue::ready)) {
              throw new OutageException("the catalogue is being read from its topics");
            }
            action.answer(http, query);
          };
      config.routes.addHttpHandler(endpoint.method(), endpoint.path(), handler);
      if (endpoint.method().equals(HandlerType.GET)) {
        // Javalin would otherwise answer 200 to HEAD, whether or not the track exists.
        config.routes.head(endpoint.path(), handler);
      }
    }
    new AnswerMeters(meters).addTo(config);
  }

  private Action action(Endpoint endpoint) {
    return switch (endpoint) {
      case SUBMIT_TRACK -> this::submit;
      case IMPORT_TRACKS -> imports::prefix;
      case LIST_TRACKS -> tracks::list;
      case GET_TRACK -> tracks::get;
      case DELETE_TRACK -> deletions::one;
      case DELETE_TRACKS -> (http, query) -> deletions.many(http);
      case UNBLOCK_TRACK -> (http, query) -> deletions.unblock(http);
      case LIST_CHANGES -> this::changes;
      case GET_FILE -> files::result;
      case GET_AUDIO -> files::audio;
      case LIST_RUNS -> (http, query) -> tracks.runs(http);
      case REVISE_TRACK -> tracks::revise;
      case GET_EDITS -> edits::get;
      case SAVE_EDITS -> edits::put;
      case GET_LABELS -> labels::get;
      case GET_HISTORY -> (http, query) -> tracks.history(http);
      case LIST_MODELS ->
          (http, query) -> ApiJson.send(http, SubmissionChoices.of(settings, engraver.available()));
      case GET_STATUS -> this::status;
      case START_BACKFILL -> (http, query) -> backfills.start(http);
      case LIST_BACKFILLS -> backfills::list;
      case GET_BACKFILL -> (http, query) -> backfills.get(http);
      case CANCEL_BACKFILL -> (http, query) -> backfills.cancel(http);
      case PAUSE_BACKFILL -> (http, query) -> backfills.pause(http);
      case RESUME_BACKFILL -> (http, query) -> backfills.resume(http);
      case PACE_BACKFILL -> backfills::pace;
      case REPORT_TRIAL -> (http, query) -> backfills.report(http);
      case LIST_DEAD_LETTERS -> letters::list;
      case RETRY_DEAD_LETTER -> (http, query) -> letters.retry(http);
      case DISMISS_DEAD_LETTER -> (http, query) -> letters.dismiss(http);
      case DESCRIBE -> (http, query) -> http.contentType("application/yaml").result(description());
    };
  }

  private void submit(Context http, QueryParameters query) throws IOException {
    if (query.text("audio").isPresent()) {
      imports.one(http, query);
    } else {
      uploads.submit(http, query);
    }
  }

  private void changes(Context http, QueryParameters query) {
    if (query.text("after").isEmpty()) {
      catalogue.catchUp();
    }
    ApiJson.send(
        http, catalogue.feed().page(query.text("since"), query.text("after"), query.limit()));
  }

  private void status(Context http, QueryParameters query) {
    int minutes = query.number("minutes", 0, (int) StatusSampler.HISTORY.toMinutes()).orElse(0);
    ApiJson.send(http, monitor.status(Duration.ofMinutes(minutes)));
  }

  static InputStream description() {
    return requireNonNull(Routes.class.getResourceAsStream("openapi.yaml"));
  }

  @Override
  public void close() {
    durableWriter.close();
  }
}
