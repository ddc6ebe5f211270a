package dev.neume.platform.cli;

import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code --threads}. */
public final class ThreadsOption {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The most cores to use. Default: all.")
  private int threads = Runtime.getRuntime().availableProcessors();

  public int count() {
    if (threads < 1) {
      throw new ParameterException(command.commandLine(), "--threads must be 1 or more");
    }
    return Math.min(threads, Runtime.getRuntime().availableProcessors());
  }
}
