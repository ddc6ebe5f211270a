package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files under ops/ and the Compose file, against the product and the tools that read them. */
class OpsTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern SELECTOR =
      Pattern.compile("\\b((?:neume|jvm|process)_[a-z_]+)(?:\\{([^}]*)})?");
  private static final Pattern EQUALITY = Pattern.compile("[a-z]+=\"[^\"]*\"");

  @TempDir Path folder;

  private static List<String> dashboardQueries() throws IOException {
    return Client.JSON
        .readTree(ROOT.resolve("ops/grafana/dashboards/neume.json").toFile())
        .findValuesAsText("expr");
  }

  @Test
  void everyMetricAndLabelValueThatTheyNameIsExported() throws Exception {
    List<String> exported = Client.shared().call("GET", "/metrics").text().lines().toList();
    String queries =
        Files.readString(ROOT.resolve("ops/prometheus/alerts.yml")) + dashboardQueries();
    var selectors = SELECTOR.matcher(queries).results().toList();
    assertThat(selectors).hasSizeGreaterThan(30);
    for (var selector : selectors) {
      List<String> labels =
          EQUALITY
              .matcher(requireNonNullElse(selector.group(2), ""))
              .results()
              .map(label -> label.group())
              .toList();
      assertThat(exported.stream().filter(line -> line.matches(selector.group(1) + "[{ ].*")))
          .as(selector.group())
          .anyMatch(line -> labels.stream().allMatch(line::contains));
    }
  }

  @Test
  void theAlertsPassTheirTests() throws Exception {
    assertThat(run("promtool", "test", "rules", "ops/prometheus/alerts_test.yml"))
        .contains("SUCCESS");
  }

  @Test
  void everyQueryOfTheDashboardIsPromQl() throws Exception {
    List<Map<String, String>> rules =
        dashboardQueries().stream()
            .map(
                query -> Map.of("record", "panel", "expr", query.replace("$__rate_interval", "1m")))
            .toList();
    Path file = folder.resolve("dashboard.json");
    Client.JSON.writeValue(
        file.toFile(), Map.of("groups", List.of(Map.of("name", "dashboard", "rules", rules))));
    assertThat(run("promtool", "check", "rules", "--lint=none", file.toString()))
        .contains(rules.size() + " rules found");
  }

  @Test
  void composeAcceptsItsFile() throws Exception {
    assertThat(run("docker-compose", "--profile", "gpu", "config", "--services").lines())
        .contains("ingest", "feature", "inference", "inference-gpu", "score", "api");
  }

  /** Skips the test if the tool is not installed. */
  private static String run(String... command) throws Exception {
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(ROOT.toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      return Assumptions.abort("needs " + command[0]);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
