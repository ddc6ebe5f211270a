package dev.neume.score.service;

import dev.neume.avro.HeardRun;
import dev.neume.avro.Run;
import dev.neume.avro.Summary;
import dev.neume.avro.Transcription;
import dev.neume.models.ModelCatalog;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.Performance;
import dev.neume.music.TrackSummary;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.RunFiles;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.wire.ChunkRecords;
import dev.neume.platform.wire.RunRecords;
import dev.neume.score.layout.RhythmSource;
import dev.neume.score.network.NotationModels;
import dev.neume.score.results.ResultFiles;
import java.util.List;
import java.util.Optional;

/** Writes a gathered run's result files to the blob store. For one thread. */
final class RunResults {
  private final ModelCatalog catalog;
  private final RecentRhythms rhythms = new RecentRhythms();

  RunResults(ModelCatalog catalog) {
    this.catalog = catalog;
  }

  /**
   * Files that an earlier try wrote are not made again, so a recording whose score outlasts one
   * transaction gets through in the next.
   *
   * @return empty if the run is no longer wanted, and so ends with no record
   */
  Optional<Transcription> store(HeardRun heard, BlobStore blobs) {
    Run run = heard.getRun();
    TrackFiles files = new TrackFiles(blobs, run.getTrackId());
    if (withdrawn(run, files)) {
      return Optional.empty();
    }
    RunFiles stored = files.run(run.getRunId());
    Transcription transcription = stored.ending().orElseGet(() -> write(heard, stored));
    return withdrawn(run, files) ? Optional.empty() : Optional.of(transcription);
  }

  private Transcription write(HeardRun heard, RunFiles stored) {
    Run run = heard.getRun();
    Performance performance =
        Performance.join(
                ChunkRecords.allOf(heard).stream().map(ChunkRecords::hearing).toList(),
                run.getTuningCents(),
                RunRecords.models(run))
            .withWarnings(RunRecords.warnings(run.getWarnings()));
    ResultFiles results =
        new ResultFiles(
            performance,
            RunRecords.options(run),
            NotationModels.of(catalog, RunRecords.models(run)),
            run.getBackfill() ? RhythmSource.FRESH : rhythms);
    TrackSummary summary = results.summary();
    return stored.put(
        results.files(Format.all()),
        heard,
        Transcription.newBuilder()
            .setTrackId(run.getTrackId())
            .setRunId(run.getRunId())
            .setName(run.getName())
            .setOptions(run.getOptions())
            .setModels(run.getModels())
            .setSeconds(RunRecords.seconds(run))
            .setNoteCount(performance.notes().size())
            .setSummary(
                new Summary(
                    summary.key().toString(),
                    summary.tempo(),
                    summary.timeSignature().toString(),
                    summary.parts().stream().map(EnumLabels::label).toList(),
                    summary.confidence()))
            .setWarnings(RunRecords.warningRecords(summary.warnings()))
            .setMeta(run.getMeta())
            .setGeneration(run.getGeneration()));
  }

  /** Marks a run as failed. False if it is no longer wanted, and so ends with no record. */
  static boolean fail(Run run, String cause, BlobStore blobs) {
    TrackFiles files = new TrackFiles(blobs, run.getTrackId());
    files.run(run.getRunId()).markFailed(cause);
    return !withdrawn(run, files);
  }

  /** Whether the track has been deleted. If so, all that any stage wrote for the run is removed. */
  private static boolean withdrawn(Run run, TrackFiles files) {
    boolean deleted = files.deletedDuring(run);
    if (deleted) {
      files.deleteRuns(List.of(run.getRunId()));
    }
    return deleted;
  }
}
