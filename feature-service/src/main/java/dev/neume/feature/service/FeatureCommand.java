package dev.neume.feature.service;

import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.ServiceCommand;
import dev.neume.platform.worker.StageInstance;
import dev.neume.topics.Stage;
import java.util.function.BiFunction;
import picocli.CommandLine.Command;

/** {@code neume service feature}, and the main class of this service's own jar. */
@Command(name = "feature", description = "Computes spectral features from chunks.")
public final class FeatureCommand extends ServiceCommand {
  public FeatureCommand() {
    super(Stage.FEATURE);
  }

  public static void main(String[] args) {
    CommandRunner.main(new FeatureCommand(), args);
  }

  @Override
  protected BiFunction<Platform, StageInstance, Service> prepare() {
    return FeatureService::start;
  }
}
