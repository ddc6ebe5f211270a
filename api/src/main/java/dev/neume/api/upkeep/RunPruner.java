package dev.neume.api.upkeep;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.api.catalogue.Tracks;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackEvent;
import dev.neume.platform.Platform;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.wire.RunRecords;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Removes the files of each track's oldest runs. The run that is served always stays. */
final class RunPruner implements AutoCloseable {
  private static final int BATCH = 100;

  /** Long enough for a trial's report to be read. */
  private static final Duration TRIALS_KEPT = Duration.ofDays(7);

  private final Platform platform;
  private final Catalogue catalogue;
  private final Submitter submitter;

  /** Runs to keep beside the one that is served. */
  private final int spare;

  RunPruner(Platform platform, Catalogue catalogue, int keep) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.submitter = new Submitter(platform);
    this.spare = keep - 1;
  }

  void pass() {
    for (List<Tracks.SpareRuns> batch = catalogue.tracks().withSpareRuns(spare, "", BATCH);
        !batch.isEmpty();
        batch =
            catalogue.tracks().withSpareRuns(spare, batch.get(batch.size() - 1).trackId(), BATCH)) {
      prune(batch.stream().filter(track -> !excess(track).isEmpty()).toList());
    }
  }

  /**
   * A request may be answered by an old run until that run's claim is gone. So claims go first, and
   * files only if the run is still spare after that.
   */
  private void prune(List<Tracks.SpareRuns> tracks) {
    if (tracks.isEmpty()) {
      return;
    }
    tracks.forEach(track -> platform.files(track.trackId()).claims().release(excess(track)));
    catalogue.catchUp();
    List<TrackEvent> pruned = new ArrayList<>();
    for (Tracks.SpareRuns before : tracks) {
      Tracks.SpareRuns now = catalogue.tracks().spareRuns(before.trackId());
      List<String> runIds = excess(now).stream().filter(excess(before)::contains).toList();
      platform.files(now.trackId()).deleteRuns(runIds);
      for (String runId : runIds) {
        pruned.add(
            RunRecords.event(EventKind.PRUNED, now.trackId())
                .setRunId(runId)
                .setGeneration(now.generation())
                .build());
      }
    }
    catalogue.commit(submitter::commit, outbox -> pruned.forEach(outbox::send));
  }

  private List<String> excess(Tracks.SpareRuns track) {
    Instant oldTrials = Instant.now().minus(TRIALS_KEPT);
    List<String> candidates =
        track.runs().stream()
            .filter(run -> !run.trial() || run.startedAt().isBefore(oldTrials))
            .map(TrackRun::id)
            .toList();
    return candidates.subList(0, Math.max(0, candidates.size() - spare));
  }

  @Override
  public void close() {
    submitter.close();
  }
}
