package dev.neume.evaluation.cli;

import dev.neume.evaluation.labels.LabelReader;
import dev.neume.evaluation.measures.OnsetMeasure;
import dev.neume.evaluation.report.EvaluationReport;
import dev.neume.evaluation.report.PianoRoll;
import dev.neume.evaluation.scoring.AccentBreakdown;
import dev.neume.evaluation.scoring.ClipOutcome;
import dev.neume.evaluation.scoring.ClipScorer;
import dev.neume.evaluation.scoring.Evaluation;
import dev.neume.evaluation.scoring.LabelFolder;
import dev.neume.evaluation.scoring.LabelResultPairing;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code neume evaluate}. */
@Command(name = "evaluate", description = "Scores results against labels.", sortOptions = false)
public final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "REFERENCE",
      description = "A folder of labels, or one file.")
  private Path reference;

  @Parameters(
      index = "1",
      paramLabel = "ESTIMATE",
      description = "A folder of results, or one file.")
  private Path estimate;

  @Option(names = "--json", description = "Print each measure's mean as one JSON object.")
  private boolean json;

  @Option(
      names = "--details",
      description = "Print JSON with precision, recall and the scores of every clip.")
  private boolean details;

  @Option(
      names = "--breakdown",
      description = "Score accents by number of parts, dynamic and octave. With --json, only that.")
  private boolean breakdown;

  @Option(
      names = "--worst",
      paramLabel = "N",
      description = "How many of the worst clips to list (default: 5).")
  private int worst = 5;

  @Option(
      names = "--tolerance",
      paramLabel = "MS",
      converter = ToleranceConverter.class,
      description = "How far an onset may lie from its label (default: 50).")
  private double window = OnsetMeasure.WINDOW_SECONDS;

  @Option(
      names = "--piano-roll",
      paramLabel = "CLIP",
      description = "Draw this clip's hits, misses and false notes.")
  private @Nullable String clipToDraw;

  @Option(
      names = "--svg",
      paramLabel = "FILE",
      description =
          "Where to draw the piano roll (default: CLIP.svg). Alone, draws the worst clip.")
  private @Nullable Path svg;

  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() {
    checkUsage();
    LabelReader reader = reading.reader();
    LabelFolder labels = open(reference, estimate, reader);
    LabelFolder results = open(estimate, reference, reader);
    if (clipToDraw != null && !labels.clips().contains(clipToDraw)) {
      throw usage(
          "there is no clip '"
              + clipToDraw
              + "' in "
              + reference
              + labels.clips().stream()
                  .findFirst()
                  .map(clip -> "; clips are named like '" + clip + "'")
                  .orElse(""));
    }
    ClipScorer scorer = new ClipScorer(reader, window);
    Evaluation evaluation = Evaluation.of(labels, results, scorer);
    PrintWriter err = spec.commandLine().getErr();
    evaluation.warnings().forEach(warning -> err.println("warning: " + warning));
    evaluation.failures().forEach(err::println);
    if (evaluation.clips().isEmpty()) {
      if (evaluation.failures().isEmpty()) {
        throw new BadInputException(
            reference
                + " and "
                + estimate
                + " hold no kind of file in common, such as take.notes.csv or take.onsets; transcribe with --formats all");
      }
      return 1;
    }
    PrintWriter out = spec.commandLine().getOut();
    if (breakdown) {
      AccentBreakdown accents = AccentBreakdown.of(labels, results, scorer);
      out.print(
          json
              ? EvaluationReport.json(accents)
              : EvaluationReport.text(evaluation, worst) + EvaluationReport.text(accents));
    } else {
      out.print(
          details
              ? EvaluationReport.detailedJson(evaluation, worst)
              : json
                  ? EvaluationReport.json(evaluation)
                  : EvaluationReport.text(evaluation, worst));
    }
    out.flush();
    if (clipToDraw != null || svg != null) {
      String clip = clipToDraw != null ? clipToDraw : worstClip(evaluation);
      Path file = svg != null ? svg : Path.of(clip.substring(clip.lastIndexOf('/') + 1) + ".svg");
      OutputFile.write(spec, file, PianoRoll.svg(ClipOutcome.of(clip, labels, results, scorer)));
    }
    return evaluation.failures().isEmpty() ? 0 : 1;
  }

  private void checkUsage() {
    for (Path path : List.of(reference, estimate)) {
      if (!Files.exists(path)) {
        throw new BadInputException(path + ": there is no such file or folder");
      }
    }
    if (Files.isDirectory(reference) != Files.isDirectory(estimate)) {
      throw usage("give two folders or two files");
    }
    if (breakdown && details) {
      throw usage("give --breakdown or --details, not both");
    }
    if (worst < 0) {
      throw usage("--worst cannot be negative");
    }
  }

  private LabelFolder open(Path path, Path other, LabelReader reader) {
    return Files.isDirectory(path)
        ? LabelFolder.read(path, reader, other)
        : LabelFolder.ofFile(
            path,
            Options.stem(reference.getFileName().toString())
                .replaceFirst("(?<=.)\\.(onsets|notes)$", ""),
            reader);
  }

  private static String worstClip(Evaluation evaluation) {
    return Stream.of(LabelResultPairing.NOTES, LabelResultPairing.ONSETS)
        .flatMap(comparison -> evaluation.worst(comparison, Integer.MAX_VALUE).stream())
        .filter(clip -> !clip.resultMissing())
        .findFirst()
        .orElse(evaluation.clips().get(0))
        .clip();
  }

  private ParameterException usage(String message) {
    return new ParameterException(spec.commandLine(), message);
  }
}
