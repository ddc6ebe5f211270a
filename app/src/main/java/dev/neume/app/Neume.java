package dev.neume.app;

import dev.neume.api.ApiCommand;
import dev.neume.api.cli.BackfillCommand;
import dev.neume.api.cli.DeadLettersCommand;
import dev.neume.api.cli.DeleteCommand;
import dev.neume.api.cli.ExportCommand;
import dev.neume.api.cli.SearchCommand;
import dev.neume.api.cli.StatusCommand;
import dev.neume.api.cli.SubmitCommand;
import dev.neume.app.transcribe.TranscribeCommand;
import dev.neume.evaluation.cli.AgreementCommand;
import dev.neume.evaluation.cli.EvaluateCommand;
import dev.neume.feature.service.FeatureCommand;
import dev.neume.inference.service.InferenceCommand;
import dev.neume.ingest.service.IngestCommand;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.score.service.ScoreCommand;
import picocli.CommandLine.Command;

/** The command line. */
@Command(
    name = "neume",
    description = "Turns recordings into onsets, accents, notes, tokens and sheet music.",
    footer = {
      "",
      "Any option can also be a variable (NEUME_DATA_DIR for --data-dir).",
      "Exit status: 0 all done, 1 some input failed, 2 wrong usage."
    },
    subcommands = {
      TranscribeCommand.class,
      ServeCommand.class,
      Neume.OneService.class,
      SubmitCommand.class,
      StatusCommand.class,
      SearchCommand.class,
      ExportCommand.class,
      DeleteCommand.class,
      BackfillCommand.class,
      DeadLettersCommand.class,
      EvaluateCommand.class,
      AgreementCommand.class,
      ModelsCommand.class,
      CalibrateCommand.class,
      FeaturesCommand.class,
      ScaleCommand.class,
      DoctorCommand.class,
    })
public final class Neume {
  public static void main(String[] args) {
    CommandRunner.main(new Neume(), args);
  }

  @Command(
      name = "service",
      description = "Runs one service against a cluster.",
      subcommands = {
        IngestCommand.class,
        FeatureCommand.class,
        InferenceCommand.class,
        ScoreCommand.class,
        ApiCommand.class,
      })
  static final class OneService {}
}
