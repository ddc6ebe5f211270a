package dev.neume.app.transcribe;

import dev.neume.app.direct.DirectPipeline;
import dev.neume.app.direct.PdfMaker;
import dev.neume.app.embedded.DataFolder;
import dev.neume.app.embedded.EmbeddedPlatform;
import dev.neume.app.embedded.EmbeddedSchemaRegistry;
import dev.neume.app.embedded.StageDependencies;
import dev.neume.app.embedded.StageOptions;
import dev.neume.models.ModelCatalog;
import dev.neume.music.BadInputException;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.FolderBlobStore;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.ConnectionOptions;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.cli.RunOptions;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.SchemaRegistry;
import dev.neume.signal.media.RecordingFolder;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code neume transcribe}. */
@Command(
    name = "transcribe",
    description = "Turns files or folders of audio or MIDI into notes and scores.")
public final class TranscribeCommand implements Callable<Integer> {
  private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(10);

  @Spec private CommandSpec command;

  @Parameters(arity = "1..*", paramLabel = "INPUT", description = "Files or folders.")
  private List<Path> arguments;

  @Option(
      names = {"-o", "--out"},
      required = true,
      paramLabel = "DIR",
      description = "Where results go.")
  private Path out;

  @Option(
      names = "--formats",
      paramLabel = "LIST",
      description =
          "Of mid, musicxml, ly, abc, pdf, json, notes, onsets, accents, beats, segments and tokens; or"
              + " all (but pdf). Default: ${DEFAULT-VALUE}.")
  private String formats = "mid,musicxml,ly,json";

  @Mixin private RunOptions runOptions;

  @Option(names = "--direct", description = "Runs the same stages with no broker.")
  private boolean direct;

  @Option(
      names = "--timings",
      description = "With --direct, reports the seconds spent in each stage.")
  private boolean timings;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Keeps the embedded broker's data, so that finished work is not done again.")
  private Optional<Path> dataDir = Optional.empty();

  @Option(names = "--force", description = "Runs again what a kept platform has already finished.")
  private boolean force;

  @Option(
      names = "--lilypond",
      paramLabel = "COMMAND",
      description = "The program that makes PDFs.")
  private String lilyPond = PdfMaker.DEFAULT_COMMAND;

  @Option(
      names = "--pdf-seconds",
      paramLabel = "N",
      description = "How long one PDF may take. Default: ${DEFAULT-VALUE}.")
  private int pdfSeconds = PdfMaker.DEFAULT_SECONDS;

  @Mixin private StageOptions stageOptions;
  @Mixin private ConnectionOptions connection;

  @Override
  public Integer call() throws IOException {
    Map<String, String> given = runOptions.given();
    ModelCatalog catalog = usage(() -> stageOptions.catalog(modelFolders(given)));
    Options options = Options.parse(given);
    if (direct || !connection.hasCluster()) {
      usage(() -> catalog.plan(options));
    }
    ProgressPrinter progress = new ProgressPrinter(command.commandLine().getErr(), onTerminal());
    ResultReporter outcomes =
        new ResultReporter(
            usage(() -> Format.parseList(formats)),
            PdfMaker.of(lilyPond, pdfSeconds),
            command.commandLine().getOut(),
            progress);
    try (OwnedResources lifetime = new OwnedResources()) {
      StageDependencies stages = stageOptions.open(catalog, lifetime);
      InputFinder.Found found = InputFinder.find(arguments, out, progress::failed);
      List<InputFile> inputs = found.inputs();
      progress.expect(inputs.size());
      if (!inputs.isEmpty()) {
        Files.createDirectories(out);
        progress.say("Transcribing on " + stages.transcriber().device() + ", " + route());
        run(inputs, options, stages, outcomes, lifetime);
      }
      progress.countWarnings();
      RecordingFolder.describePassedOver(found.passedOver()).ifPresent(progress::say);
    }
    return progress.anyFailed() ? CommandRunner.FAILED : 0;
  }

  @SuppressWarnings("SystemConsoleNull") // AnswerPrinter.isTerminal needs Java 22.
  private static boolean onTerminal() {
    return System.console() != null;
  }

  private String route() {
    if (direct) {
      return "with no broker";
    }
    return connection.hasCluster() ? "through Kafka" : "through an embedded Kafka broker";
  }

  private void run(
      List<InputFile> inputs,
      Options options,
      StageDependencies stages,
      ResultReporter outcomes,
      OwnedResources lifetime)
      throws IOException {
    if (direct) {
      DirectPipeline pipeline = lifetime.own(new DirectPipeline(stages));
      runDirectly(inputs, options, pipeline, outcomes, lifetime);
      if (timings) {
        command.commandLine().getErr().println(pipeline.times().summary());
      }
      return;
    }
    // With nothing behind it, a composite registry costs nothing.
    MeterRegistry meters = new CompositeMeterRegistry();
    Platform platform;
    Service services;
    if (connection.hasCluster()) {
      platform = lifetime.own(join(meters, lifetime));
      Backlog backlog = new Backlog(platform.cluster());
      List<Stage> unstaffed =
          Stream.of(Stage.values()).filter(s -> backlog.workers(s) == 0).toList();
      services = lifetime.own(stages.start(platform, unstaffed, UUID.randomUUID().toString()));
    } else {
      DataFolder data =
          lifetime.own(
              dataDir.isPresent() ? DataFolder.open(dataDir.get()) : DataFolder.temporary());
      platform = EmbeddedPlatform.start(data, 0, stages.threads(), meters, lifetime).platform();
      services = lifetime.own(stages.start(platform, List.of(Stage.values()), "embedded"));
    }
    new PlatformTranscription(platform, outcomes, stages.intake().limits().maxBytes())
        .transcribe(inputs, options, force, () -> services.live() || lifetime.ending());
  }

  private static void runDirectly(
      List<InputFile> inputs,
      Options options,
      DirectPipeline pipeline,
      ResultReporter outcomes,
      OwnedResources lifetime) {
    pipeline.forEach(
        inputs,
        input -> {
          try {
            outcomes.done(
                input,
                pipeline.transcribe(
                    input.file(),
                    options,
                    outcomes.needed(),
                    share -> outcomes.advance(input, share),
                    warnings -> outcomes.warned(input, warnings)));
          } catch (RuntimeException | OutOfMemoryError e) {
            if (!lifetime.ending()) {
              outcomes.failed(
                  input,
                  e instanceof UncheckedIOException io
                      ? CommandRunner.describe(io)
                      : DeadLetters.cause(e));
            }
          }
        });
  }

  /** Connects to a named cluster. One that has never used another registry may keep its own. */
  private Platform join(MeterRegistry meters, OwnedResources lifetime) {
    BlobStore blobs =
        connection
            .blobs()
            .or(() -> dataDir.map(folder -> FolderBlobStore.open(DataFolder.blobsOf(folder))))
            .orElseThrow(() -> connection.missing("--blob-store"));
    Cluster cluster = lifetime.own(connection.cluster());
    Optional<SchemaRegistry> registry = connection.registry();
    if (registry.isEmpty()) {
      Set<String> topics = cluster.topicNames();
      if (topics.contains(Topics.TOKENS.name()) && !topics.contains(EmbeddedSchemaRegistry.TOPIC)) {
        throw connection.missing("--registry-url");
      }
      registry = Optional.of(lifetime.own(new EmbeddedSchemaRegistry(cluster)));
    }
    return Platform.connect(cluster, registry.get(), blobs, meters, CONNECT_PATIENCE);
  }

  /** Replaces each option that names a model's folder with the model's name. */
  private static List<Path> modelFolders(Map<String, String> given) {
    List<Path> folders = new ArrayList<>();
    for (String option : List.of("model", "onset-detector")) {
      String value = given.get(option);
      if (value != null && Files.isRegularFile(Path.of(value, "manifest.json"))) {
        folders.add(Path.of(value));
        given.put(option, ModelCatalog.nameOf(Path.of(value)));
      }
    }
    return folders;
  }

  private <T> T usage(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BadInputException e) {
      throw new ParameterException(command.commandLine(), String.valueOf(e.getMessage()), e);
    }
  }
}
