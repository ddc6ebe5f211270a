package dev.neume.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.neume.app.direct.DirectPipeline;
import dev.neume.app.direct.PdfMaker;
import dev.neume.app.embedded.DataFolder;
import dev.neume.app.embedded.EmbeddedPlatform;
import dev.neume.app.embedded.StageDependencies;
import dev.neume.app.embedded.StageOptions;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.Platform;
import dev.neume.platform.SetupException;
import dev.neume.platform.blob.LocalBlob;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.ConnectionOptions;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.engraving.LilyPondProgram;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.TopicCheck;
import dev.neume.platform.kafka.WorkerPermissionCheck;
import dev.neume.topics.Stage;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code neume doctor}: tries each part of the installation for real. */
@Command(
    name = "doctor",
    description = "Checks the installation and, given --bootstrap-servers, a platform.")
final class DoctorCommand implements Callable<Integer> {
  private static final int TONE_RATE_HZ = 44_100;

  @Spec private CommandSpec command;
  @Mixin private StageOptions stageOptions;
  @Mixin private ConnectionOptions connection;

  @Option(
      names = "--lilypond",
      paramLabel = "COMMAND",
      description = "The program that makes PDFs.")
  private String lilyPond = PdfMaker.DEFAULT_COMMAND;

  private boolean healthy = true;

  @Override
  public Integer call() {
    check(
        "Java",
        () -> Runtime.version() + ", heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MB");
    check("File names", DoctorCommand::fileNames);
    check("Decoder and models", this::transcribeTone);
    check("Kafka", connection.hasCluster() ? this::reachPlatform : DoctorCommand::startBroker);
    Optional<String> version = new LilyPondProgram(lilyPond, Duration.ofSeconds(30)).version();
    report(
        version.isPresent() ? "ok" : "absent",
        "LilyPond",
        version.orElse("install it for PDFs; nothing else needs it"));
    return healthy ? 0 : CommandRunner.FAILED;
  }

  private void check(String part, Callable<String> trial) {
    try {
      report("ok", part, trial.call());
    } catch (Exception | LinkageError e) {
      healthy = false;
      report(
          "FAILED",
          part,
          e instanceof Exception failure ? CommandRunner.describe(failure) : e.toString());
    }
  }

  private void report(String verdict, String part, String detail) {
    command.commandLine().getOut().printf(Locale.ROOT, "%-7s %s: %s%n", verdict, part, detail);
  }

  private static String fileNames() {
    try {
      return "names such as " + Path.of("Dvořák 月") + " can be read";
    } catch (InvalidPathException e) {
      throw new SetupException(
          "names outside ASCII cannot be read; set LC_ALL to a UTF-8 locale", e);
    }
  }

  private String transcribeTone() throws IOException {
    try (OwnedResources lifetime = new OwnedResources()) {
      Path tone =
          lifetime.own(new LocalBlob(Files.createTempFile("neume-tone", ".wav"), true)).file();
      writePluckedA(tone);
      StageDependencies stages = stageOptions.open(stageOptions.catalog(List.of()), lifetime);
      byte[] notes =
          lifetime
              .own(new DirectPipeline(stages))
              .transcribe(tone, Options.DEFAULTS, Set.of(Format.NOTES), share -> {})
              .get(Format.NOTES);
      if (!new String(requireNonNull(notes), UTF_8).contains(",69,")) {
        throw new SetupException("the default model did not hear a test tone");
      }
      return "heard a test tone on " + stages.transcriber().device();
    }
  }

  private static void writePluckedA(Path file) throws IOException {
    ByteBuffer samples = ByteBuffer.allocate(Short.BYTES * TONE_RATE_HZ);
    for (int i = 0; i < TONE_RATE_HZ; i++) {
      double seconds = (double) i / TONE_RATE_HZ;
      double value = 0;
      for (int harmonic = 1; harmonic <= 6; harmonic++) {
        value +=
            Math.sin(2 * Math.PI * 440 * harmonic * seconds)
                * Math.exp(-3 * harmonic * seconds)
                / harmonic;
      }
      samples.putShort((short) (8000 * value));
    }
    AudioFormat format = new AudioFormat(TONE_RATE_HZ, Short.SIZE, 1, true, true);
    try (AudioInputStream audio =
        new AudioInputStream(new ByteArrayInputStream(samples.array()), format, TONE_RATE_HZ)) {
      AudioSystem.write(audio, AudioFileFormat.Type.WAVE, file.toFile());
    }
  }

  private static String startBroker() throws IOException {
    try (OwnedResources lifetime = new OwnedResources()) {
      DataFolder data = lifetime.own(DataFolder.temporary());
      Platform platform =
          EmbeddedPlatform.start(data, 0, 1, new CompositeMeterRegistry(), lifetime).platform();
      return "an embedded broker started, with "
          + platform.cluster().topicNames().size()
          + " topics";
    }
  }

  private String reachPlatform() {
    try (Platform platform = connection.connect(new CompositeMeterRegistry(), Duration.ZERO)) {
      TopicCheck.risks(platform.cluster()).forEach(risk -> report("warning", "Topics", risk));
      WorkerPermissionCheck.run(platform);
      Backlog backlog = new Backlog(platform.cluster());
      return "reached the cluster, registry and blob store, and ran a transaction; workers: "
          + Stream.of(Stage.values())
              .map(stage -> stage.label() + " " + backlog.workers(stage))
              .collect(Collectors.joining(", "));
    }
  }
}
