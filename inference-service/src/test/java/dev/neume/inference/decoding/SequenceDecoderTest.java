package dev.neume.inference.decoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.models.ManifestJson;
import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelManifest;
import dev.neume.music.BadInputException;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.signal.Feature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundled encoders and decoders, behind a notes network whose outputs the tests dictate. */
class SequenceDecoderTest {
  @TempDir static Path folder;
  private static ModelCatalog catalog;
  private static ChunkTranscriber transcriber;

  @BeforeAll
  static void writeModels() throws IOException {
    Model bass = bundled("bass-transformer");
    Model piano = bundled("piano-transformer");
    byte[] decoder = piano.read(ModelManifest.DECODER_FILE);
    save("bass", bass, bass.read(ModelManifest.DECODER_FILE), Map.of());
    save("piano", piano, decoder, Map.of());
    save("terse", piano, decoder, Map.of("maxTokens", 6.0));
    save("mixed", bass, decoder, Map.of());
    save("rubbish", piano, "no graph".getBytes(UTF_8), Map.of());
    save("stranger", piano, Graphs.echo(Feature.PITCH_SPECTRA, 1, "scores"), Map.of());
    catalog = new ModelCatalog(List.of(folder));
    transcriber = new ChunkTranscriber(catalog, Device.CPU, 2);
  }

  @AfterAll
  static void close() {
    transcriber.close();
  }

  @Test
  void aPianoNoteHeldOverThreeWindowsIsOneNote() {
    TestRecording take = new TestRecording(9, 1).note(1, 7, 48, 100, 95).note(2.56, 3, 64, 80, 95);
    List<Note> notes = hear(take, 2, "model", "piano").notes();
    assertThat(notes).extracting(Note::pitch).containsExactly(48, 64);
    assertThat(notes).extracting(Note::onset).containsExactly(16_000L, 40_960L);
    assertThat(notes).extracting(Note::velocity).containsExactly(100, 80);
    assertThat(SampleClock.seconds(notes.get(0).offset())).isBetween(6.9, 7.1);
  }

  @Test
  void aBassLineIsWrittenInTheValuesOfTheGivenTempo() {
    TestRecording take = new TestRecording(7, 1);
    take.note(0, 0.5, 28, 90, 95).note(0.5, 1.5, 46, 90, 95).note(2, 2.25, 36, 90, 95);
    take.note(2.25, 2.5, 36, 90, 95).note(2.5, 4.5, 48, 90, 95).note(4.5, 5, 33, 90, 95);
    assertThat(hear(take, 2, "model", "bass").words())
        .startsWith("e,4", "ais2", "r4", "c8", "c8", "c'1", "a,4");
    assertThat(hear(take, 2, "model", "bass", "tempo", "60").words())
        .startsWith("e,8", "ais4", "r8", "c16", "c16", "c'2", "a,8");
  }

  @Test
  void aBassNoteThatOutlastsItsWindowIsOneWholeNote() {
    Performance heard = hear(new TestRecording(10, 1).note(1, 9, 33, 90, 95), 16, "model", "bass");
    assertThat(heard.notes()).hasSize(1);
    assertThat(heard.words()).startsWith("a,1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bass", "piano"})
  void silenceGivesNoNotes(String model) {
    Performance heard = hear(new TestRecording(6, 1), 16, "model", model);
    assertThat(heard.notes()).isEmpty();
    assertThat(heard.words()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bass", "piano"})
  void neitherCutsNorBatchesChangeWhatIsHeardInAJumble(String model) {
    Random random = new Random(1);
    TestRecording take = new TestRecording(11.013, 1);
    for (int i = 0; i < 120; i++) {
      double start = random.nextDouble() * 11.1 - 0.05;
      double end = start + random.nextDouble() * random.nextDouble();
      take.note(
          start, end, 36 + random.nextInt(12), 20 + random.nextInt(100), 30 + random.nextInt(70));
    }
    Performance whole = hear(take, 16, "model", model);
    assertThat(whole.notes()).hasSizeGreaterThan(15);
    assertThat(hear(take, 1.28, "model", model)).isEqualTo(whole);
    assertThat(hear(take, 3, "model", model)).isEqualTo(whole);
  }

  @Test
  void theLengthLimitEndsAWindowAndTheNextStartsAfresh() {
    TestRecording take = new TestRecording(5, 1).note(3, 3.2, 72, 80, 95);
    for (int i = 0; i < 10; i++) {
      take.note(0.2 + i * 0.2, 0.3 + i * 0.2, 60 + i, 80, 95);
    }
    assertThat(hear(take, 16, "model", "piano").notes()).hasSize(11);
    assertThat(hear(take, 16, "model", "terse").notes())
        .extracting(Note::pitch)
        .containsExactly(60, 61, 72);
  }

  @ParameterizedTest
  @CsvSource({
    "mixed, does not fit its kind",
    "rubbish, cannot be loaded: decoder.onnx",
    "stranger, must have an encoder"
  })
  void aDecoderThatDoesNotFitIsNamed(String model, String cause) {
    assertThatThrownBy(() -> hear(new TestRecording(1, 1), 16, "model", model))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'" + model + "'", cause);
  }

  /** The options come as names and values in turn. */
  private static Performance hear(TestRecording take, double chunkSeconds, String... given) {
    Options options = Options.parse(Map.of("onset-detector", "superflux"));
    for (int i = 0; i < given.length; i += 2) {
      options = options.with(given[i], given[i + 1]);
    }
    List<ChunkJob> jobs =
        take.jobs(catalog.plan(options), options, SampleClock.samples(chunkSeconds));
    return Performance.join(transcriber.hear(jobs), 0, List.of());
  }

  private static Model bundled(String name) {
    ModelCatalog bundled = new ModelCatalog(List.of());
    return bundled.get(bundled.plan(Options.parse(Map.of("model", name))).models().get(0));
  }

  private static void save(String name, Model like, byte[] decoder, Map<String, Double> settings)
      throws IOException {
    Map<String, byte[]> files =
        Map.of(
            ModelManifest.NETWORK_FILE,
            Graphs.echo(Feature.PITCH_SPECTRA, 88, "onset", "frame", "velocity"),
            ModelManifest.ENCODER_FILE,
            like.read(ModelManifest.ENCODER_FILE),
            ModelManifest.DECODER_FILE,
            decoder);
    Path model = Files.createDirectory(folder.resolve(name));
    Map<String, String> hashes = new HashMap<>();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Files.write(model.resolve(file.getKey()), file.getValue());
      hashes.put(file.getKey(), ModelManifest.sha256(file.getValue()));
    }
    ModelManifest own = like.manifest();
    ModelManifest manifest =
        new ModelManifest(
            name, "1", own.kind(), "", own.features(), hashes, settings, "", List.of());
    Files.writeString(model.resolve(ManifestJson.FILE), ManifestJson.write(manifest));
  }
}
