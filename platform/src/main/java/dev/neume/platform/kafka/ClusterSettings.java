package dev.neume.platform.kafka;

import dev.neume.platform.SetupException;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalInt;

/**
 * How to reach a Kafka cluster, and how to make topics that it lacks.
 *
 * @param properties client properties such as those for TLS and SASL, passed to every client
 * @param replicas copies of each new topic; empty to follow the cluster
 * @param retention how long new audio and feature topics keep their records
 * @param topicConfig settings of new topics in place of Neume's; an empty value leaves one out
 */
public record ClusterSettings(
    String bootstrapServers,
    Map<String, String> properties,
    int partitions,
    OptionalInt replicas,
    Duration retention,
    Map<String, String> topicConfig) {

  public static final Duration DEFAULT_RETENTION = Duration.ofDays(7);

  public ClusterSettings {
    if (partitions < 1 || replicas.orElse(1) < 1 || retention.toHours() < 1) {
      throw new SetupException("--partitions, --replicas and --retention-hours must be 1 or more");
    }
    properties = Map.copyOf(properties);
    topicConfig = Map.copyOf(topicConfig);
  }

  public static ClusterSettings of(String bootstrapServers, int partitions) {
    return new ClusterSettings(
        bootstrapServers, Map.of(), partitions, OptionalInt.empty(), DEFAULT_RETENTION, Map.of());
  }

  /** With other client properties. */
  public ClusterSettings with(Map<String, String> properties) {
    return new ClusterSettings(
        bootstrapServers, properties, partitions, replicas, retention, topicConfig);
  }

  /** Leaves out the properties, which hold passwords. */
  @Override
  public String toString() {
    return bootstrapServers;
  }
}
