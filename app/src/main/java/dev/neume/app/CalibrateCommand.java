package dev.neume.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.evaluation.labels.LabelReader;
import dev.neume.evaluation.scoring.LabelFolder;
import dev.neume.evaluation.scoring.LabelKind;
import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.decoding.Device;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.platform.cli.ModelsOption;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Searches for the lambda at which onset detectors best match a user's labels. */
@Command(
    name = "calibrate",
    description = "Scores onset detectors on labelled audio, and searches for each one's lambda.")
public final class CalibrateCommand implements Callable<Integer> {
  private static final String SUFFIX = "-calibrated";

  @Spec private CommandSpec spec;
  @Mixin private ModelsOption models;

  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "Recordings with label files of the same names. Each folder counts alike.")
  private List<Path> folders;

  @Option(
      names = "--onset-detector",
      split = ",",
      paramLabel = "NAME",
      description = "Which detectors (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Save each detector with its best lambda, as the model NAME" + SUFFIX + ".")
  private @Nullable Path out;

  @Option(
      names = "--tolerance",
      paramLabel = "MS",
      description = "How far an onset may be from its label (default: ${DEFAULT-VALUE} ms).")
  private int toleranceMilliseconds = 50;

  @Option(names = "--no-search", description = "Only score the detectors as they are.")
  private boolean scoreOnly;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Code page of label files that are not Unicode, such as windows-1252.")
  private Charset legacy = UTF_8;

  private final FeatureExtractor extractor = new FeatureExtractor();
  private int status;

  @Override
  public Integer call() throws IOException {
    ModelCatalog catalog = new ModelCatalog(models.folders());
    List<LambdaSearch> searches = searches(catalog);
    try (ChunkTranscriber transcriber = new ChunkTranscriber(catalog, Device.CPU, 1)) {
      for (int set = 0; set < folders.size(); set++) {
        score(set, searches, transcriber);
      }
    }
    spec.commandLine().getOut().print(table(searches));
    spec.commandLine().getOut().flush();
    if (out != null) {
      for (LambdaSearch search : searches) {
        save(search, out);
      }
    }
    return status;
  }

  private List<LambdaSearch> searches(ModelCatalog catalog) {
    if (toleranceMilliseconds < 1 || toleranceMilliseconds > 1000) {
      throw new ParameterException(spec.commandLine(), "--tolerance must be from 1 to 1000 ms");
    }
    if (scoreOnly && out != null) {
      throw new ParameterException(spec.commandLine(), "--no-search finds nothing for --out");
    }
    Stream<String> all =
        catalog.list().stream()
            .filter(model -> model.kind().role().equals(ModelKind.ONSETS_ROLE))
            .map(ModelManifest::name);
    try {
      return (names.isEmpty() ? all : names.stream().distinct())
          .map(catalog::onsetDetector)
          .map(detector -> new LambdaSearch(detector, !scoreOnly, toleranceMilliseconds / 1000.0))
          .toList();
    } catch (BadInputException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  private void score(int set, List<LambdaSearch> searches, ChunkTranscriber transcriber)
      throws IOException {
    Path folder = folders.get(set);
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + " is not a folder");
    }
    LabelReader reader = new LabelReader(legacy);
    LabelFolder labels = LabelFolder.read(folder, reader);
    PrintWriter err = spec.commandLine().getErr();
    int scored = 0;
    for (Path file : AudioFiles.under(folder)) {
      try {
        Optional<double[]> onsets =
            labels.find(clip(folder, file), LabelKind.ONSETS).map(reader::onsets);
        if (onsets.isEmpty()) {
          err.println(file + ": skipped, as it has no onset labels");
          continue;
        }
        try (DecodedRecording recording = AudioFiles.decode(file)) {
          searches.forEach(
              search -> search.add(set, recording, onsets.get(), extractor, transcriber));
        }
        scored++;
      } catch (BadInputException e) {
        err.println(file + ": " + e.getMessage());
        status = 1;
      }
    }
    if (scored == 0) {
      throw new BadInputException(folder + " holds no recording with onset labels beside it");
    }
  }

  private static String clip(Path folder, Path file) {
    String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
    return Normalizer.normalize(Options.stem(name), Normalizer.Form.NFC);
  }

  /** In Markdown, which reads well enough as it is. */
  private String table(List<LambdaSearch> searches) {
    List<String> header = new ArrayList<>(List.of("Detector", "Lambda"));
    for (Path folder : folders) {
      Path whole = folder.toAbsolutePath().normalize();
      header.add(String.valueOf(whole.getFileName()).replaceAll("[|\\p{Cc}]", " "));
    }
    header.addAll(List.of("Mean F", "Times real time"));
    List<List<String>> rows = new ArrayList<>();
    rows.add(header);
    rows.add(Collections.nCopies(header.size(), "---"));
    for (LambdaSearch search : searches) {
      rows.add(row(search, "", search.own()));
      if (!scoreOnly) {
        rows.add(row(search, SUFFIX, search.best()));
      }
    }
    StringBuilder format = new StringBuilder("|");
    for (int column = 0; column < header.size(); column++) {
      int width = 0;
      for (List<String> row : rows) {
        width = Math.max(width, row.get(column).length());
      }
      format.append(" %-").append(width).append("s |");
    }
    return rows.stream()
        .map(row -> String.format(Locale.ROOT, format + "\n", row.toArray()))
        .collect(Collectors.joining());
  }

  private static List<String> row(LambdaSearch search, String suffix, LambdaSearch.Trial trial) {
    List<String> cells = new ArrayList<>();
    cells.add(search.detector().id().name() + suffix);
    cells.add(String.format(Locale.ROOT, "%.2f", trial.lambda()));
    Stream.concat(trial.bySet().stream(), Stream.of(trial.f()))
        .forEach(f -> cells.add(String.format(Locale.ROOT, "%.3f", f)));
    cells.add(Long.toString(Math.round(search.speed() / 10) * 10));
    return cells;
  }

  private void save(LambdaSearch search, Path folder) throws IOException {
    ModelManifest base = search.detector().manifest();
    String name = base.name() + SUFFIX;
    ModelManifest tuned =
        base.with(ModelSetting.LAMBDA, search.best().lambda())
            .renamed(name, base.name() + " with a lambda from neume calibrate.");
    search.detector().saveAs(tuned, folder.resolve(name));
    spec.commandLine()
        .getErr()
        .println("Saved; use it with --models-dir " + folder + " --onset-detector " + name);
  }
}
