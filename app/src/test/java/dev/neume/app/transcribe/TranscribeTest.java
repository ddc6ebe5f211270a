package dev.neume.app.transcribe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.Transcriber;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.music.Format;
import dev.neume.platform.Digests;
import dev.neume.topics.Lane;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TranscribeTest {
  private static final PluckedTune MELODY = PluckedTune.of(1, 20);
  private static final String AWKWARD = "it's \"a\" [take] #(1) & <b> $HOME";

  @TempDir static Path folder;
  private static Cli throughKafka;

  @BeforeAll
  static void transcribeThroughAnEmbeddedBroker() throws IOException {
    Path in = folder.resolve("in");
    MELODY.writeTo(in.resolve("melody.wav"));
    PluckedTune.of(2, 2).writeTo(in.resolve("disc 2").resolve(AWKWARD + ".MP3"));
    byte[] wav = PluckedTune.of(3, 2).wav();
    Files.write(in.resolve("cut.wav"), Arrays.copyOf(wav, wav.length / 2));
    ByteBuffer stale = ByteBuffer.allocate(wav.length).order(ByteOrder.LITTLE_ENDIAN);
    Files.write(in.resolve("stale.wav"), stale.put(wav).putInt(40, 1000).array());
    Files.writeString(in.resolve("cover.jpg"), "A picture");
    Arrays.fill(wav, 44, wav.length, (byte) 0);
    Files.write(in.resolve("silence.wav"), wav);
    Files.write(in.resolve("empty.flac"), new byte[0]);
    Files.writeString(in.resolve("words.ogg"), "These are words, not sound.".repeat(100));
    throughKafka = transcribe("in", "kafka");
  }

  private static Cli transcribe(String in, String out, Object... flags) {
    return Cli.run(
        "transcribe",
        folder.resolve(in),
        "--out",
        folder.resolve(out),
        "--formats=all",
        List.of(flags));
  }

  private static Map<String, String> contents(String out) throws IOException {
    Map<String, String> digests = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder.resolve(out))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        digests.put(folder.resolve(out).relativize(file).toString(), Digests.of(file));
      }
    }
    return digests;
  }

  private static List<String[]> notes(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file)).stream()
        .skip(1)
        .map(line -> line.split(","))
        .toList();
  }

  @Test
  void hearsEveryNoteOnTimeFromTheFirstSample() throws IOException {
    List<String[]> notes = notes("kafka/melody.notes.csv");
    assertThat(notes).extracting(note -> Integer.parseInt(note[2])).isEqualTo(MELODY.pitches());
    for (int i = 0; i < notes.size(); i++) {
      assertThat(Double.parseDouble(notes.get(i)[0]))
          .isCloseTo(i * PluckedTune.NOTE_SECONDS, Offset.offset(0.02));
    }
  }

  @Test
  void eachBadFileGetsOneLineAndTheRestFinish() throws IOException {
    assertThat(throughKafka.status()).isEqualTo(1);
    for (String bad : List.of("cut.wav", "empty.flac", "words.ogg")) {
      assertThat(throughKafka.err().lines().filter(line -> line.contains(bad))).hasSize(1);
    }
    assertThat(throughKafka.err()).doesNotContain("Exception", "\tat ");
    assertThat(contents("kafka").keySet())
        .containsExactlyInAnyOrderElementsOf(
            Stream.of("melody", "silence", "stale", "disc 2/" + AWKWARD)
                .flatMap(stem -> Format.all().stream().map(format -> stem + format.ending()))
                .toList());
    assertThat(notes("kafka/silence.notes.csv")).isEmpty();
  }

  @Test
  void warningsAndWhatWasPassedOverAreTold() throws IOException {
    assertThat(throughKafka.err())
        .contains("stale.wav: warning [header-mended]: ", "silence.wav: warning [silence]: ")
        .endsWith("Passed over 1 file that is not audio or MIDI: 1 .jpg\n");
    assertThat(folder.resolve("kafka/stale.json")).content().contains("\"header-mended\"");
    assertThat(notes("kafka/stale.notes.csv")).hasSize(4);
  }

  @Test
  void aTagHeadsTheScoreUnlessATitleIsGiven() throws IOException {
    byte[] wav = PluckedTune.of(5, 2).wav();
    byte[] tag = "LIST\22\0\0\0INFOINAM\6\0\0\0<Air>\0".getBytes(UTF_8);
    Files.write(
        folder.resolve("tagged.wav"),
        ByteBuffer.allocate(wav.length + tag.length).put(wav).put(tag).array());
    List<String> served = RunningServer.shared().connectionFlags();
    transcribe("tagged.wav", "tag-served", served.toArray()).ok();
    transcribe("tagged.wav", "tag-direct", "--direct").ok();
    assertThat(contents("tag-served")).isEqualTo(contents("tag-direct"));
    assertThat(folder.resolve("tag-served/tagged.musicxml")).content().contains("&lt;Air");

    transcribe("tagged.wav", "given", (Object[]) Cli.words(served, "--title=tagged")).ok();
    assertThat(folder.resolve("given/tagged.musicxml")).content().doesNotContain("&lt;Air");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 16})
  void directGivesTheSameBytesWhereverChunksAreCut(int chunkSeconds) throws IOException {
    Cli direct =
        transcribe("in", "direct" + chunkSeconds, "--direct", "--chunk-seconds", chunkSeconds);
    assertThat(contents("direct" + chunkSeconds)).isEqualTo(contents("kafka"));
    assertThat(direct.err().lines().filter(line -> line.startsWith("neume:")))
        .containsExactlyInAnyOrderElementsOf(
            throughKafka.err().lines().filter(line -> line.startsWith("neume:")).toList());
  }

  @Test
  void aRunningPlatformAndTheLibraryGiveTheSameBytesToo() throws IOException {
    transcribe("in", "served", RunningServer.shared().connectionFlags().toArray());
    assertThat(contents("served")).isEqualTo(contents("kafka"));
    try (Transcriber transcriber = Transcriber.create()) {
      assertThat(
              transcriber.transcribe(
                  folder.resolve("in/melody.wav"), Map.of(), Set.of(Format.JSON)))
          .containsOnlyKeys(Format.JSON)
          .extractingByKey(Format.JSON)
          .isEqualTo(Files.readAllBytes(folder.resolve("kafka/melody.json")));
    }
  }

  @Test
  void midiEntersAtTheTokensTopicAndKeepsItsNotes() throws IOException {
    transcribe(
            "kafka/melody.mid", "midi-served", RunningServer.shared().connectionFlags().toArray())
        .ok();
    transcribe("kafka/melody.mid", "midi-direct", "--direct").ok();
    assertThat(contents("midi-served")).isEqualTo(contents("midi-direct"));
    assertThat(notes("midi-served/melody.notes.csv"))
        .extracting(note -> Integer.parseInt(note[2]))
        .isEqualTo(MELODY.pitches());
  }

  @Test
  void featuresTooLargeForARecordGoThroughTheBlobStore() throws IOException {
    // A clean tone's features pack into a record, and a band's do not.
    Files.copy(Path.of("../examples/song.flac"), folder.resolve("long.flac"));
    List<String> detector = List.of("--onset-detector", "complexflux");
    transcribe(
            "long.flac",
            "wide-served",
            Stream.concat(detector.stream(), RunningServer.shared().connectionFlags().stream())
                .toArray())
        .ok();
    transcribe("long.flac", "wide-direct", "--direct", "--onset-detector", "complexflux").ok();
    assertThat(contents("wide-served")).isEqualTo(contents("wide-direct"));
    assertThat(Records.all(RunningServer.shared().platform(), Lane.LIVE.features()))
        .anyMatch(
            chunk -> chunk.getFeatures().stream().anyMatch(frames -> frames.getBlob() != null));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--model=nothing", "--tempo=0", "--key=H", "--threads=0", "--instrument=kazoo"})
  void aBadOptionIsWrongUsageAndWritesNothing(String flag) {
    Cli cli = transcribe("in", "never", flag);
    assertThat(cli.status()).isEqualTo(2);
    assertThat(cli.err()).contains(flag.substring(2, flag.indexOf('=')));
    assertThat(folder.resolve("never")).doesNotExist();
  }

  @Test
  void aMissingLilyPondCostsOnlyThePdf() {
    Path out = folder.resolve("no-pdf");
    Cli cli =
        Cli.run(
            "transcribe",
            folder.resolve("in/silence.wav"),
            "--direct",
            "--out",
            out,
            "--formats=pdf,mid",
            "--lilypond",
            folder.resolve("absent"));
    assertThat(cli.status()).isEqualTo(1);
    assertThat(cli.err()).contains("no PDF");
    assertThat(out.toFile().list()).containsExactly("silence.mid");
  }
}
