package dev.neume.evaluation.cli;

import dev.neume.music.BadInputException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Model.CommandSpec;

/** Writes a report, making its folder first. */
final class OutputFile {
  private OutputFile() {}

  static void write(CommandSpec command, Path file, String text) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.writeString(file, text);
    } catch (IOException e) {
      String cause = e instanceof AccessDeniedException ? "permission is denied" : e.getMessage();
      throw new BadInputException(file + ": the file cannot be written: " + cause, e);
    }
    command.commandLine().getErr().println("wrote " + file);
  }
}
