package dev.neume.api.http;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.HistoryEntry;
import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.api.catalogue.TrackState;
import dev.neume.avro.EventKind;
import dev.neume.avro.ReplayStage;
import dev.neume.models.ModelCatalog;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Options;
import dev.neume.text.Row;
import dev.neume.topics.Lane;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Reading and revising tracks. */
final class TrackRoutes {
  /** Commands print eight characters of a run's id. */
  private static final int MIN_RUN_ID_LENGTH = 4;

  private static final int MAX_WAIT_SECONDS = 60;

  /** Each holds one of Jetty's 250 threads. Any more are answered at once. */
  private static final int MAX_WAITERS = 100;

  private final Catalogue catalogue;
  private final DurableWriter durableWriter;
  private final ModelCatalog models;
  private final Semaphore waiters = new Semaphore(MAX_WAITERS);

  record RunList(List<TrackRun> runs) {}

  record History(List<HistoryEntry> events) {}

  TrackRoutes(Catalogue catalogue, DurableWriter durableWriter, ModelCatalog models) {

    this.catalogue = catalogue;
    this.durableWriter = durableWriter;
    this.models = models;
  }

  /** The track in a request's path. Another instance may have only just accepted it. */
  Track track(Context http) {
    String id = http.pathParam("id");
    return catalogue
        .surely(() -> catalogue.tracks().find(id))
        .orElseThrow(() -> HttpErrorException.notFound("track", id));
  }

  /** The run that the query names, or else the one whose files are the track's, if it has one. */
  Optional<TrackRun> run(Track track, QueryParameters query) {
    return query
        .text("run")
        .or(() -> Optional.ofNullable(track.runId()))
        .map(
            id ->
                catalogue
                    .surely(() -> runStarting(track, id))
                    .orElseThrow(() -> HttpErrorException.notFound("run", id)));
  }

  private Optional<TrackRun> runStarting(Track track, String id) {
    List<TrackRun> runs = catalogue.tracks().runs(track.id());
    List<TrackRun> starting =
        runs.stream()
            .filter(run -> id.length() >= MIN_RUN_ID_LENGTH && run.id().startsWith(id))
            .toList();
    Optional<TrackRun> exact = runs.stream().filter(run -> run.id().equals(id)).findFirst();
    if (exact.isEmpty() && starting.size() > 1) {
      throw new BadInputException(
          "several runs start with " + Row.quoted(id) + "; give more of it");
    }
    return exact.or(() -> starting.stream().findFirst());
  }

  TrackRun finishedRun(Track track, QueryParameters query) {
    Optional<TrackRun> run = run(track, query);
    TrackState state = run.map(TrackRun::state).orElse(track.state());
    if (state == TrackState.DONE) {
      return run.orElseThrow();
    }
    throw HttpErrorException.conflict(
        state == TrackState.FAILED
            ? "there are no results, as the run failed: "
                + run.map(TrackRun::error).orElse(track.error())
            : "there are no results yet, as the track is " + EnumLabels.label(state));
  }

  void list(Context http, QueryParameters query) {
    ApiJson.send(http, catalogue.tracks().page(query.filter(), query.text("after"), query.limit()));
  }

  void get(Context http, QueryParameters query) {
    Duration wait = Duration.ofSeconds(query.number("wait", 0, MAX_WAIT_SECONDS).orElse(0));
    Track track = track(http);
    if (!track.state().ended() && !wait.isZero() && waiters.tryAcquire()) {
      try {
        catalogue.await(
            wait,
            () -> catalogue.tracks().find(track.id()).map(now -> now.state().ended()).orElse(true));
      } finally {
        waiters.release();
      }
      ApiJson.send(http, track(http));
    } else {
      ApiJson.send(http, track);
    }
  }

  void runs(Context http) {
    ApiJson.send(http, new RunList(catalogue.tracks().runs(track(http).id())));
  }

  void history(Context http) {
    String id = http.pathParam("id");
    ApiJson.send(
        http,
        catalogue
            .surely(() -> Optional.of(catalogue.tracks().history(id)).filter(all -> !all.isEmpty()))
            .map(History::new)
            .orElseThrow(() -> HttpErrorException.notFound("track", id)));
  }

  void revise(Context http, QueryParameters query) {
    ApiJson.send(
        http,
        HttpStatus.ACCEPTED,
        durableWriter.withTrack(http.pathParam("id"), () -> revise(track(http), query)));
  }

  private AcceptedRequest revise(Track track, QueryParameters query) {
    TrackRun run = finishedRun(track, query);
    refuseWhileEditsAreSaved(track, run);
    Options options = run.optionsWith(query.options());
    boolean heardAlike = options.hearsLike(run.optionsWith(Map.of()));
    if (!heardAlike) {
      models.plan(options);
    }
    return durableWriter.submit(
        Lane.LIVE,
        run.replay(track.id(), heardAlike ? ReplayStage.TOKENS : ReplayStage.FEATURES)
            .setName(
                run.id().equals(track.runId()) && track.state() == TrackState.DONE
                    ? track.name()
                    : run.name())
            .setOptions(options.toMap())
            .setForce(query.flag("force")));
  }

  /** The new run would start from the earlier edits, and take the place of the later. */
  private void refuseWhileEditsAreSaved(Track track, TrackRun run) {
    boolean otherEdits =
        catalogue.tracks().history(track.id()).stream()
            .filter(event -> event.requestId().equals(track.requestId()))
            .filter(event -> event.kind() == EventKind.ACCEPTED)
            .anyMatch(
                event ->
                    !Objects.equals(
                        event.options().get(TrackRun.EDITS), run.options().get(TrackRun.EDITS)));
    if (!track.state().ended() && otherEdits) {
      throw HttpErrorException.conflict(
          "edits of this track are being saved; try again in a moment");
    }
  }
}
