package dev.neume.app;

import dev.neume.models.ManifestJson;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelManifest;
import dev.neume.music.ModelId;
import dev.neume.platform.cli.ModelsOption;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Lists what {@code --model} and {@code --onset-detector} may name. */
@Command(name = "models", description = "Lists the models and onset detectors.")
public final class ModelsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private ModelsOption own;

  @Option(names = "--json", description = "Print each whole manifest, with its checksum.")
  private boolean json;

  @Override
  public Integer call() {
    List<ModelManifest> models = new ModelCatalog(own.folders()).list();
    PrintWriter out = spec.commandLine().getOut();
    out.print(json ? ManifestJson.writeListing(models) : table(models));
    out.flush();
    return 0;
  }

  private static String table(List<ModelManifest> models) {
    int width = models.stream().mapToInt(model -> model.name().length()).max().orElse(1);
    String row = "%-" + width + "s  %-9s  %-7s  %-12.12s  %s\n";
    StringBuilder table = new StringBuilder();
    table.append(String.format(Locale.ROOT, row, "NAME", "FINDS", "VERSION", "CHECKSUM", "ABOUT"));
    for (ModelManifest model : models) {
      ModelId id = model.id();
      String about = model.description().replaceAll("\\p{Cc}+", " ");
      table.append(
          String.format(
              Locale.ROOT, row, id.name(), id.role(), id.version(), id.checksum(), about));
    }
    return table.toString();
  }
}
