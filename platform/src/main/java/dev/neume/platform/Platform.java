package dev.neume.platform;

import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.TopicSetup;
import dev.neume.platform.wire.SchemaRegistry;
import dev.neume.platform.wire.WireFormat;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;

/**
 * One process's connection to a platform. It is thread-safe, and shared by all services in the
 * process; close it after them.
 */
public record Platform(Cluster cluster, WireFormat wire, BlobStore blobs, MeterRegistry meters)
    implements AutoCloseable {

  /** Creates or checks the topics and registers their schemas, waiting out outages. */
  public static Platform connect(
      Cluster cluster,
      SchemaRegistry registry,
      BlobStore blobs,
      MeterRegistry meters,
      Duration patience) {
    return OutageException.outwait(
        patience,
        () -> {
          TopicSetup.ensure(cluster);
          return new Platform(cluster, new WireFormat(registry), blobs, meters);
        });
  }

  public TrackFiles files(String trackId) {
    return new TrackFiles(blobs, trackId);
  }

  @Override
  public void close() {
    cluster.close();
    blobs.close();
  }
}
