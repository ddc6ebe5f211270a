package dev.neume.platform.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** {@code --models-dir}. */
public final class ModelsOption {
  @Option(
      names = "--models-dir",
      paramLabel = "DIR",
      split = ",",
      description = "Folders of models to offer beside the bundled ones.")
  private List<Path> folders = new ArrayList<>();

  public List<Path> folders() {
    return List.copyOf(folders);
  }
}
