package dev.neume.api.upkeep;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.KafkaFailures;
import dev.neume.platform.kafka.RecordFinder;
import dev.neume.platform.kafka.TopicSettings;
import dev.neume.platform.kafka.TransactionalSender;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/**
 * Removes old records from the topics, and sees that the brokers take them off their disks. A
 * record goes only once every stage has read it and the catalogue has saved what it said, which the
 * brokers' own retention could not promise. For one thread.
 */
final class TopicTrimmer implements AutoCloseable {
  private static final String NAME = "neume-upkeep";

  private final Cluster cluster;
  private final Backlog backlog;
  private final Catalogue catalogue;
  private final TransactionalSender sender;
  private final Duration keep;

  /** How long a segment stays open, and a superseded record stays in a compacted topic. */
  private final Duration segment;

  private final IdleSegments idleSegments = new IdleSegments();

  TopicTrimmer(Platform platform, Catalogue catalogue, Duration keep) {
    this.cluster = platform.cluster();
    this.backlog = new Backlog(cluster);
    this.catalogue = catalogue;
    this.sender = new TransactionalSender(platform, NAME, Duration.ofSeconds(60));
    this.keep = keep;
    this.segment = keep.dividedBy(4);
  }

  /**
   * Connecting fences any other instance's pass, and the catalogue catches up only after that, so
   * no copy is ever saved over a later one.
   */
  void pass() {
    try {
      sender.connect();
      Map<TopicPartition, Long> saved = catalogue.catchUp();
      catalogue.copies().save(sender::commit);
      List<String> compacted =
          Stream.concat(Stream.of(Topics.CATALOGUE.name()), TopicSettings.CHANGELOGS.stream())
              .toList();
      List<String> trimmed =
          Topics.all().stream().filter(topic -> !topic.compacted()).map(Topic::name).toList();
      trim(cluster.partitions(trimmed), saved);
      shorten(TopicConfig.SEGMENT_MS_CONFIG, trimmed);
      shorten(TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, compacted);
      List<String> all = Stream.concat(trimmed.stream(), compacted.stream()).toList();
      shorten(TopicConfig.FILE_DELETE_DELAY_MS_CONFIG, all);
      closeIdleSegments(cluster.partitions(all));
    } finally {
      sender.close();
    }
  }

  private void trim(List<TopicPartition> partitions, Map<TopicPartition, Long> saved) {
    Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest());
    Map<TopicPartition, Long> limits = offsets(partitions, OffsetSpec.latest());
    offsets(partitions, since(keep))
        .forEach(
            (partition, young) -> lower(limits, partition, young < 0 ? Long.MAX_VALUE : young));
    saved.forEach((partition, end) -> lower(limits, partition, end));
    limits
        .entrySet()
        .removeIf(limit -> limit.getValue() <= starts.getOrDefault(limit.getKey(), 0L));
    if (limits.isEmpty()) {
      return;
    }
    try (RecordFinder finder = new RecordFinder(cluster)) {
      for (Stage stage : Stage.values()) {
        Set<String> inputs = stage.inputs().stream().map(Topic::name).collect(Collectors.toSet());
        List<TopicPartition> read =
            limits.keySet().stream()
                .filter(partition -> inputs.contains(partition.topic()))
                .toList();
        backlog
            .reached(stage, read)
            .forEach(
                (partition, next) -> lower(limits, partition, unread(finder, partition, next)));
      }
    }
    Map<TopicPartition, RecordsToDelete> cuts = new HashMap<>();
    limits.forEach((partition, limit) -> cuts.put(partition, RecordsToDelete.beforeOffset(limit)));
    cluster.await(cluster.admin().deleteRecords(cuts).all());
  }

  /**
   * A stage commits no offset for the markers after its last record, which would hold a segment.
   */
  private static long unread(RecordFinder finder, TopicPartition partition, long next) {
    long settled = finder.settled(partition);
    return finder.first(partition, next, settled).map(ConsumerRecord::offset).orElse(settled);
  }

  private static void lower(Map<TopicPartition, Long> limits, TopicPartition at, long limit) {
    limits.computeIfPresent(at, (partition, old) -> Math.min(old, limit));
  }

  /** Sets a time of these topics to that of a segment, unless it is shorter already. */
  private void shorten(String setting, List<String> topics) {
    List<ConfigResource> resources =
        topics.stream().map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name)).toList();
    AlterConfigOp change =
        new AlterConfigOp(
            new ConfigEntry(setting, Long.toString(segment.toMillis())), AlterConfigOp.OpType.SET);
    Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
    cluster
        .await(cluster.admin().describeConfigs(resources).all())
        .forEach(
            (topic, config) -> {
              ConfigEntry now = config.get(setting);
              if (now == null || Long.parseLong(now.value()) > segment.toMillis()) {
                changes.put(topic, List.of(change));
              }
            });
    if (!changes.isEmpty()) {
      cluster.await(cluster.admin().incrementalAlterConfigs(changes).all());
    }
  }

  /**
   * A broker deletes and compacts only closed segments, and closes one only when a record comes. So
   * an idle partition is sent a record in a transaction that is aborted, which no reader sees.
   */
  private void closeIdleSegments(List<TopicPartition> partitions) {
    Map<TopicPartition, Long> recent = offsets(partitions, since(segment));
    List<TopicPartition> idle =
        offsets(partitions, OffsetSpec.latest()).entrySet().stream()
            .filter(end -> idleSegments.mayHoldRecords(end.getKey(), end.getValue()))
            .map(Map.Entry::getKey)
            .filter(partition -> recent.getOrDefault(partition, 0L) < 0)
            .toList();
    if (idle.isEmpty()) {
      return;
    }
    Producer<String, byte[]> producer = sender.connect();
    try {
      producer.beginTransaction();
      Map<TopicPartition, Future<RecordMetadata>> sent = new HashMap<>();
      for (TopicPartition at : idle) {
        sent.put(at, producer.send(new ProducerRecord<>(at.topic(), at.partition(), NAME, null)));
      }
      producer.flush();
      producer.abortTransaction();
      for (Map.Entry<TopicPartition, Future<RecordMetadata>> nudge : sent.entrySet()) {
        idleSegments.nudged(nudge.getKey(), nudge.getValue().get().offset());
      }
    } catch (KafkaException | ExecutionException e) {
      throw KafkaFailures.outage("cannot close the segments of idle topics", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OutageException("interrupted while closing segments", e);
    }
  }

  /** Finds the first record that is younger, or -1. */
  private static OffsetSpec since(Duration age) {
    return OffsetSpec.forTimestamp(Math.max(0, System.currentTimeMillis() - age.toMillis()));
  }

  private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec spec) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    cluster
        .await(
            cluster
                .admin()
                .listOffsets(partitions.stream().collect(Collectors.toMap(p -> p, p -> spec)))
                .all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }

  @Override
  public void close() {
    sender.close();
  }
}
