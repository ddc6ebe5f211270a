package dev.neume.ingest.service;

import dev.neume.models.ModelCatalog;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.SetupException;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.ModelsOption;
import dev.neume.platform.cli.ServiceCommand;
import dev.neume.platform.worker.StageInstance;
import dev.neume.topics.Stage;
import java.util.function.BiFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code neume service ingest}, and the main class of this service's own jar. */
@Command(name = "ingest", description = "Decodes submitted tracks into chunks.")
public final class IngestCommand extends ServiceCommand {
  @Mixin private ModelsOption models;
  @Mixin private IntakeOptions intake;

  @Option(
      names = "--max-backlog",
      paramLabel = "RECORDS",
      description = "How far live audio may run ahead of inference. Default: 2000.")
  private long maxBacklog = IngestService.Settings.DEFAULT_MAX_BACKLOG;

  public IngestCommand() {
    super(Stage.INGEST);
  }

  public static void main(String[] args) {
    CommandRunner.main(new IngestCommand(), args);
  }

  @Override
  protected BiFunction<Platform, StageInstance, Service> prepare() {
    if (maxBacklog < 1) {
      throw new SetupException("--max-backlog must be 1 or more");
    }
    var settings =
        new IngestService.Settings(new ModelCatalog(models.folders()), intake.intake(), maxBacklog);
    return (platform, instance) -> IngestService.start(platform, instance, settings);
  }
}
