package dev.neume.evaluation.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
  @TempDir Path folder;

  @Test
  void agreesWithAScorerBuiltOnMirEval() throws IOException {
    write("labels/a.onsets", "0.1\n0.15\n1.0\n2.0\n");
    write("results/a.onsets", "0.14\n0.19\n1.02\n3.0\n4.0\n");
    write("labels/b.onsets", "0.5\n");
    write("labels/a.accents", "1.0\n2.0\n3.0\n");
    write("results/a.accents", "1.01\n2.0\n");
    write("labels/b.accents", "0.5\n");
    write("results/b.accents", "0.9\n");
    write("labels/a.beats", "0.5\t1\n1.0\t2\n1.5\t1\n2.0\t2\n");
    write("results/a.beats", "0.56\t1\n1.0\t2\n1.5\t3\n2.1\t1\n");
    write(
        "labels/a.notes.csv",
        "onset,offset,pitch,velocity\n0.1,0.5,60,40\n0.5,1.5,64,70\n1.0,1.2,67,90\n2.0,2.5,72,55\n");
    write(
        "results/a.notes.csv",
        "onset,offset,pitch,velocity,style\n0.15,0.52,60,50,pick\n0.5,1.0,64,60,slap\n1.02,1.25,67,100,slap\n2.0,2.5,60,55,finger\n3,3.5,50,9,muted\n");
    write(
        "labels/a.segments.csv",
        "onset,offset,type\n0,0.5,note\n0.5,0.55,cut\n0.55,1,long-roll-note\n1,1.2,breath\n");
    write(
        "results/a.segments.csv",
        "onset,offset,type\n0,0.52,note\n0.52,0.56,strike\n0.56,0.9,note\n0.9,0.95,cut\n");
    write("labels/a.tokens", "{ g16 g,4 r8 ais,2 }");
    write("results/a.tokens", "{ g16 g4 r8 }");
    write("labels/a.style", "slap\n");
    write("labels/a.meta.json", "{\"key_fifths\":-1,\"time_signature\":\"3/4\"}");
    write("results/a.musicxml", "<fifths>-1</fifths><beats>6</beats><beat-type>8</beat-type>");
    String expected =
        """
        {"onset_f": 0.333,
                 "onset_f_25ms": 0.222,
                 "beat_f": 0.75,
                 "downbeat_f": 0.5,
                 "note_f": 0.667,
                 "note_offset_f": 0.444,
                 "frame_f": 0.488,
                 "velocity_r": 0.901,
                 "segment_f": 0.582,
                 "word_error_rate": 0.5,
                 "style_accuracy": 1.0,
                 "key_accuracy": 1.0,
                 "metre_accuracy": 0.0,
                 "accent_f": 0.571,
                 "ornament_f": 0.667}""";
    assertThat(evaluate("--json").json()).isEqualTo(new ObjectMapper().readTree(expected));
    JsonNode details = evaluate("--details").json();
    // One comma goes, and the six characters of " ais,2", out of sixteen.
    assertThat(details.at("/measures/character_error_rate/value").asDouble()).isEqualTo(0.438);
    assertThat(details.at("/measures/note_f/precision").asDouble()).isEqualTo(0.6);
    assertThat(details.at("/measures/note_f/recall").asDouble()).isEqualTo(0.75);
    assertThat(details.at("/worst/onset_f")).extracting(JsonNode::asText).containsExactly("b", "a");
    assertThat(evaluate().out())
        .containsPattern("b \\(no result\\) +0.000 +0 +1 +0\na +0.667 +3 +1 +2");
  }

  @Test
  void breaksAccentsDownByPartsDynamicAndOctave() throws IOException {
    write(
        "labels/a.notes.csv",
        "onset,offset,pitch,part,dynamic\n1,2,48,1,p\n1,2,60,2,p\n2,3,72,2,ff\n3,4,72,2,ff\n");
    write("labels/a.accents", "1\n2\n");
    write("results/a.accents", "1.01\n3.2\n");
    write("labels/b.notes.csv", "onset,offset,pitch,velocity\n1,2,60,80\n");
    write("labels/b.accents", "1\n");
    write("results/b.accents", "1\n");

    JsonNode json = evaluate("--breakdown", "--json").json();

    assertThat(json.at("/parts/2/accent_f").asDouble()).isEqualTo(0.5);
    assertThat(json.at("/parts/1/hits").asInt()).isEqualTo(1);
    assertThat(json.at("/dynamic/mf/hits").asInt()).isEqualTo(1);
    assertThat(json.at("/dynamic/ff").toString()).endsWith("\"hits\":0,\"missed\":1,\"false\":1}");
    assertThat(json.at("/octave/4/hits").asInt()).isEqualTo(2);
    assertThat(evaluate("--breakdown").out())
        .containsPattern("\np +1.000.*\nmf +1.000.*\nff +0.000");
  }

  @Test
  void pairsClipsAcrossFormatsAndSubFolders() throws IOException {
    write("labels/day 1/take.TXT", "0,500\r\n1,250\r\n");
    write("labels/README.txt", "Labelled in March.\nDo not edit.\n");
    write("results/day 1/take.csv", "start,end,midi\n0.5,1,60\n0.5,1,64\n1.25,2,62\n");
    CommandRun run = evaluate("--json");
    assertThat(run.status()).isZero();
    assertThat(run.json().path("onset_f").asDouble()).isEqualTo(1);
    assertThat(run.err()).contains("skipped", "README.txt");
    assertThat(
            CommandRun.of(
                    new EvaluateCommand(),
                    folder.resolve("labels/day 1/take.TXT"),
                    folder.resolve("results/day 1/take.csv"),
                    "--json")
                .out())
        .isEqualTo(run.out());
  }

  @Test
  void scoresTheOtherClipsWhenOneIsBroken() throws IOException {
    for (String name : List.of("labels/a", "results/a", "results/b")) {
      write(name + ".onsets", "1.0\n");
    }
    write("labels/b.onsets", "1.0\nlate\n");
    CommandRun run = evaluate("--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("b.onsets: line 2: 'late' is not a time");
    assertThat(run.json().path("onset_f").asDouble()).isEqualTo(1);
  }

  @Test
  void drawsHitsMissesAndFalseNotesAsValidXml() throws Exception {
    write("labels/R&B.notes.csv", "onset,offset,pitch\n0,1,60\n14,16,62\n");
    write("results/R&B.notes.csv", "onset,offset,pitch\n0,1,60\n2,3,73\n");
    Path svg = folder.resolve("rolls/worst.svg");
    assertThat(evaluate("--svg", svg).status()).isZero();
    String text =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(svg.toFile())
            .getDocumentElement()
            .getTextContent();
    assertThat(text)
        .contains("R&B", "Hit: C4", "False: C♯5, 2.000 to 3.000 s")
        .containsPattern("(?s)Missed: D4.*Missed: D4");
  }

  @Test
  void tellsWrongUsageFromBadInput() throws IOException {
    assertThat(evaluate().err()).contains("no such file or folder");
    write("labels/a.onsets", "1.0\n");
    write("results/a.tokens", "60 @");
    assertThat(evaluate().err()).contains("no kind of file in common");
    assertThat(evaluate("--piano-roll", "b").status()).isEqualTo(2);
    assertThat(evaluate("--tolerance", "0.05").status()).isEqualTo(2);
  }

  private CommandRun evaluate(Object... options) {
    return CommandRun.of(
        new EvaluateCommand(),
        Stream.concat(
                Stream.of(folder.resolve("labels"), folder.resolve("results")),
                Arrays.stream(options))
            .toArray());
  }

  private void write(String name, String text) throws IOException {
    CommandRun.write(folder.resolve(name), text);
  }
}
