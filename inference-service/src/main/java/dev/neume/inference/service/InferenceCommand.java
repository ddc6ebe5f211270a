package dev.neume.inference.service;

import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.ModelsOption;
import dev.neume.platform.cli.ServiceCommand;
import dev.neume.platform.worker.StageInstance;
import dev.neume.topics.Stage;
import java.util.function.BiFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code neume service inference}, and the main class of this service's own jar. */
@Command(name = "inference", description = "Runs models, and publishes onsets, accents and tokens.")
public final class InferenceCommand extends ServiceCommand {
  @Mixin private ModelsOption models;
  @Mixin private InferenceOptions options;

  public InferenceCommand() {
    super(Stage.INFERENCE);
  }

  public static void main(String[] args) {
    CommandRunner.main(new InferenceCommand(), args);
  }

  @Override
  protected BiFunction<Platform, StageInstance, Service> prepare() {
    int batchSize = options.batchSize();
    // It lasts as long as the process.
    ChunkTranscriber transcriber = options.transcriber(new ModelCatalog(models.folders()));
    return (platform, instance) ->
        InferenceService.start(platform, instance, transcriber, batchSize);
  }
}
