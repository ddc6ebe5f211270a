package dev.neume.score.edits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.score.TestPerformances;
import dev.neume.score.results.ResultFiles;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Edits through every stage, to the result files. */
class AnyEditsTest {
  private static final Performance WALTZ = TestPerformances.of(TestPerformances.waltz());

  private static Map<Format, byte[]> files(Performance heard, Options options, String... edits) {
    return ResultFiles.write(
        heard, options.with("edits", TestEdits.of(edits).toString()), Format.all());
  }

  private static JsonNode json(Map<Format, byte[]> files) throws IOException {
    return new ObjectMapper().readTree(files.get(Format.JSON));
  }

  private static String naming(Note note) {
    return "'at':%s,'pitch':%s,'part':'%s'"
        .formatted(SampleClock.seconds(note.onset()), note.pitch(), EnumLabels.label(note.part()));
  }

  @Test
  void everyFormatThatHoldsNotesShowsAMendedOneAndNoBeatMoves() {
    Options piano = Options.DEFAULTS.with("instrument", "piano");
    Note note = WALTZ.notes().get(WALTZ.notes().size() / 2);
    Map<Format, byte[]> before = files(WALTZ, piano);
    Map<Format, byte[]> after =
        files(
            WALTZ, piano, "{'op':'note'," + naming(note) + ",'set':{'pitch':71,'spelling':'Cb'}}");
    assertThat(Format.all())
        .filteredOn(format -> !Arrays.equals(before.get(format), after.get(format)))
        .contains(Format.MID, Format.SCORE_MID, Format.MUSICXML, Format.LY, Format.ABC)
        .contains(Format.JSON, Format.NOTES, Format.TOKENS)
        .doesNotContain(Format.BEATS);
    assertThat(new String(after.get(Format.LY), UTF_8)).contains("ces");
  }

  @Test
  void aHandAndALengthAreWrittenAsTheyWereGiven() throws IOException {
    Options piano = Options.DEFAULTS.with("instrument", "piano");
    JsonNode before = json(files(WALTZ, piano));
    int index = 0;
    while (before.at("/notes/" + index + "/staff").asInt() != 1
        || before.at("/notes/" + index + "/length").asDouble() != 1) {
      index++;
    }
    Note note = WALTZ.notes().get(index);
    double beat = before.at("/beats/2/time").asDouble() - before.at("/beats/1/time").asDouble();
    double end = SampleClock.seconds(note.onset()) + 0.75 * beat;
    String edit = "{'op':'note'," + naming(note) + ",'set':{'hand':'left','end':" + end + "}}";
    JsonNode written = json(files(WALTZ, piano, edit)).at("/notes/" + index);
    assertThat(written.get("staff").asInt()).isEqualTo(2);
    assertThat(written.get("length").asDouble()).isEqualTo(0.75);
  }

  @Test
  void anyEditsOfAnyNotesLeaveBarsThatFollowEachOther() throws IOException {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      Performance heard = TestPerformances.noise(random, 1 + random.nextInt(40));
      String[] edits =
          Stream.generate(() -> anyEdit(random, heard)).limit(12).toArray(String[]::new);
      JsonNode result = json(files(heard, TestPerformances.anyOptions(random), edits));
      double position = 0;
      for (JsonNode bar : result.get("bars")) {
        assertThat(bar.get("position").asDouble()).as("seed %s", seed).isEqualTo(position);
        assertThat(bar.get("endTime").asDouble()).isGreaterThan(bar.get("time").asDouble());
        position += bar.get("length").asDouble();
      }
      for (JsonNode note : result.get("notes")) {
        assertThat(note.get("position").asDouble()).as("seed %s", seed).isBetween(0.0, position);
      }
    }
  }

  private static String anyEdit(Random random, Performance heard) {
    double at = random.nextDouble() * SampleClock.seconds(heard.sampleCount());
    double end = at + 0.002 + 3 * random.nextDouble();
    String note = naming(pick(random, heard.notes()));
    String part = EnumLabels.label(Part.values()[random.nextInt(Part.DRUMS.ordinal())]);
    String metre = pick(random, List.of("2/2", "3/4", "4/4", "6/8", "7/8", "12/8", "5/16", "1/2"));
    return pick(
        random,
        List.of(
            "{'op':'bar','at':%s}".formatted(at),
            "{'op':'metre','at':%s,'timeSignature':'%s'}".formatted(at, metre),
            "{'op':'beat','at':%s,'to':%s}".formatted(at, Math.max(0, end - 1.5)),
            "{'op':'delete',%s}".formatted(note),
            "{'op':'note',%s,'set':{'start':%s,'end':%s}}".formatted(note, at, end),
            "{'op':'note',%s,'set':{'part':'%s','hand':'left'}}".formatted(note, part),
            "{'op':'note',%s,'set':{'pitch':62,'spelling':'C##'}}".formatted(note),
            "{'op':'add','at':%s,'end':%s,'pitch':%s,'part':'%s'}"
                .formatted(at, end, random.nextInt(128), part),
            "{'op':'chord','at':%s,'end':%s,'label':'Eb:hdim7/b5'}".formatted(at, end),
            "{'op':'drum','at':%s,'to':'kick'}".formatted(at)));
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
