package dev.neume.ingest.service;

import dev.neume.ingest.intake.InputOpener;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.worker.StageInstance;
import dev.neume.platform.worker.TransactionalWorker;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;

/** Starts ingest's workers. */
public final class IngestService {
  private IngestService() {}

  /**
   * @param maxBacklog how far live audio may run ahead of inference, in records
   */
  public record Settings(ModelCatalog catalog, InputOpener intake, long maxBacklog) {
    /** About a gigabyte of records: hours of audio to work on, and far from outliving retention. */
    public static final long DEFAULT_MAX_BACKLOG = 2000;
  }

  public static Service start(Platform platform, StageInstance instance, Settings settings) {
    return instance.eachThread(
        member ->
            new TransactionalWorker<>(
                platform,
                new TransactionalWorker.Settings<>(Stage.INGEST, Lane::tracks, member, 1),
                instance.cores(),
                new IngestStep(platform, settings)));
  }
}
