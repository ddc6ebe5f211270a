package dev.neume.platform.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

class CommandRunnerTest {
  @TempDir Path folder;
  private final StringWriter err = new StringWriter();
  private final ChildProcess child = new ChildProcess();

  @Command(name = "root")
  static class Root {}

  @Command(name = "child")
  static class ChildProcess implements Callable<Integer> {
    @Mixin RunOptions options;
    Map<String, String> given;

    @Option(names = "--dry-run")
    boolean dryRun;

    @Option(names = "--port")
    int port;

    @Override
    public Integer call() {
      given = options.given();
      if (given.containsValue("bad")) {
        throw new BadInputException("it is bad");
      }
      return 0;
    }
  }

  private int run(Map<String, String> variables, String... args) {
    CommandSpec root =
        CommandSpec.forAnnotatedObject(new Root()).addSubcommand("child", new CommandLine(child));
    return CommandRunner.run(
        root, variables, new PrintWriter(new StringWriter()), new PrintWriter(err), args);
  }

  @Test
  void aFlagBeatsAVariableWhichBeatsTheFile() throws IOException {
    Path file = folder.resolve("neume.properties");
    Files.writeString(
        file, "\uFEFFtempo=60\r\nkey=D\r\ntitle=Dvořák \r\n", StandardCharsets.UTF_16LE);
    Map<String, String> variables =
        Map.of("NEUME_TEMPO", "70", "NEUME_KEY", "E", "NEUME_DRY_RUN", "true");
    assertThat(run(variables, "child", "--config", file.toString(), "--tempo", "80")).isZero();
    assertThat(child.given).isEqualTo(Map.of("tempo", "80", "key", "E", "title", "Dvořák"));
    assertThat(child.dryRun).isTrue();
  }

  @Test
  void settingsAreReadAsTypedAndKafkasByItsOwnRules() throws IOException {
    Path file = folder.resolve("neume.properties");
    Files.writeString(file, "\uFEFFtitle=\"Bach\\notebook\"\r\nkey = 'F# minor'\r\n");
    assertThat(run(Map.of(), "child", "--config", file.toString())).isZero();
    assertThat(child.given).isEqualTo(Map.of("title", "Bach\\notebook", "key", "F# minor"));

    Files.writeString(file, "jaas=Login \\\nusername=\"u\";\nkey=a\\nb\npassword=\"p\"");
    assertThat(CommandRunner.properties(file))
        .isEqualTo(Map.of("jaas", "Login username=\"u\";", "key", "a\nb", "password", "\"p\""));
  }

  @Test
  void theAddressThatKubernetesPutsInAPortVariableIsIgnored() throws IOException {
    Path file = Files.writeString(folder.resolve("neume.properties"), "port=81");
    Map<String, String> variables =
        Map.of("NEUME_PORT", "tcp://127.0.0.1:8080", "NEUME_CONFIG", file.toString());
    assertThat(run(variables, "child")).isZero();
    assertThat(child.port).isEqualTo(81);
  }

  @Test
  void valuesStayAsTyped() {
    assertThat(run(Map.of("NEUME_TITLE", "${user.home} $$ @x"), "child", "--model", "${user.home}"))
        .isZero();
    assertThat(child.given)
        .isEqualTo(Map.of("title", "${user.home} $$ @x", "model", "${user.home}"));
  }

  @Test
  void aMisspeltSettingIsWrongUsage() throws IOException {
    Path file = Files.writeString(folder.resolve("neume.properties"), "tmpo=60");
    assertThat(run(Map.of("NEUME_CONFIG", file.toString()), "child")).isEqualTo(2);
    assertThat(err.toString()).contains("'tmpo'");
  }

  @Test
  void aBadValueIsWrongUsageAndBadInputIsOneLine() {
    assertThat(run(Map.of(), "child", "--title", "bad")).isEqualTo(1);
    assertThat(err.toString().lines()).containsExactly("neume: it is bad");
    assertThat(run(Map.of(), "child", "--tempo", "fast")).isEqualTo(2);
    assertThat(run(Map.of())).isEqualTo(2);
  }
}
