package dev.neume.api;

import dev.neume.api.http.AccessControl;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.ConnectionOptions;
import dev.neume.platform.cli.LongRunning;
import dev.neume.platform.cli.ModelsOption;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.cli.Version;
import dev.neume.platform.metrics.WebServer;
import io.javalin.config.JavalinConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code neume service api}, and the main class of the API's own jar. */
@Command(
    name = "api",
    description = "Serves the HTTP API and the web page, and drives backfills.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class ApiCommand implements LongRunning {
  private static final Logger LOG = LoggerFactory.getLogger(ApiCommand.class);

  @Mixin private ConnectionOptions connection;

  @Option(names = "--host", paramLabel = "ADDRESS", description = "Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(names = "--port", paramLabel = "PORT", description = "Default: 8080.")
  private int port = 8080;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "Where this instance keeps uploads, and a SQLite catalogue. Default: neume-data.")
  private Path dataDir = Path.of("neume-data");

  @Mixin private ApiOptions options;
  @Mixin private ModelsOption models;

  public static void main(String[] args) {
    CommandRunner.main(new ApiCommand(), args);
  }

  @Override
  public Integer call() throws InterruptedException {
    ApiSettings settings =
        options.settings(host, dataDir.resolve("catalogue"), new ModelCatalog(models.folders()));
    try (OwnedResources lifetime = new OwnedResources()) {
      PrometheusMeterRegistry meters = WebServer.newMeters();
      Api api;
      int chosenPort;
      // While the platform is out of reach, a probe must find the process live and not ready.
      try (WebServer waiting =
          new WebServer(host, port, meters, config -> starting(config, settings))) {
        chosenPort = waiting.port();
        waiting.explain(connection::problem);
        Platform platform = lifetime.own(connection.connectPatiently(meters));
        api = lifetime.own(connection.patiently(() -> Api.start(platform, settings)));
      }
      lifetime.own(new WebServer(host, chosenPort, meters, api::routes)).watch(api);
      LOG.atInfo().addKeyValue("stage", "api").addKeyValue("port", chosenPort).log("Started");
      return lifetime.await(api);
    }
  }

  private static void starting(JavalinConfig config, ApiSettings settings) {
    new AccessControl(settings.tokens()).guard(config);
    config.routes.before(
        "/v1/*",
        http -> {
          throw new OutageException(
              "the API is waiting for Kafka, the registry, the store or the database");
        });
  }
}
