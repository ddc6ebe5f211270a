package dev.neume.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.models.ModelCatalog;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParameterException;

class ApiOptionsTest {
  @Command
  static final class Server {
    @Mixin ApiOptions options;
  }

  private static ApiSettings settings(String host, String... flags) {
    Server server = new Server();
    new CommandLine(server).parseArgs(flags);
    return server.options.settings(host, Path.of("catalogue"), new ModelCatalog(List.of()));
  }

  @Test
  void onlyLoopbackMayGoWithoutAToken() {
    for (String host : List.of("127.0.0.1", "localhost", "::1")) {
      assertThat(settings(host).token()).isEmpty();
    }
    for (String host : List.of("0.0.0.0", "::", "", "192.0.2.1")) {
      assertThatThrownBy(() -> settings(host))
          .isInstanceOf(ParameterException.class)
          .hasMessageContaining("--token");
      assertThat(settings(host, "--token=secret").token()).contains("secret");
    }
  }

  @Test
  void aBlankTokenIsNoTokenAndARealOneIsNeverPrinted() {
    assertThatThrownBy(() -> settings("0.0.0.0", "--token= "))
        .isInstanceOf(ParameterException.class);
    assertThat(settings("0.0.0.0", "--token=secret").toString()).doesNotContain("secret");
  }
}
