package dev.neume.score.service;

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

/** {@code neume service score}, and the main class of this service's own jar. */
@Command(name = "score", description = "Gathers each track and writes its results.")
public final class ScoreCommand extends ServiceCommand {
  @Mixin private ModelsOption models;

  public ScoreCommand() {
    super(Stage.SCORE);
  }

  public static void main(String[] args) {
    CommandRunner.main(new ScoreCommand(), args);
  }

  @Override
  protected BiFunction<Platform, StageInstance, Service> prepare() {
    ModelCatalog catalog = new ModelCatalog(models.folders());
    return (platform, instance) -> ScoreService.start(platform, instance, catalog);
  }
}
