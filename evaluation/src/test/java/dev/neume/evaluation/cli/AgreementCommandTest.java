package dev.neume.evaluation.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgreementCommandTest {
  @TempDir Path folder;

  @BeforeEach
  void writeATake() throws IOException {
    Map<String, String> files =
        Map.of(
            "take/0_viola.txt", "1.0\n2.0\n3.0\n4.0\n",
            "take/1_viola.txt", "0.99\n1.01\n1.99\n2.99\n",
            "take/2_viola.txt", "1.0\n2.0\n3.0\n4.0\n",
            "take/a&b_viola.txt", "1.01\n2.01\n3.04\n5.0\n",
            "take/10_viola.txt", "7.0\n",
            "types/0_viola.csv", "onsets,type,open string\n1.0,B,1\n2.0,B,0\n3.0,F,0\n4.0,F,0\n",
            "flux/viola.onsets", "1.0\n4.0\n",
            "years.csv", "annotator,years\n0,\n1,30\n2,5\na&b,12\n10,4\n");
    for (Map.Entry<String, String> file : files.entrySet()) {
      CommandRun.write(folder.resolve(file.getKey()), file.getValue());
    }
  }

  @Test
  void givesTheFiguresThatTheDefinitionsGive() throws IOException {
    JsonNode report = agreement("--json", "--detector", "flux=" + folder.resolve("flux")).json();
    assertThat(report.path("double_taps").asInt()).isEqualTo(1);
    assertThat(report.at("/pairwise_f/viola").fieldNames())
        .toIterable()
        .containsExactly("10", "2", "a&b", "1", "0");
    assertThat(report.at("/pairwise_f/viola/1/2").asDouble()).isCloseTo(6.0 / 7, within(1e-4));
    assertThat(report.at("/true_positive_rate/bow").asDouble()).isEqualTo(0.75);
    assertThat(report.at("/true_positive_rate/finger").asDouble()).isEqualTo(0.375);
    assertThat(report.at("/detectors/flux/true_positive_rate/stopped").asDouble())
        .isEqualTo(0.3333);
    assertThat(report.at("/consistent_onsets/viola/0/count").asDouble()).isEqualTo(2);
    assertThat(report.at("/consistent_onsets/viola/0/timing_difference_ms").asDouble())
        .isCloseTo(40.0 / 3, within(1e-3));
    assertThat(report.at("/consistent_onsets/viola/15/count").asDouble()).isEqualTo(3);
    assertThat(report.path("most_consistent").asText()).isEqualTo("2");
  }

  @Test
  void writesAConsensusAndAPageThatLoadsNothing() throws IOException {
    CommandRun run =
        agreement(
            "--pairs",
            "--consensus",
            folder.resolve("out"),
            "--html",
            folder.resolve("out/report.html"));
    assertThat(run.out()).contains("annotator 2, at 0.0 ms", "Pairwise F in viola");
    assertThat(folder.resolve("out/viola.onsets")).hasContent("1.000000\n2.000000\n3.000000\n");
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .contains("<svg", "a&amp;b")
        .doesNotContain("a&b", "<script", "src=", "href=", "NaN");
  }

  @Test
  void namesABrokenFileAndComparesTheRest() throws IOException {
    CommandRun.write(folder.resolve("take/10_viola.txt"), "1.0\n?\n");
    CommandRun run = agreement("--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("10_viola.txt: line 2");
    assertThat(run.json().at("/pairwise_f/viola").size()).isEqualTo(4);
  }

  @Test
  void namesNoOneWhenThePanelIsTooSmall() throws IOException {
    assertThat(agreement("--json", "--min-years", "20").json().path("most_consistent").isNull())
        .isTrue();
    assertThat(agreement("--min-years", "10").out()).contains("(tied)");
    assertThat(CommandRun.of(new AgreementCommand(), folder).err()).contains("no two annotators");
  }

  @Test
  void reproducesTheStudy() throws IOException {
    String corpus = System.getenv("NEUME_CORPUS");
    assumeTrue(corpus != null && Files.isDirectory(Path.of(corpus, "annotations")));
    Path data = Path.of(corpus, "annotations");
    String take = "Q-JH-VN1-NR/12";
    JsonNode report =
        CommandRun.of(
                new AgreementCommand(),
                data.resolve("onsets/" + take),
                "--types",
                data.resolve("types/" + take),
                "--experience",
                data.resolve("experience.csv"),
                "--json")
            .json();
    Map.of("open", 0.830, "stopped", 0.813, "bow", 0.839, "finger", 0.708)
        .forEach(
            (type, rate) ->
                assertThat(report.at("/true_positive_rate/" + type).asDouble())
                    .isCloseTo(rate, within(0.0005)));
    Map.of("VA", 0.820, "VC", 0.724, "VN1", 0.828, "VN2", 0.817)
        .forEach(
            (part, rate) ->
                assertThat(
                        report
                            .at("/true_positive_rate_by_part/" + part + "/mean_of_types")
                            .asDouble())
                    .isCloseTo(rate, within(0.0005)));
    assertThat(report.path("most_consistent").asText()).isEqualTo("2");
  }

  private CommandRun agreement(Object... options) {
    Stream<Object> take =
        Stream.of(
            folder.resolve("take"),
            "--types",
            folder.resolve("types"),
            "--experience",
            folder.resolve("years.csv"));
    return CommandRun.of(
        new AgreementCommand(), Stream.concat(take, Arrays.stream(options)).toArray());
  }
}
