package dev.neume.app.transcribe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.music.NoteEvent;
import dev.neume.music.SampleClock;
import dev.neume.music.tokens.TimeShiftTokens;
import dev.neume.topics.Topics;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example song, whose score is known: Oh! Susanna in D, at 132 beats a minute. */
class SongTest {
  private static final Path SONG = Path.of("../examples/song.flac");
  private static final double BEAT = 60.0 / 132;
  private static final double LEAD_IN = 0.25;

  @TempDir static Path folder;

  @BeforeAll
  static void transcribe() {
    List<Object> common = List.of("transcribe", SONG, "--formats=all");
    Cli.run(common, "--out", folder.resolve("kafka"), RunningServer.shared().connectionFlags())
        .ok();
    Cli.run(common, "--out", folder.resolve("direct"), "--direct", "--chunk-seconds=7").ok();
  }

  @Test
  void kafkaAndOtherCutsGiveTheSameBytes() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("kafka"))) {
      assertThat(files)
          .hasSizeGreaterThan(12)
          .allSatisfy(
              file ->
                  assertThat(folder.resolve("direct").resolve(file.getFileName()))
                      .hasSameBinaryContentAs(file));
    }
  }

  @Test
  void theSingerHasTheTuneAndTheBassTheRoots() throws IOException {
    assertThat(pitches("voice")).containsSubsequence(62, 64, 66, 69, 71, 69, 66, 62, 64, 66, 64);
    assertThat(pitches("voice")).hasSizeBetween(48, 62);
    List<Integer> roots = List.of(33, 35, 38, 43);
    assertThat(pitches("bass")).containsAll(roots).hasSizeBetween(62, 95);
    assertThat(pitches("bass")).filteredOn(pitch -> !roots.contains(pitch)).hasSizeLessThan(5);
    assertThat(rows("notes.csv", ",").skip(1).map(row -> row[4])).contains("guitar");
  }

  @Test
  void theMelodyIsOnTheLongNote() throws IOException {
    double[] hertz =
        rows("melody.csv", ",")
            .skip(1)
            .filter(cells -> beat(cells[0]) >= 41 && beat(cells[0]) <= 43)
            .mapToDouble(cells -> Double.parseDouble(cells[1]))
            .sorted()
            .toArray();
    assertThat(hertz[hertz.length / 2]).isCloseTo(392, within(11.0));
  }

  @Test
  void theSnareIsOnTheBackbeat() throws IOException {
    assertThat(
            rows("drums.csv", ",").filter(row -> row[1].equals("snare")).map(row -> beat(row[0])))
        .containsAll(IntStream.range(0, 34).mapToObj(i -> 2L * i + 1).toList())
        .hasSizeLessThan(42);
  }

  @Test
  void chordsAndBarLinesAreTheWrittenOnes() throws IOException {
    assertThat(rows("chords", "\t").map(row -> row[2]))
        .containsSubsequence("D:maj", "A:maj", "D:maj", "B:min", "G:maj", "D:maj");
    assertThat(rows("beats", "\t").filter(row -> row[1].equals("1")).map(row -> beat(row[0])))
        .hasSizeGreaterThan(16)
        .allMatch(beat -> beat % 4 == 0);
  }

  @Test
  void everyNoteIsAmongTheTokensOnTheTopic() throws IOException {
    Set<String> starts =
        Records.all(RunningServer.shared().platform(), Topics.TOKENS).stream()
            .flatMap(c -> TimeShiftTokens.decode(c.getTokens(), c.getStartSample()).stream())
            .filter(event -> event.kind() == NoteEvent.Kind.ON)
            .map(event -> event.sample() + " " + event.pitch())
            .collect(Collectors.toSet());
    assertThat(rows("notes.csv", ",").skip(1))
        .isNotEmpty()
        .allMatch(r -> starts.contains(SampleClock.samples(Double.parseDouble(r[0])) + " " + r[2]));
  }

  @Test
  void applauseGivesNoNotesAndAWarning() throws IOException {
    Random random = new Random(14);
    byte[] samples = new byte[10 * 16_000];
    double level = 0;
    for (int i = 0; i < samples.length; i++) {
      level = random.nextInt(300) == 0 ? 5 + 25 * random.nextDouble() : 0.99 * level;
      samples[i] = (byte) (level * random.nextGaussian());
    }
    Path audio = folder.resolve("applause.wav");
    AudioFormat format = new AudioFormat(16_000, 8, 1, true, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(samples), format, samples.length),
        AudioFileFormat.Type.WAVE,
        audio.toFile());

    Cli.run("transcribe", audio, "--direct", "--formats=notes,drums,json", "--out", folder).ok();

    assertThat(Files.readAllLines(folder.resolve("applause.notes.csv"))).hasSize(1);
    assertThat(Files.readAllLines(folder.resolve("applause.drums.csv"))).hasSize(1);
    assertThat(folder.resolve("applause.json")).content().contains("no-music");
  }

  private static long beat(String seconds) {
    return Math.round((Double.parseDouble(seconds) - LEAD_IN) / BEAT);
  }

  private static List<Integer> pitches(String part) throws IOException {
    return rows("notes.csv", ",")
        .filter(row -> row[4].equals(part))
        .map(row -> Integer.valueOf(row[2]))
        .toList();
  }

  private static Stream<String[]> rows(String ending, String separator) throws IOException {
    return Files.readAllLines(folder.resolve("kafka/song." + ending)).stream()
        .map(line -> line.split(separator, -1));
  }
}
