package dev.neume.score.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.music.Accent;
import dev.neume.music.Format;
import dev.neume.music.Note;
import dev.neume.music.NoteJoiner;
import dev.neume.music.Onset;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.midi.MidiPerformance;
import dev.neume.music.midi.MidiReader;
import dev.neume.score.TestPerformances;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import javax.sound.midi.MetaMessage;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultFilesTest {
  private static final Performance WALTZ =
      TestPerformances.of(
          TestPerformances.warped(TestPerformances.waltz(), t -> 0.7 + t + 0.1 * Math.sin(t)));

  @Test
  void tablesHaveTheirHeadersAndDotsForDecimals() {
    Performance performance =
        new Performance(
            32_000,
            0,
            List.of(new Note(4000, 12_016, 60, 81)),
            List.of(),
            List.of(new Onset(4000, 0.9f)),
            List.of(new Accent(4016, 0.5f)),
            List.of());

    Map<Format, byte[]> files = ResultFiles.write(performance, Options.DEFAULTS, Format.all());

    assertThat(files.get(Format.NOTES))
        .asString(UTF_8)
        .isEqualTo("onset,offset,pitch,velocity,part\n0.2500,0.7510,60,81,other\n");
    assertThat(files.get(Format.SEGMENTS))
        .asString(UTF_8)
        .isEqualTo("onset,offset,type,pitch\n0.2500,0.7510,note,60\n");
    assertThat(files.get(Format.ONSETS)).asString(UTF_8).isEqualTo("0.2500\n");
    assertThat(files.get(Format.ACCENTS)).asString(UTF_8).isEqualTo("0.2510\n");
    assertThat(files.get(Format.BEATS)).asString(UTF_8).isEqualTo("0.2500\t1\n");
  }

  @Test
  void silenceGivesOneBarOfRestAndNoBeats() {
    Performance silence = TestPerformances.of(List.of());

    assertThat(TestPerformances.text(silence, Options.DEFAULTS, Format.MUSICXML))
        .containsOnlyOnce("<measure ")
        .contains("<rest measure=\"yes\"/>");
    assertThat(TestPerformances.text(silence, Options.DEFAULTS, Format.BEATS)).isEmpty();
    assertThat(
            TestPerformances.text(
                silence, TestPerformances.options("vocabulary=lilypond"), Format.TOKENS))
        .isEqualTo("{ }\n");
  }

  @Test
  void jsonPlacesEachNoteAndBeatInTheScore() throws IOException {
    String title = "\"Вальс\" \\ <1>";
    JsonNode json =
        new ObjectMapper()
            .readTree(
                TestPerformances.text(WALTZ, Options.DEFAULTS.with("title", title), Format.JSON));

    assertThat(json.get("formatVersion").asInt()).isEqualTo(1);
    assertThat(json.get("title").asText()).isEqualTo(title);
    assertThat(json.get("timeSignature").asText()).isEqualTo("3/4");
    assertThat(json.get("key").asText()).isEqualTo("G major");
    assertThat(json.get("tempo").asInt()).isBetween(140, 160);
    assertThat(json.get("notes")).hasSize(WALTZ.notes().size());
    assertThat(json.at("/notes/2").toString())
        .contains("\"name\":\"B4\",\"position\":1,\"length\":2,\"staff\":1,\"voice\":1");
    assertThat(json.at("/beats/1").toString()).endsWith("\"bar\":1,\"beat\":1,\"position\":1}");
    assertThat(json.at("/bars/1/time")).isEqualTo(json.at("/beats/1/time"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          g,16 g,,4 r8 a#,,2 c,16 r16 e,,2 d-,8 b,4;  { g16 g,4 r8 ais,2 c16 r16 e,2 cis8 b4 }
          r8 e,4. f,8t g,8t a,8t b,16 c,4 r4;         { e4. f8*2/3 g8*2/3 a8*2/3 b16 c4 }
          """)
  void lilypondTokensAreTheWrittenLine(String played, String tokens) {
    Performance line = TestPerformances.of(TestPerformances.line(played, 120));
    Options options = TestPerformances.options("instrument=bass;tempo=120;vocabulary=lilypond");

    assertThat(TestPerformances.text(line, options, Format.TOKENS)).isEqualTo(tokens + "\n");
  }

  @Test
  void midiBarsLineUpWithTheMusic() throws Exception {
    Sequence sequence = sequence(WALTZ, Options.DEFAULTS);
    int bar = 3 * sequence.getResolution();
    Track notes = sequence.getTracks()[1];
    List<Long> bassTicks = new ArrayList<>();
    for (int i = 0; i < notes.size(); i++) {
      if (notes.get(i).getMessage() instanceof ShortMessage message
          && message.getCommand() == ShortMessage.NOTE_ON
          && message.getData1() < 48) {
        bassTicks.add(notes.get(i).getTick());
      }
    }

    // The time before the first full bar is a short one of eleven sixteenths.
    int opening = 11 * sequence.getResolution() / 4;
    assertThat(bassTicks).hasSize(16).allMatch(tick -> (tick - opening + 10) % bar <= 20);
    assertThat(metas(sequence, 0x58))
        .containsExactly(new byte[] {11, 4, 24, 8}, new byte[] {3, 2, 24, 8});
    assertThat(metas(sequence, 0x59)).singleElement().isEqualTo(new byte[] {1, 0});
  }

  @Property(seed = "5", tries = 100, shrinking = ShrinkingMode.OFF)
  void midiPlaysEveryNoteWhenItWasPlayed(@ForAll long seed, @ForAll @IntRange(max = 80) int count)
      throws Exception {
    Random random = new Random(seed);
    Performance performance = TestPerformances.noise(random, count);
    Options options = TestPerformances.anyOptions(random);
    Map<Format, byte[]> files = ResultFiles.write(performance, options, Format.all());
    Path file = Files.createTempFile("neume", ".mid");
    MidiPerformance take;
    try {
      take = MidiReader.read(Files.write(file, files.get(Format.MID)));
    } finally {
      Files.delete(file);
    }

    Comparator<Note> byKey = Comparator.comparingInt(Note::pitch).thenComparing(Note.BY_ONSET);
    List<Note> played = performance.notes().stream().sorted(byKey).toList();
    List<Note> read =
        NoteJoiner.notes(take.events(), take.sampleCount()).stream().sorted(byKey).toList();
    assertThat(read).hasSameSizeAs(played);
    // A note lasts a tick at least, and in a slow 14/16 that is several milliseconds.
    Sequence sequence = MidiSystem.getSequence(new ByteArrayInputStream(files.get(Format.MID)));
    double slowest =
        metas(sequence, 0x51).stream()
                .mapToInt(tempo -> new BigInteger(1, tempo).intValue())
                .max()
                .orElseThrow()
            / 1e6;
    long late = Math.max(80, SampleClock.samples(0.001 + 1.5 * slowest / sequence.getResolution()));
    for (int i = 0; i < played.size(); i++) {
      assertThat(read.get(i).pitch()).isEqualTo(played.get(i).pitch());
      assertThat(read.get(i).onset() - played.get(i).onset()).isBetween(-80L, 80L);
      assertThat(read.get(i).offset() - played.get(i).offset()).isBetween(-80L, late);
    }
    ResultFiles.write(performance, options, Format.all())
        .forEach((format, bytes) -> assertThat(bytes).isEqualTo(files.get(format)));
  }

  private static Sequence sequence(Performance performance, Options options) throws Exception {
    byte[] bytes = ResultFiles.write(performance, options, Set.of(Format.MID)).get(Format.MID);
    return MidiSystem.getSequence(new ByteArrayInputStream(bytes));
  }

  private static List<byte[]> metas(Sequence sequence, int type) {
    Track conductor = sequence.getTracks()[0];
    return IntStream.range(0, conductor.size())
        .mapToObj(conductor::get)
        .map(MidiEvent::getMessage)
        .map(MetaMessage.class::cast)
        .filter(message -> message.getType() == type)
        .map(MetaMessage::getData)
        .toList();
  }
}
