package dev.neume.platform.kafka;

import dev.neume.platform.OutageException;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** What is waiting for each stage, as the brokers see it. Thread-safe. */
public final class Backlog {
  private final Cluster cluster;

  public Backlog(Cluster cluster) {
    this.cluster = cluster;
  }

  /**
   * Offsets that a stage has not committed in a lane. Markers and aborted records count only while
   * they lie behind a record that waits, so this falls to zero once nothing does.
   */
  public long lag(Stage stage, Lane lane) {
    return cluster
        .idleBackoff()
        .figure(List.of(stage, lane), Long.class, () -> readLag(stage, lane));
  }

  private long readLag(Stage stage, Lane lane) {
    Map<TopicPartition, Long> ends = ends(stage.inputs(lane));
    if (ends.isEmpty()) {
      return 0;
    }
    return cluster.abortedRanges().skip(reached(stage, ends.keySet()), ends).entrySet().stream()
        .mapToLong(at -> Math.max(0, ends.getOrDefault(at.getKey(), 0L) - at.getValue()))
        .sum();
  }

  /** The next offset of each partition, open transactions included. */
  public Map<TopicPartition, Long> ends(List<Topic<?>> topics) {
    return offsets(
        cluster.partitions(topics.stream().map(Topic::name).toList()), OffsetSpec.latest());
  }

  /** The next offset that a stage will read in each partition. */
  public Map<TopicPartition, Long> reached(Stage stage, Collection<TopicPartition> partitions) {
    Map<TopicPartition, Long> reached = offsets(partitions, OffsetSpec.earliest());
    cluster
        .await(
            cluster.admin().listConsumerGroupOffsets(stage.group()).partitionsToOffsetAndMetadata())
        .forEach(
            (partition, committed) -> {
              if (committed != null) {
                reached.computeIfPresent(
                    partition, (p, first) -> Math.max(first, committed.offset()));
              }
            });
    return reached;
  }

  /** How many workers a stage has. */
  public int workers(Stage stage) {
    try {
      return cluster
          .await(cluster.admin().describeConsumerGroups(List.of(stage.group())).all())
          .values()
          .stream()
          .mapToInt(group -> group.members().size())
          .sum();
    } catch (OutageException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return 0;
      }
      throw e;
    }
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec spec) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    if (!partitions.isEmpty()) {
      Map<TopicPartition, OffsetSpec> request = new HashMap<>();
      partitions.forEach(partition -> request.put(partition, spec));
      cluster
          .await(cluster.admin().listOffsets(request).all())
          .forEach((partition, found) -> offsets.put(partition, found.offset()));
    }
    return offsets;
  }
}
