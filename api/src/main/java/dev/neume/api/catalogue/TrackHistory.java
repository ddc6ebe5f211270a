package dev.neume.api.catalogue;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.EventKind;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.StoredTrack;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.Transcription;
import dev.neume.music.EnumLabels;
import dev.neume.platform.wire.RunRecords;
import dev.neume.topics.Lane;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What one track's events add up to.
 *
 * <p>Each request is answered by a run, which several requests may share, and takes its state from
 * that run. Ingest and score write their events apart, so SKIPPED may come before the run's DONE,
 * and JOINED before its STARTED or after its DONE. Requests that were produced straight to Kafka
 * have no ACCEPTED event, and their ids may be empty or repeat.
 *
 * <p>Results follow the order of the requests, not the order in which their runs end, so a slow
 * backfill never replaces a later correction.
 */
final class TrackHistory {
  private final List<Request> requests = new ArrayList<>();
  private final Map<String, Attempt> runs = new LinkedHashMap<>();

  private final Map<String, Transcription> results = new HashMap<>();

  /** What the track added to the totals with requests that are gone. */
  private final Map<String, Long> past;

  private Optional<Instant> deletedAt = Optional.empty();
  private int generation;
  private Instant updatedAt = Instant.EPOCH;

  private static final class Request {
    final TrackEvent first;
    @Nullable Attempt run;
    boolean skipped;

    Request(TrackEvent first) {
      this.first = first;
    }

    TrackState state() {
      return run == null ? TrackState.QUEUED : run.state;
    }
  }

  private static final class Attempt {
    /** Its STARTED event, or until then the first that spoke of it. */
    TrackEvent first;

    TrackState state = TrackState.RUNNING;
    float progress;
    boolean pruned;
    @Nullable TrackEvent end;

    Attempt(TrackEvent first) {
      this.first = first;
    }

    void end(TrackState outcome, TrackEvent event) {
      if (state != TrackState.DONE) {
        state = outcome;
        end = event;
      }
    }

    TrackRun view(Optional<Transcription> result) {
      return new TrackRun(
          first.getRunId(),
          state,
          state == TrackState.DONE ? 1 : Math.round(progress * 1000) / 1000.0,
          state == TrackState.FAILED ? requireNonNull(end).getDetail() : null,
          lane(first),
          first.getName(),
          first.getAudio(),
          new TreeMap<>(first.getOptions()),
          first.getKind() == EventKind.STARTED ? first.getSeconds() : null,
          first.getAt(),
          end == null ? null : end.getAt(),
          result.map(Transcription::getNoteCount).orElse(null),
          result.map(found -> RunRecords.models(found.getModels())).orElse(List.of()),
          first.getTrial());
    }
  }

  TrackHistory(StoredTrack stored) {
    past = new HashMap<>(stored.getPast());
    stored.getResults().forEach(result -> results.put(result.getRunId(), result));
    stored.getEvents().forEach(event -> add(event.getEvent()));
  }

  static Lane lane(TrackEvent event) {
    return event.getBackfill() ? Lane.BACKFILL : Lane.LIVE;
  }

  private void add(TrackEvent event) {
    if (event.getWithdrawn()) {
      withdraw(event);
      return;
    }
    updatedAt = event.getAt();
    Attempt known = runs.get(event.getRunId());
    switch (event.getKind()) {
      case ACCEPTED -> requests.add(new Request(event));
      case STARTED -> {
        answer(event);
        run(event).first = event;
      }
      case JOINED -> answer(event);
      case SKIPPED -> {
        answer(event).skipped = true;
        run(event).end(TrackState.DONE, event);
      }
      case PROGRESS -> {
        if (known != null) {
          known.progress = event.getProgress();
        }
      }
      case DONE -> {
        if (known != null) {
          known.end(TrackState.DONE, event);
        }
      }
      case FAILED -> {
        if (known == null || known.first.getKind() != EventKind.STARTED) {
          answer(event);
        }
        run(event).end(TrackState.FAILED, event);
      }
      case DELETED -> {
        // The first release's deletions left the earlier events in place.
        if (event.getGeneration() == 0) {
          addEndings(past);
          requests.clear();
          runs.clear();
        }
        deletedAt = Optional.of(event.getAt());
        generation = Math.max(generation, event.getGeneration());
      }
      case PRUNED -> {
        if (known != null) {
          known.pruned = true;
        }
      }
      case UNKNOWN -> {}
    }
  }

  private void withdraw(TrackEvent event) {
    last(request -> !request.state().ended() && TrackMerge.withdraws(event, request.first))
        .ifPresent(
            request -> {
              requests.remove(request);
              addOutcome(past, request, RunningCounts.SKIPPED);
            });
  }

  private Attempt run(TrackEvent event) {
    return runs.computeIfAbsent(event.getRunId(), id -> new Attempt(event));
  }

  private Request answer(TrackEvent event) {
    Request request =
        requests.stream()
            .filter(open -> open.run == null)
            .filter(open -> open.first.getRequestId().equals(event.getRequestId()))
            .findFirst()
            .orElse(null);
    if (request == null) {
      request = new Request(event);
      requests.add(request);
    }
    request.run = run(event);
    return request;
  }

  /** Empty if the track has been deleted, or has had no request. */
  Optional<Track> track() {
    return leading().map(this::track);
  }

  private Track track(Request leading) {
    Optional<TrackRun> served = servedRun();
    Optional<TrackRun> run = Optional.ofNullable(leading.run).map(this::view);
    Optional<TrackRun> shown = served.or(() -> run);
    Optional<Transcription> result = served.map(done -> results.get(done.id()));
    return new Track(
        leading.first.getTrackId(),
        leading.first.getName(),
        leading.state(),
        run.map(TrackRun::progress).orElse(0.0),
        run.map(TrackRun::error).orElse(null),
        leading.first.getRequestId(),
        served.map(TrackRun::id).orElse(null),
        shown.map(TrackRun::options).orElseGet(() -> new TreeMap<>(leading.first.getOptions())),
        shown.map(TrackRun::seconds).orElse(null),
        pending(),
        requests.get(0).first.getAt(),
        updatedAt,
        meta(),
        result.flatMap(Track.Findings::of).orElse(null),
        result.map(found -> RunRecords.warnings(found.getWarnings())).orElse(List.of()));
  }

  /** The request whose state is the track's. */
  private Optional<Request> leading() {
    Optional<Request> served = served();
    return last(
        request ->
            !request.first.getTrial()
                && (served.isEmpty() || !request.first.getBackfill() || request == served.get()));
  }

  private Optional<Request> served() {
    return requests.stream()
        .filter(request -> request.state() == TrackState.DONE && !request.first.getTrial())
        .reduce((earlier, later) -> discardsEdits(later, earlier) ? earlier : later);
  }

  /** A backfill never takes the place of what a person has corrected in the same recording. */
  private static boolean discardsEdits(Request later, Request earlier) {
    TrackEvent edited = requireNonNull(earlier.run).first;
    TrackEvent other = requireNonNull(later.run).first;
    String edits = edited.getOptions().get(TrackRun.EDITS);
    return later.first.getBackfill()
        && edits != null
        && other.getAudio().equals(edited.getAudio())
        && !edits.equals(other.getOptions().get(TrackRun.EDITS));
  }

  /** The finished run whose files are the track's. */
  Optional<TrackRun> servedRun() {
    return served().map(request -> view(requireNonNull(request.run)));
  }

  /** That of the latest request to give any. A backfill only passes on what the track had. */
  private Map<String, String> meta() {
    return last(request -> !request.first.getMeta().isEmpty() && !ofBackfill(request))
        .map(request -> new TreeMap<>(request.first.getMeta()))
        .orElseGet(TreeMap::new);
  }

  private int pending() {
    return (int) requests.stream().filter(request -> !request.state().ended()).count();
  }

  private TrackRun view(Attempt run) {
    return run.view(Optional.ofNullable(results.get(run.first.getRunId())));
  }

  /** Oldest first, without those that were pruned. */
  List<TrackRun> runs() {
    Attempt served = served().map(request -> request.run).orElse(null);
    return runs.values().stream()
        .filter(run -> !run.pruned || run == served)
        .map(this::view)
        .toList();
  }

  /** The runs that nothing needs, oldest first. None while work is pending, which may use any. */
  List<TrackRun> spareRuns() {
    List<@Nullable Attempt> needed = new ArrayList<>();
    served().ifPresent(request -> needed.add(request.run));
    leading().ifPresent(request -> needed.add(request.run));
    return pending() > 0
        ? List.of()
        : runs.values().stream()
            .filter(run -> !run.pruned && !needed.contains(run))
            .map(this::view)
            .toList();
  }

  /** The run that answered a request. */
  Optional<TrackRun> runOf(String requestId) {
    return last(request -> request.first.getRequestId().equals(requestId))
        .map(request -> request.run)
        .map(this::view);
  }

  Optional<Instant> deletedAt() {
    return deletedAt;
  }

  int generation() {
    return generation;
  }

  /** The key of every original that was submitted. */
  Set<String> originals() {
    return requests.stream()
        .map(request -> request.first.getAudio())
        .filter(key -> !key.isEmpty())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The key of the original that was submitted last. */
  Optional<String> latestAudio() {
    return last(request -> true).map(request -> request.first.getAudio());
  }

  /** The lane in which a dead letter's work travelled. */
  Lane lane(DeadLetter letter) {
    Attempt run = runs.get(letter.getRunId());
    if (run != null) {
      return lane(run.first);
    }
    RecordPosition source = letter.getSource();
    return source != null && source.getTopic().equals(Lane.BACKFILL.tracks().name())
        ? Lane.BACKFILL
        : Lane.LIVE;
  }

  /**
   * Whether a retry would undo something that came later. A backfill reruns the last audio that
   * worked, so its success says nothing about a failed upload.
   */
  boolean supersedes(DeadLetter letter) {
    boolean live = lane(letter) == Lane.LIVE;
    return deletedAt.filter(at -> at.isAfter(letter.getAt())).isPresent()
        || requests.stream()
            .filter(request -> request.state() == TrackState.DONE && !request.first.getTrial())
            .filter(request -> !(live && request.first.getBackfill()))
            .anyMatch(request -> request.first.getAt().isAfter(letter.getAt()));
  }

  /** What this track adds to each of the catalogue's {@link RunningCounts}. */
  Map<String, Long> totals() {
    Map<String, Long> totals = new HashMap<>(past);
    addEndings(totals);
    track()
        .ifPresent(
            track -> {
              totals.put(RunningCounts.tracks(track.state()), 1L);
              totals.put(RunningCounts.PENDING, (long) track.pending());
              totals.put(
                  RunningCounts.WAITING, requests.stream().filter(r -> r.run == null).count());
            });
    return totals;
  }

  /** What these events still add to the totals once they are erased. */
  Map<String, Long> totalsAfterDeletion() {
    Map<String, Long> totals = new HashMap<>(past);
    addEndings(totals);
    requests.stream()
        .filter(request -> !request.state().ended())
        .forEach(request -> addOutcome(totals, request, RunningCounts.SKIPPED));
    return totals;
  }

  private static boolean ofBackfill(Request request) {
    return request.first.getRequestId().startsWith(Backfill.REQUEST_PREFIX);
  }

  private static void addOutcome(Map<String, Long> totals, Request request, String outcome) {
    totals.merge(RunningCounts.ENDED, 1L, Long::sum);
    if (ofBackfill(request)) {
      totals.merge(RunningCounts.outcome(request.first.getRequestId(), outcome), 1L, Long::sum);
    }
  }

  private void addEndings(Map<String, Long> totals) {
    for (Request request : requests) {
      if (request.state().ended()) {
        addOutcome(
            totals,
            request,
            request.skipped ? RunningCounts.SKIPPED : EnumLabels.label(request.state()));
      }
    }
    for (Attempt run : runs.values()) {
      if (run.state == TrackState.DONE) {
        totals.merge(
            RunningCounts.AUDIO_MILLIS, Math.round(run.first.getSeconds() * 1000), Long::sum);
      }
    }
  }

  private Optional<Request> last(Predicate<Request> wanted) {
    return requests.stream().filter(wanted).reduce((earlier, later) -> later);
  }
}
