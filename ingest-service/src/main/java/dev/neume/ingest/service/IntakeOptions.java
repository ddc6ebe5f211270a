package dev.neume.ingest.service;

import dev.neume.ingest.decode.SizeLimits;
import dev.neume.ingest.intake.InputOpener;
import java.time.Duration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say what ingest accepts and how it cuts it. */
public final class IntakeOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--chunk-seconds",
      paramLabel = "N",
      description = "The span of a chunk, from 1 to 34. It changes no result. Default: 34.")
  private int chunkSeconds = InputOpener.DEFAULT_CHUNK_SECONDS;

  @Option(
      names = "--max-hours",
      paramLabel = "N",
      description = "The longest recording to accept. Default: ${DEFAULT-VALUE}.")
  private double maxHours = SizeLimits.DEFAULTS.maxLength().toMinutes() / 60.0;

  @Option(
      names = "--max-file-bytes",
      paramLabel = "N",
      description = "The largest file to accept. Default: ${DEFAULT-VALUE}.")
  private long maxBytes = SizeLimits.DEFAULTS.maxBytes();

  public InputOpener intake() {
    if (chunkSeconds < 1 || chunkSeconds > InputOpener.MAX_CHUNK_SECONDS) {
      throw new ParameterException(
          command.commandLine(),
          "--chunk-seconds must be from 1 to " + InputOpener.MAX_CHUNK_SECONDS);
    }
    if (!(maxHours > 0) || maxBytes < 1) {
      throw new ParameterException(
          command.commandLine(), "--max-hours and --max-file-bytes must be above 0");
    }
    return new InputOpener(
        new SizeLimits(maxBytes, Duration.ofMillis(Math.round(maxHours * 3_600_000))),
        chunkSeconds);
  }
}
