import dev.neume.app.embedded.RegistryRoutes;
import dev.neume.app.embedded.EmbeddedSchemaRegistry;
import dev.neume.platform.OutageException;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.metrics.Logs;
import dev.neume.platform.metrics.WebServer;
import java.time.Duration;

/** Neume's embedded registry alone, standing in for Confluent's. Arguments: brokers, then a port. */
class Registry {
  public static void main(String[] args) {
    Logs.configure(Logs.Detail.INFO);
    Cluster cluster = new Cluster(ClusterSettings.of(args[0], 1));
    EmbeddedSchemaRegistry registry =
        OutageException.outwait(Duration.ofMinutes(5), () -> new EmbeddedSchemaRegistry(cluster));
    new WebServer(
        "127.0.0.1",
        Integer.parseInt(args[1]),
        WebServer.newMeters(),
        new RegistryRoutes(registry)::addTo);
  }
}
