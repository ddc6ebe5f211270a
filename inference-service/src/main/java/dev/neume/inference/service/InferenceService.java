package dev.neume.inference.service;

import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.worker.StageInstance;
import dev.neume.platform.worker.TransactionalWorker;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts inference's workers. */
public final class InferenceService {
  /** Enough to share the cost of a transaction, and few enough that live work waits little. */
  public static final int DEFAULT_BATCH_SIZE = 4;

  private static final Logger LOG = LoggerFactory.getLogger(InferenceService.class);

  private InferenceService() {}

  /** The workers share {@code listener}, which must outlive them. */
  public static Service start(
      Platform platform, StageInstance instance, ChunkTranscriber transcriber, int batchSize) {
    LOG.atInfo().addKeyValue("device", transcriber.device()).log("Running models");
    return instance.eachThread(
        member ->
            new TransactionalWorker<>(
                platform,
                new TransactionalWorker.Settings<>(
                    Stage.INFERENCE, Lane::features, member, batchSize),
                instance.cores(),
                new InferenceStep(platform, transcriber)));
  }
}
