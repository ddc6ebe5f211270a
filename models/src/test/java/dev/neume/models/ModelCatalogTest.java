package dev.neume.models;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Instrument;
import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.signal.FeatureRequest;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModelCatalogTest {
  /** The weights are "abc", whose SHA-256 is the example in FIPS 180. */
  private static final String MANIFEST =
      """
      {
        "formatVersion": 1, "name": "mine", "version": "2", "kind": "notes",
        "description": "Für Elise",
        "features": [{"name": "pitch-spectra", "contextSeconds": 0.5}],
        "files": {"model.onnx": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"},
        "settings": {"onsetThreshold": 0.5},
        "training": [{"name": "Scales", "licence": "CC0-1.0"}],
        "remark": {"unknown": [true, null]}
      }
      """;

  private static final Options MINE =
      Options.parse(Map.of("model", "mine", "onset-detector", "complexflux"));

  @TempDir Path folder;

  @Test
  void aFolderMayBeAModelOrHoldModels() throws IOException {
    Path model = write("any name", MANIFEST);
    assertThat(ModelCatalog.nameOf(model)).isEqualTo("mine");

    ModelPlan plan = new ModelCatalog(List.of(model)).plan(MINE);
    assertThat(new ModelCatalog(List.of(folder)).plan(MINE)).isEqualTo(plan);
    assertThat(plan.models())
        .extracting(ModelId::role)
        .startsWith("notes", "onsets", "accents", "song");
    assertThat(plan.features())
        .extracting(FeatureRequest::name)
        .containsExactly("pitch-spectra", "quarter-tones", "group-delay");
    assertThat(plan.features().get(0).contextSamples()).isGreaterThan(8000);
  }

  @Test
  void onlyAFluteGetsOrnamentsAndOnlyABassStyles() {
    ModelCatalog catalog = new ModelCatalog(List.of());
    for (Instrument instrument : Instrument.values()) {
      List<String> roles =
          catalog
              .plan(Options.DEFAULTS.with("instrument", EnumLabels.label(instrument)))
              .models()
              .stream()
              .map(ModelId::role)
              .toList();
      assertThat(roles.contains("ornaments")).isEqualTo(instrument == Instrument.FLUTE);
      assertThat(roles.contains("styles")).isEqualTo(instrument == Instrument.BASS);
    }
  }

  @Test
  void everyBundledModelMatchesItsManifest() {
    ModelCatalog catalog = new ModelCatalog(List.of());
    assertThat(catalog.list()).extracting(ModelManifest::name).contains("superflux");
    for (ModelManifest manifest : catalog.list()) {
      for (String file : manifest.files().keySet()) {
        assertThat(catalog.get(manifest.id()).read(file).length).isBetween(1, 10_000_000);
        assertThat(manifest.training()).as(manifest.name()).isNotEmpty();
      }
    }
  }

  @Test
  void modelsAreFoundInsideAJar() throws IOException {
    Path jar = folder.resolve("with space.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("dev/neume/models/bundled/"));
      out.putNextEntry(new JarEntry("dev/neume/models/bundled/new/manifest.json"));
      out.write(MANIFEST.getBytes(UTF_8));
      out.putNextEntry(new JarEntry("dev/neume/models/bundled/new/model.onnx"));
      out.write("abc".getBytes(UTF_8));
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      assertThat(BundledModels.find(loader))
          .singleElement()
          .satisfies(
              model -> assertThat(model.read("model.onnx")).asString(UTF_8).isEqualTo("abc"));
    }
  }

  @Test
  void anUnknownNameListsTheChoices() throws IOException {
    ModelCatalog catalog = new ModelCatalog(List.of(write("a", MANIFEST)));
    assertThatThrownBy(() -> catalog.plan(MINE.with("model", "superflux")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("model cannot be 'superflux'", "mine");
    assertThatThrownBy(() -> catalog.plan(MINE.with("onset-detector", "ears")))
        .hasMessageContainingAll("onset-detector cannot be 'ears'", "spectral-flux");
  }

  @Test
  void theChecksumFollowsWhatChangesResults() {
    String checksum = checksum(MANIFEST);
    assertThat(checksum(MANIFEST.replace("Elise", "Therese"))).isEqualTo(checksum);
    assertThat(checksum(MANIFEST.replace("d\": 0.5", "d\": 5e-1"))).isEqualTo(checksum);
    assertThat(checksum(MANIFEST.replace("d\": 0.5", "d\": 0.6"))).isNotEqualTo(checksum);
    assertThat(checksum(MANIFEST.replace("s\": 0.5", "s\": 0.6"))).isNotEqualTo(checksum);
    assertThat(checksum(MANIFEST.replace("ba78", "0078"))).isNotEqualTo(checksum);
  }

  @Test
  void aUsersModelTakesOverANameAndTheHiddenOneCanStillBeRun() throws IOException {
    Model bundled = new ModelCatalog(List.of()).onsetDetector("superflux");
    ModelManifest changed = bundled.manifest().with(ModelSetting.LAMBDA, 7);
    bundled.saveAs(changed, folder.resolve("tuned"));

    ModelCatalog catalog = new ModelCatalog(List.of(folder));
    assertThat(catalog.onsetDetector("superflux").manifest()).isEqualTo(changed);
    assertThat(catalog.get(bundled.id()).manifest()).isEqualTo(bundled.manifest());
    assertThatThrownBy(() -> new ModelCatalog(List.of()).get(changed.id()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("lacks version 1 of the model 'superflux'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aManifestMayBeSavedByAWindowsEditor(String charset) {
    byte[] saved = ("\uFEFF" + MANIFEST.replace("\n", "\r\n")).getBytes(Charset.forName(charset));
    assertThat(ManifestJson.read(saved)).isEqualTo(ManifestJson.read(MANIFEST.getBytes(UTF_8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "formatVersion": 1 | "formatVersion": 2 | needs a newer Neume
          "name": "mine",    | ''                 | name is missing
          "mine"             | "../up"            | name cannot be '../up'
          "model.onnx"       | "../model.onnx"    | name cannot be
          "2"                | 2                  | version must be in quotes
          "notes"            | "words"            | choose from notes
          pitch-spectra      | colours            | choose from pitch-spectra
          onsetThreshold     | onsetThreshhold    | no setting 'onsetThreshhold'
          onsetThreshold     | lambda             | no setting 'lambda'
          d": 0.5            | d": 5              | onsetThreshold cannot be 5.0
          d": 0.5            | d": 0,5            | line 6 is not valid JSON
          s": 0.5            | s": 9              | contextSeconds cannot be 9.0
          ba78               | 0078               | its SHA-256 is ba78
          """)
  void aMistakeIsNamedWithItsFolder(String from, String to, String cause) throws IOException {
    Path model = write("broken", MANIFEST.replace(from, to));
    assertThatThrownBy(() -> new ModelCatalog(List.of(folder)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(model.toString(), cause);
  }

  @Test
  void twoModelsOfOneNameInOneFolderAreRefused() throws IOException {
    write("a", MANIFEST);
    write("b", MANIFEST);
    assertThatThrownBy(() -> new ModelCatalog(List.of(folder))).hasMessageContaining("both hold");
  }

  @Property(tries = 300, seed = "1")
  void anyEditGivesAManifestThatWritesBackOrAOneLineCause(@ForAll int place, @ForAll byte value) {
    byte[] bytes = MANIFEST.getBytes(UTF_8);
    bytes[Math.floorMod(place, bytes.length)] = value;
    ModelManifest read;
    try {
      read = ManifestJson.read(bytes);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).hasLineCount(1);
      return;
    }
    assertThat(ManifestJson.read(ManifestJson.write(read).getBytes(UTF_8))).isEqualTo(read);
  }

  private static String checksum(String manifest) {
    return ManifestJson.read(manifest.getBytes(UTF_8)).id().checksum();
  }

  private Path write(String name, String manifest) throws IOException {
    Path model = Files.createDirectory(folder.resolve(name));
    Files.writeString(model.resolve("manifest.json"), manifest);
    Files.writeString(model.resolve("model.onnx"), "abc");
    return model;
  }
}
