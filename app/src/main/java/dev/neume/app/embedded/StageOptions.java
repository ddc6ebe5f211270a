package dev.neume.app.embedded;

import dev.neume.inference.service.InferenceOptions;
import dev.neume.ingest.intake.InputOpener;
import dev.neume.ingest.service.IntakeOptions;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.cli.ModelsOption;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.cli.ThreadsOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;

/** The flags of a process that runs the stages itself. */
public final class StageOptions {
  @Mixin private ThreadsOption threads;
  @Mixin private ModelsOption models;
  @Mixin private IntakeOptions intake;
  @Mixin private InferenceOptions inference;

  /** The bundled models, those of {@code --models-dir}, and any more. */
  public ModelCatalog catalog(List<Path> more) {
    return new ModelCatalog(Stream.concat(models.folders().stream(), more.stream()).toList());
  }

  public StageDependencies open(ModelCatalog catalog, OwnedResources lifetime) {
    InputOpener accepted = intake.intake();
    int batchSize = inference.batchSize();
    int count = threads.count();
    return new StageDependencies(
        catalog, accepted, lifetime.own(inference.transcriber(catalog)), batchSize, count);
  }
}
