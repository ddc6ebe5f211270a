package dev.neume.inference.service;

import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.decoding.Device;
import dev.neume.models.ModelCatalog;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say where and how models run. */
public final class InferenceOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "auto (default), cpu or cuda. cuda needs the GPU build.")
  private Device device = Device.AUTO;

  @Option(
      names = "--batch-size",
      paramLabel = "N",
      description = "The most chunks in one batch and transaction. Default: 4.")
  private int batchSize = InferenceService.DEFAULT_BATCH_SIZE;

  /** Each call uses one core: whole chunks side by side scale better than threads inside one. */
  public ChunkTranscriber transcriber(ModelCatalog catalog) {
    return new ChunkTranscriber(catalog, device, 1);
  }

  public int batchSize() {
    if (batchSize < 1) {
      throw new ParameterException(command.commandLine(), "--batch-size must be 1 or more");
    }
    return batchSize;
  }
}
