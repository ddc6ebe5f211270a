package dev.neume.platform.kafka;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics that a cluster lacks, and checks those that it has. */
public final class TopicSetup {
  /** Records are deleted a segment at a time, so bulky topics roll often enough to expire. */
  private static final int BULKY_SEGMENT_BYTES = 256 << 20;

  private TopicSetup() {}

  public static void ensure(Cluster cluster) {
    Set<String> existing = cluster.topicNames();
    List<Topic<?>> missing =
        Topics.all().stream().filter(topic -> !existing.contains(topic.name())).toList();
    if (!missing.isEmpty()) {
      short replicas = cluster.replicas();
      create(
          cluster, missing.stream().map(t -> describe(t, cluster.settings(), replicas)).toList());
    }
    Map<String, Long> counts =
        cluster.partitions(Topics.GATHERED.stream().map(Topic::name).toList()).stream()
            .collect(
                Collectors.groupingBy(TopicPartition::topic, TreeMap::new, Collectors.counting()));
    if (Set.copyOf(counts.values()).size() > 1) {
      throw new SetupException(
          "score-service gathers a track from these topics, so they need equal numbers of"
              + " partitions: "
              + counts);
    }
  }

  /** Creates topics, unless another instance has just done so. */
  public static void create(Cluster cluster, List<NewTopic> topics) {
    for (var creation : cluster.admin().createTopics(topics).values().values()) {
      try {
        cluster.await(creation);
      } catch (OutageException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e;
        }
      }
    }
  }

  private static NewTopic describe(Topic<?> topic, ClusterSettings settings, short replicas) {
    Map<String, String> config = new HashMap<>();
    config.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, replicas >= 3 ? "2" : "1");
    config.put(
        TopicConfig.RETENTION_MS_CONFIG,
        Long.toString(topic.bulky() ? settings.retention().toMillis() : -1));
    if (topic.bulky()) {
      config.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(BULKY_SEGMENT_BYTES));
    }
    return new NewTopic(topic.name(), settings.partitions(), replicas).configs(config);
  }
}
