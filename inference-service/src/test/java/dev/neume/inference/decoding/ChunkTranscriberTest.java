package dev.neume.inference.decoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.neume.models.ManifestJson;
import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.models.ModelPlan;
import dev.neume.models.ModelSetting;
import dev.neume.music.BadInputException;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Gesture;
import dev.neume.music.ModelId;
import dev.neume.music.Note;
import dev.neume.music.NoteEvent;
import dev.neume.music.NoteJoiner;
import dev.neume.music.Onset;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.signal.Feature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChunkTranscriberTest {
  private static final int STEP = 3200;

  @TempDir static Path folder;
  private static ModelCatalog catalog;
  private static ChunkTranscriber transcriber;

  @BeforeAll
  static void writeModels() throws IOException {
    Feature pitches = Feature.PITCH_SPECTRA;
    Feature mel = Feature.ONSET_SPECTRA;
    byte[] notes = Graphs.echo(pitches, 88, "onset", "frame", "velocity");
    save("echo", ModelKind.NOTES, pitches, notes, Map.of());
    save("weighted", ModelKind.NOTES, pitches, notes, Map.of("frameWeight", 0.3));
    save(
        "narrow",
        ModelKind.NOTES,
        pitches,
        Graphs.echo(pitches, 8, "onset", "frame", "velocity"),
        Map.of());
    save("mute", ModelKind.NOTES, pitches, Graphs.echo(pitches, 88, "onset"), Map.of());
    save("rubbish", ModelKind.NOTES, pitches, "no graph".getBytes(UTF_8), Map.of());
    byte[] onsets = Graphs.echo(mel, 1, "onset");
    save("fixed", ModelKind.ONSETS, mel, onsets, Map.of());
    save("mean", ModelKind.ONSETS, mel, onsets, Map.of("threshold", 0.01, "lambda", 3.0));
    save("recurrent", ModelKind.ONSETS, mel, Graphs.remembering(mel), Map.of("windowSeconds", 1.0));
    save("ornaments", ModelKind.ORNAMENTS, mel, Graphs.echo(mel, 12, "ornament"), Map.of());
    // The bundled weights, with a threshold so low that many attacks' outputs are compared.
    ModelCatalog bundled = new ModelCatalog(List.of());
    Model accents = bundled.get(bundled.plan(Options.DEFAULTS).models().get(2));
    accents.saveAs(
        accents.manifest().with(ModelSetting.ACCENT_THRESHOLD, 0.01), folder.resolve("accents"));
    catalog = new ModelCatalog(List.of(folder));
    transcriber = new ChunkTranscriber(catalog, Device.CPU, 1);
  }

  @AfterAll
  static void close() {
    transcriber.close();
  }

  @Test
  void notesAreTimedBetweenFramesAndJoinedAcrossCuts() {
    TestRecording take =
        new TestRecording(9, 1).note(0, 0.51, 60, 80, 100).note(1.007, 7.51, 64, 100, 100);
    assertThat(notes(take, "any"))
        .containsExactly(new Note(0, 510 * 16, 60, 80), new Note(1007 * 16, 7510 * 16, 64, 100));
  }

  @Test
  void soundThatNeverStartsAndAClickAtTheVeryEndAreNoNotes() {
    TestRecording take = new TestRecording(2, 1).note(1.99, 2, 60, 80, 100);
    IntStream.range(10, 40).forEach(frame -> take.set(Feature.PITCH_SPECTRA, frame, 100, 100));
    assertThat(notes(take, "any")).isEmpty();
  }

  @Test
  void withAFrameWeightAFaintOnsetCountsIfItsNoteLastsAndAClearerOneDoesNotIfItFades() {
    TestRecording take =
        new TestRecording(3, 1).note(0.5, 1, 60, 80, 100).set(Feature.PITCH_SPECTRA, 100, 50, 50);
    IntStream.rangeClosed(24, 26)
        .forEach(frame -> take.set(Feature.PITCH_SPECTRA, frame, 39, frame == 25 ? 30 : 0));
    Function<String, List<Integer>> started =
        model -> {
          Options options = Options.parse(Map.of("model", model, "onset-detector", "fixed"));
          return transcriber.hear(take.jobs(catalog.plan(options), options, STEP)).stream()
              .flatMap(part -> part.events().stream())
              .filter(event -> event.kind() == NoteEvent.Kind.ON)
              .map(NoteEvent::pitch)
              .toList();
        };
    assertThat(started.apply("echo")).containsExactly(71);
    assertThat(started.apply("weighted")).containsExactly(60);
  }

  @Test
  void anInstrumentNarrowsRangeAndPolyphony() {
    TestRecording take =
        new TestRecording(3, 1)
            .note(0.2, 0.61, 30, 80, 100)
            .note(1, 1.71, 72, 80, 90)
            .note(1, 1.31, 84, 80, 60)
            .note(1.5, 2.01, 74, 80, 100);
    assertThat(notes(take, "any")).hasSize(4);
    assertThat(notes(take, "flute"))
        .extracting(Note::pitch, Note::onset, Note::offset)
        .containsExactly(tuple(72, 16_000L, 24_000L), tuple(74, 24_000L, 32_160L));
  }

  @Test
  void aGraceNoteLastsToTheNextOnsetAndABreathWhileItIsHeard() {
    Feature output = Feature.ONSET_SPECTRA;
    TestRecording take =
        new TestRecording(3, 1)
            .set(output, 38, 0, 90)
            .set(output, 38, 8, 80)
            .set(output, 43, 1, 60);
    take.set(output, 100, 0, 90).set(output, 100, 5, 80);
    IntStream.concat(IntStream.range(150, 170), IntStream.range(200, 203))
        .forEach(frame -> take.set(output, frame, 2, 70));
    assertThat(hear(transcriber, take, "fixed", "flute", STEP).gestures())
        .containsExactly(
            new Gesture(6080, Gesture.Kind.CUT, 800, 2, 0.9f),
            new Gesture(16_000, Gesture.Kind.STRIKE, 720, -1, 0.9f),
            new Gesture(24_000, Gesture.Kind.BREATH, 3200, 0, 0.7f));
  }

  @Test
  void aPeakMustPassLambdaTimesTheMeanAroundIt() {
    TestRecording take = new TestRecording(10, 1);
    IntStream.range(500, 1000).forEach(frame -> take.set(Feature.ONSET_SPECTRA, frame, 0, 20));
    Map.of(100, 10, 700, 50, 800, 70)
        .forEach((at, top) -> take.set(Feature.ONSET_SPECTRA, at, 0, top));
    assertThat(hear(transcriber, take, "mean", "any", STEP).onsets())
        .containsExactly(new Onset(16_000, 0.1f), new Onset(128_000, 0.7f));
    assertThat(hear(transcriber, take, "fixed", "any", STEP).onsets())
        .extracting(Onset::sample)
        .containsExactly(112_000L, 128_000L);
  }

  @Test
  void superFluxIgnoresVibratoAndComplexFluxIgnoresTremoloToo() {
    TestRecording take = new TestRecording(4, 1);
    for (int frame = 100; frame < 400; frame++) {
      for (int band = 10; band < 120; band += 4) {
        take.set(
            Feature.QUARTER_TONES, frame, band + (frame >= 200 ? 1 : 0), frame >= 300 ? 240 : 120);
        take.set(Feature.GROUP_DELAY, frame, band, frame < 105 ? 100 : 0);
      }
    }
    Function<String, List<Long>> seconds =
        detector ->
            hear(transcriber, take, detector, "any", STEP).onsets().stream()
                .map(onset -> Math.round(SampleClock.seconds(onset.sample())))
                .toList();
    assertThat(seconds.apply("spectral-flux")).containsExactly(1L, 2L, 3L);
    assertThat(seconds.apply("superflux")).containsExactly(1L, 3L);
    assertThat(seconds.apply("complexflux")).containsExactly(1L);
  }

  @ParameterizedTest
  @CsvSource({
    "fixed, any",
    "mean, flute",
    "recurrent, guitar",
    "spectral-flux, bass",
    "complexflux, any"
  })
  void cutsBatchesAndThreadsChangeNothing(String detector, String instrument) {
    TestRecording take = noise(new Random(detector.length()));
    ChunkTranscript whole = hear(transcriber, take, detector, instrument, take.sampleCount());
    assertThat(whole.onsets()).isNotEmpty();
    assertThat(whole.accents()).isNotEmpty();
    try (ChunkTranscriber threaded = new ChunkTranscriber(catalog, Device.CPU, 3);
        ChunkTranscriber batched =
            new ChunkTranscriber(catalog, new OnnxRuntimeDevice(Device.CPU), 1, 4)) {
      assertThat(hear(threaded, take, detector, instrument, STEP)).isEqualTo(whole);
      assertThat(hear(batched, take, detector, instrument, 3 * STEP))
          .isEqualTo(hear(batched, take, detector, instrument, take.sampleCount()));
    }
  }

  @Test
  void theDefaultDetectorGivesTheSameOnsetsFromTheNotesModelsPassAsFromItsOwn() {
    ModelPlan plan = catalog.plan(Options.DEFAULTS);
    ModelPlan alone = new ModelPlan(List.of(catalog.onsetDetector("neural").id()), plan.features());
    TestRecording take = drumStrokes();
    Function<ModelPlan, List<Onset>> onsets =
        models ->
            transcriber.hear(take.jobs(models, Options.DEFAULTS, 4 * STEP)).stream()
                .flatMap(part -> part.onsets().stream())
                .toList();
    assertThat(plan.features()).hasSize(1);
    assertThat(onsets.apply(plan)).isNotEmpty().isEqualTo(onsets.apply(alone));
  }

  @Test
  void aSilentRecordingGivesNothing() {
    assertThat(notes(new TestRecording(1, 0).note(0.2, 0.5, 60, 80, 100), "any")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"narrow, 88 floats a frame", "mute, must map", "rubbish, cannot be loaded"})
  void aModelThatDoesNotFitItsKindIsNamed(String model, String cause) {
    Options options = Options.parse(Map.of("model", model, "onset-detector", "fixed"));
    List<ChunkJob> jobs = new TestRecording(1, 1).jobs(catalog.plan(options), options, STEP);
    try (ChunkTranscriber threaded = new ChunkTranscriber(catalog, Device.CPU, 2)) {
      assertThatThrownBy(() -> threaded.hear(jobs))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("'" + model + "'", cause);
    }
  }

  @Test
  void aMissingModelOrFeatureIsNamed() {
    ModelId absent = new ModelId("notes", "newer", "9", "0".repeat(64));
    for (ModelId id : List.of(absent, catalog.onsetDetector("fixed").id())) {
      List<ChunkJob> jobs =
          new TestRecording(1, 1)
              .jobs(new ModelPlan(List.of(id), List.of()), Options.DEFAULTS, STEP);
      assertThatThrownBy(() -> transcriber.hear(jobs))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(id.equals(absent) ? "'newer'" : "lacks the onset-spectra");
    }
  }

  @Test
  void withNoGpuAutoSaysWhyAndCudaIsRefused() {
    try (ChunkTranscriber auto = new ChunkTranscriber(catalog, Device.AUTO, 1)) {
      assumeFalse(auto.device().equals("cuda"));
      assertThat(auto.device()).startsWith("cpu (").contains("GPU");
    }
    assertThatThrownBy(() -> new ChunkTranscriber(catalog, Device.CUDA, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--device cpu");
  }

  /** Outputs far busier than music, so that every rule is at work across every cut. */
  /** Bursts of noise that die away, twice a second. */
  private static TestRecording drumStrokes() {
    TestRecording take = new TestRecording(6.013, 1);
    Random random = new Random(1);
    int level = Feature.PITCH_SPECTRA.width() - 1;
    for (int frame = 0; frame < 300; frame++) {
      for (int column = 0; column < level; column++) {
        take.set(
            Feature.PITCH_SPECTRA,
            frame,
            column,
            Math.max(0, 130 - frame % 25 * 10 + random.nextInt(15)));
      }
      take.set(Feature.PITCH_SPECTRA, frame, level, 200);
    }
    return take;
  }

  private static TestRecording noise(Random random) {
    TestRecording take = new TestRecording(6.013, 1);
    for (int i = 0; i < 150; i++) {
      double start = random.nextDouble() * 6.1 - 0.05;
      double end = start + random.nextDouble() * random.nextDouble();
      take.note(
          start, end, 55 + random.nextInt(12), 20 + random.nextInt(100), 30 + random.nextInt(70));
    }
    // The columns that no echo repeats, the level among them, are for the accent model to read.
    for (int frame = -3; frame < 305; frame++) {
      int loudness = 40 + frame % 40 * 4;
      for (int column = 3 * PitchRange.KEYS; column < Feature.PITCH_SPECTRA.width(); column++) {
        take.set(Feature.PITCH_SPECTRA, frame, column, loudness + random.nextInt(30));
      }
    }
    for (int frame = -5; frame < 610; frame++) {
      int strength = (int) (100 * Math.pow(random.nextDouble(), 4));
      take.set(Feature.ONSET_SPECTRA, frame, 0, strength);
      for (int band = 0; band < Feature.QUARTER_TONES.width(); band++) {
        take.set(Feature.QUARTER_TONES, frame, band, strength + random.nextInt(20));
        take.set(Feature.GROUP_DELAY, frame, band, random.nextInt(256));
      }
    }
    return take;
  }

  private static List<Note> notes(TestRecording take, String instrument) {
    return NoteJoiner.notes(
        hear(transcriber, take, "fixed", instrument, STEP).events(), take.sampleCount());
  }

  /** All chunks' hearings as one, having checked that each keeps to its span and to the clock. */
  private static ChunkTranscript hear(
      ChunkTranscriber by, TestRecording take, String detector, String instrument, long span) {
    Options options =
        Options.parse(
            Map.of("model", "echo", "onset-detector", detector, "instrument", instrument));
    List<ChunkTranscript> parts = by.hear(take.jobs(catalog.plan(options), options, span));
    for (ChunkTranscript part : parts) {
      assertThat(
              Stream.concat(
                  part.events().stream().map(NoteEvent::sample),
                  part.onsets().stream().map(Onset::sample)))
          .allMatch(sample -> part.span().contains(sample) && sample % 16 == 0);
    }
    return new ChunkTranscript(
            new Span(0, take.sampleCount()),
            parts.stream().flatMap(part -> part.onsets().stream()).toList(),
            parts.stream().flatMap(part -> part.accents().stream()).toList(),
            parts.stream().flatMap(part -> part.events().stream()).toList())
        .withGestures(parts.stream().flatMap(part -> part.gestures().stream()).toList());
  }

  private static void save(
      String name, ModelKind kind, Feature input, byte[] graph, Map<String, Double> settings)
      throws IOException {
    List<ModelManifest.Input> inputs = List.of(new ModelManifest.Input(input.label(), 0.04));
    Map<String, String> files = Map.of(ModelManifest.NETWORK_FILE, ModelManifest.sha256(graph));
    ModelManifest manifest =
        new ModelManifest(name, "1", kind, "", inputs, files, settings, "", List.of());
    Path model = Files.createDirectory(folder.resolve(name));
    Files.write(model.resolve(ModelManifest.NETWORK_FILE), graph);
    Files.writeString(model.resolve(ManifestJson.FILE), ManifestJson.write(manifest));
  }
}
