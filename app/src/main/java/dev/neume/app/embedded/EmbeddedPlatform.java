package dev.neume.app.embedded;

import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.FolderBlobStore;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;

/** A broker, a registry and a blob store on one data folder, and a connection to them. */
public record EmbeddedPlatform(Platform platform, EmbeddedSchemaRegistry registry) {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** The members of every group start and stop together, so they need ask for little news. */
  private static final Map<String, String> QUIET_CLIENTS = Map.of("heartbeat.interval.ms", "3000");

  /** All that it opens belongs to {@code lifetime}. */
  public static EmbeddedPlatform start(
      DataFolder data, int kafkaPort, int threads, MeterRegistry meters, OwnedResources lifetime) {
    BlobStore blobs = FolderBlobStore.open(data.blobs());
    EmbeddedBroker broker = lifetime.own(EmbeddedBroker.start(data, kafkaPort));
    ClusterSettings settings = ClusterSettings.of(broker.bootstrapServers(), Math.max(2, threads));
    Cluster cluster =
        lifetime.own(new Cluster(data.isTemporary() ? settings : settings.with(QUIET_CLIENTS)));
    if (!data.isTemporary()) {
      lifetime.own(new WriteWatcher(broker, cluster.idleBackoff()));
      OutageException.outwait(PATIENCE, () -> HangingTransactions.end(cluster));
      StaleWorkerCleanup.run(cluster);
    }
    EmbeddedSchemaRegistry registry = lifetime.own(new EmbeddedSchemaRegistry(cluster));
    return new EmbeddedPlatform(
        Platform.connect(cluster, registry, blobs, meters, PATIENCE), registry);
  }
}
