package dev.neume.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.inference.decoding.ChunkJob;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.decoding.Device;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.models.ModelPlan;
import dev.neume.models.ModelSetting;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.platform.cli.CommandRunner;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The commands and cores that work on audio with no pipeline, with the bundled models. */
class SignalCommandsTest {
  private static final int SECONDS = 4;
  private static final int[] PITCHES = {60, 64, 67, 72, 55, 62, 65, 69};

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void featuresAreWrittenAsNumpyArraysAndABadFileFailsAlone() throws IOException {
    Path in = plucks(folder.resolve("in/deep/take.WAV")).getParent().getParent();
    Files.writeString(in.resolve("bad.mp3"), "not audio at all");

    assertThat(run(new FeaturesCommand(), in, "--features", "mel-stack", "--out", folder))
        .isEqualTo(1);

    assertThat(err.toString()).hasLineCount(1).contains("bad.mp3: the file is not audio");
    byte[] npy = Files.readAllBytes(folder.resolve("deep/take.mel-stack.npy"));
    assertThat(npy)
        .hasSize(128 + 400 * 240)
        .startsWith(0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, 118, 0);
    assertThat(new String(npy, 10, 118, UTF_8)).contains("'|u1'", "(400, 240)").endsWith("\n");
    assertThat(run(new FeaturesCommand(), in, "--features", "hue", "--out", folder)).isEqualTo(2);
  }

  @Test
  void calibrationFindsALambdaThatCanThenBeUsed() throws IOException {
    Path set = plucks(folder.resolve("set/take.wav")).getParent();
    Files.writeString(set.resolve("take.txt"), "0\n0.5\n1\n1.5\n2\n2.5\n3\n3.5\n");
    Model flux = new ModelCatalog(List.of()).onsetDetector("superflux");
    Path models = folder.resolve("models");
    flux.saveAs(
        flux.manifest().with(ModelSetting.LAMBDA, 100).renamed("deaf", ""), models.resolve("deaf"));

    assertThat(
            run(
                new CalibrateCommand(),
                set,
                "--models-dir",
                models,
                "--onset-detector",
                "deaf",
                "--out",
                models))
        .isZero();
    assertThat(out.toString()).containsPattern("deaf +\\| 100.00 \\| 0.000");

    out.getBuffer().setLength(0);
    assertThat(
            run(
                new CalibrateCommand(),
                set,
                "--models-dir",
                models,
                "--onset-detector",
                "deaf-calibrated",
                "--no-search"))
        .isZero();
    assertThat(out.toString()).containsPattern("deaf-calibrated \\| [0-9.]+ +\\| 1.000");

    out.getBuffer().setLength(0);
    assertThat(run(new ModelsCommand(), "--models-dir", models, "--json")).isZero();
    assertThat(new ObjectMapper().readTree(out.toString()).findValuesAsText("name"))
        .contains("deaf-calibrated", "complexflux");
  }

  static Stream<String> bundledModels() {
    // The models of expression need notes or a flute to judge; ExpressionTest cuts their chunks.
    return new ModelCatalog(List.of())
        .list().stream()
            .filter(
                m -> Set.of(ModelKind.NOTES_ROLE, ModelKind.ONSETS_ROLE).contains(m.kind().role()))
            .map(ModelManifest::name);
  }

  @ParameterizedTest
  @MethodSource("bundledModels")
  void everyBundledModelHearsTheSameWhereverChunksAreCut(String name) throws IOException {
    ModelCatalog catalog = new ModelCatalog(List.of());
    ModelPlan plan =
        ModelCatalog.plan(catalog.list().stream().filter(m -> m.name().equals(name)).toList());
    try (DecodedRecording recording = AudioFiles.decode(plucks(folder.resolve("take.wav")));
        ChunkTranscriber transcriber = new ChunkTranscriber(catalog, Device.CPU, 2)) {
      List<Set<Object>> heard = new ArrayList<>();
      FeatureExtractor extractor = new FeatureExtractor();
      for (int length : new int[] {80 * 3200, 7 * 3200}) {
        List<ChunkJob> jobs =
            Span.cover(recording.traits().sampleCount(), length).stream()
                .map(span -> recording.chunk(span, plan.audioContextSamples()))
                .map(chunk -> extractor.extract(chunk, plan.features()))
                .map(chunk -> new ChunkJob(chunk, Options.DEFAULTS, plan.models()))
                .toList();
        heard.add(
            transcriber.hear(jobs).stream()
                .flatMap(part -> Stream.of(part.onsets(), part.accents(), part.events()))
                .<Object>flatMap(List::stream)
                .collect(Collectors.toSet()));
      }
      assertThat(heard.get(1)).isEqualTo(heard.get(0)).isNotEmpty();
    }
  }

  private int run(Object command, Object... arguments) {
    String[] words = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    return CommandRunner.run(command, Map.of(), new PrintWriter(out), new PrintWriter(err), words);
  }

  /** A decaying note every half second, from sample zero. */
  private static Path plucks(Path file) throws IOException {
    int rate = SampleClock.RATE_HZ;
    ByteBuffer pcm = ByteBuffer.allocate(2 * SECONDS * rate);
    for (int i = 0; i < SECONDS * rate; i++) {
      double time = (double) (i % (rate / 2)) / rate;
      double hertz = 440 * Math.pow(2, (PITCHES[i / (rate / 2)] - 69) / 12.0);
      double sample = 0;
      for (int partial = 1; partial <= 8; partial++) {
        sample +=
            Math.sin(2 * Math.PI * partial * hertz * time)
                * Math.exp(-(6 + partial) * time)
                / partial;
      }
      pcm.putShort((short) (8000 * sample));
    }
    Files.createDirectories(file.getParent());
    AudioFormat format = new AudioFormat(rate, 16, 1, true, true);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(pcm.array()), format, (long) SECONDS * rate),
        AudioFileFormat.Type.WAVE,
        file.toFile());
    return file;
  }
}
