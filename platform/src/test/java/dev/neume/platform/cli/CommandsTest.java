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

class CommandsTest {
  @TempDir Path folder;
  private final StringWriter err = new StringWriter();
  private final Child child = new Child();

  @Command(name = "root")
  static class Root {}

  @Command(name = "child")
  static class Child implements Callable<Integer> {
    @Mixin RunOptions options;
    Map<String, String> given;

    @Option(names = "--dry-run")
    boolean dryRun;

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
    return Commands.run(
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
