package dev.neume.app.transcribe;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.RunningServer;
import dev.neume.music.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundled models of accents, ornaments and styles, through the topics and without them. */
class ExpressionTest {
  @TempDir Path folder;

  /** The JSON result, having checked that Kafka and short chunks give the same one. */
  private JsonNode heard(Path audio, String instrument) throws IOException {
    List<Object> common =
        List.of("transcribe", audio, "--formats=json", "--instrument", instrument);
    Cli.run(common, "--out", folder.resolve("kafka"), RunningServer.shared().connectionFlags())
        .ok();
    Cli.run(common, "--out", folder.resolve("direct"), "--direct", "--chunk-seconds=3").ok();
    String name = Options.stem(audio.getFileName().toString()) + ".json";
    Path result = folder.resolve("kafka").resolve(name);
    assertThat(folder.resolve("direct").resolve(name)).hasSameBinaryContentAs(result);
    return new ObjectMapper().readTree(result.toFile());
  }

  @Test
  void onlyTheNotesThatWerePlayedLouderAreMarked() throws IOException {
    Path audio = folder.resolve("accented.wav");
    Files.write(audio, PluckedTune.of(6, 12).wav(index -> index % 7 == 4 ? 1 : 0.4));

    JsonNode result = heard(audio, "any");

    assertThat(result.get("accents"))
        .extracting(accent -> Math.round(accent.get("time").asDouble() / PluckedTune.NOTE_SECONDS))
        .containsExactly(4L, 11L, 18L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"any", "flute"})
  void anEvenPerformanceHasNoMarks(String instrument) throws IOException {
    JsonNode result = heard(PluckedTune.of(7, 12).writeTo(folder.resolve("even.wav")), instrument);

    assertThat(result.get("notes")).hasSize(24);
    assertThat(result.get("accents")).isEmpty();
    assertThat(result.get("articulations")).isEmpty();
    assertThat(result.get("segments").findValuesAsText("type")).allMatch("note"::equals);
  }

  @Test
  void theExampleJigHasCuts() throws IOException {
    JsonNode result = heard(Path.of("../examples/flute.flac"), "flute");

    assertThat(result.get("segments").findValuesAsText("type")).contains("note", "cut");
  }

  @Test
  void theExampleBassIsPlayedWithTheFingers() throws IOException {
    JsonNode notes = heard(Path.of("../examples/bass.flac"), "bass").get("notes");

    assertThat(notes.findValuesAsText("style")).hasSize(notes.size()).containsOnly("finger");
  }
}
