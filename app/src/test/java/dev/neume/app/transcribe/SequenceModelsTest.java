package dev.neume.app.transcribe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.testing.Cli;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.ChunkTokens;
import dev.neume.music.Format;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SequenceModelsTest {
  private static final Map<Integer, String> QUARTERS = Map.of(40, "e4", 43, "g4", 46, "ais4");

  @TempDir Path folder;

  /** Long enough that a whole chunk with this model's context would not fit in a record. */
  @Test
  void theBassModelsWordsReachTheTokensTopicAndTheTokensFile() throws IOException {
    PluckedTune line =
        new PluckedTune(IntStream.range(0, 72).mapToObj(i -> 40 + i * 7 % 11 % 3 * 3).toList());
    transcribeBothWays(line, "bass-transformer");
    List<String> words = line.pitches().stream().map(QUARTERS::get).toList();
    assertThat(folder.resolve("served/take.tokens"))
        .hasContent("{ " + String.join(" ", words) + " }");
    assertThat(
            Records.all(RunningServer.shared().platform(), Topics.TOKENS).stream()
                .sorted(Comparator.comparingInt(ChunkTokens::getChunk))
                .flatMap(chunk -> chunk.getWords().stream()))
        .startsWith(words.toArray(String[]::new));
  }

  @Test
  void thePianoModelHearsAMelody() throws IOException {
    transcribeBothWays(PluckedTune.of(1, 8), "piano-transformer");
  }

  private void transcribeBothWays(PluckedTune melody, String model) throws IOException {
    Path audio = melody.writeTo(folder.resolve("take.wav"));
    List<Object> command =
        List.of("transcribe", audio, "--model", model, "--vocabulary=lilypond", "--formats=all");
    Cli.run(command, "--out", folder.resolve("served"), RunningServer.shared().connectionFlags())
        .ok();
    Cli.run(command, "--out", folder.resolve("direct"), "--direct", "--chunk-seconds=7").ok();
    for (Format format : Format.all()) {
      assertThat(folder.resolve("served/take" + format.ending()))
          .hasSameBinaryContentAs(folder.resolve("direct/take" + format.ending()));
    }
    assertThat(Files.readAllLines(folder.resolve("served/take.notes.csv")).stream().skip(1))
        .extracting(row -> Integer.parseInt(row.split(",", -1)[2]))
        .isEqualTo(melody.pitches());
  }
}
