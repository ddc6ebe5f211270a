package dev.neume.app.embedded;

import dev.neume.feature.service.FeatureService;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.service.InferenceService;
import dev.neume.ingest.intake.InputOpener;
import dev.neume.ingest.service.IngestService;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.worker.CorePermits;
import dev.neume.platform.worker.StageInstance;
import dev.neume.score.service.ScoreService;
import dev.neume.topics.Stage;
import java.util.Collection;

/** What the four stages need to run in this process. The transcriber must outlive them. */
public record StageDependencies(
    ModelCatalog catalog,
    InputOpener intake,
    ChunkTranscriber transcriber,
    int batchSize,
    int threads) {

  /** Starts these stages as services of a platform, sharing this process's cores. */
  public Service start(Platform platform, Collection<Stage> stages, String instanceId) {
    CorePermits cores = new CorePermits(threads);
    StageInstance heavy = new StageInstance(instanceId, threads, cores);
    // Inference is about two thirds of all the work.
    StageInstance light = new StageInstance(instanceId, (threads + 1) / 2, cores);
    var ingest =
        new IngestService.Settings(catalog, intake, IngestService.Settings.DEFAULT_MAX_BACKLOG);
    return Service.all(
        stages.stream()
            .map(
                stage ->
                    switch (stage) {
                      case INGEST -> IngestService.start(platform, light, ingest);
                      case FEATURE -> FeatureService.start(platform, light);
                      case INFERENCE ->
                          InferenceService.start(platform, heavy, transcriber, batchSize);
                      case SCORE -> ScoreService.start(platform, light, catalog);
                    })
            .toList());
  }
}
