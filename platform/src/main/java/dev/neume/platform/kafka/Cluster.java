package dev.neume.platform.kafka;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Makes clients of one Kafka cluster, and shares one admin client. Thread-safe. */
public final class Cluster implements AutoCloseable {
  /** How soon a killed instance's work moves to the others. */
  public static final int SESSION_TIMEOUT_MS = 10_000;

  private static final int ADMIN_TIMEOUT_MS = 15_000;

  private final ClusterSettings settings;
  private final Admin admin;

  public Cluster(ClusterSettings settings) {
    this.settings = settings;
    try {
      this.admin =
          Admin.create(
              config(
                  Map.of(
                      AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS,
                      AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, ADMIN_TIMEOUT_MS),
                  Map.of()));
    } catch (KafkaException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new SetupException(
          "check --bootstrap-servers and --kafka-config: " + cause.getMessage(), e);
    }
  }

  public ClusterSettings settings() {
    return settings;
  }

  public Admin admin() {
    return admin;
  }

  /** The user's properties win over {@code defaults}; {@code fixed} ones keep Neume correct. */
  public Map<String, Object> config(Map<String, ?> defaults, Map<String, ?> fixed) {
    Map<String, Object> config = new HashMap<>(defaults);
    config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    config.putAll(settings.properties());
    config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, settings.bootstrapServers());
    config.putAll(fixed);
    return config;
  }

  /** A consumer that sees only committed records, and commits nothing by itself. */
  public KafkaConsumer<String, byte[]> consumer(Map<String, ?> fixed) {
    Map<String, Object> config =
        config(
            Map.of(
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                SESSION_TIMEOUT_MS,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                1000,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                8 << 20,
                // A waiting fetch holds up the next, which may be for a partition just resumed.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                100),
            fixed);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
  }

  public KafkaProducer<String, byte[]> producer(Map<String, ?> fixed) {
    return new KafkaProducer<>(
        config(
            Map.of(
                ProducerConfig.BUFFER_MEMORY_CONFIG, 8L << 20,
                ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 20,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, 30_000),
            fixed),
        new StringSerializer(),
        new ByteArraySerializer());
  }

  /** Waits for an admin call. A refusal is a {@link SetupException}; the rest are outages. */
  public <T> T await(KafkaFuture<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (cause instanceof AuthenticationException
          || cause instanceof AuthorizationException
          || cause instanceof InvalidConfigurationException) {
        throw new SetupException(
            "Kafka at " + settings + " refused; check --kafka-config: " + cause.getMessage(),
            cause);
      }
      throw new OutageException("cannot reach Kafka at " + settings, cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OutageException("interrupted while calling Kafka", e);
    }
  }

  public Set<String> topicNames() {
    return await(admin.listTopics().names());
  }

  public List<TopicPartition> partitions(Collection<String> topics) {
    return await(admin.describeTopics(topics).allTopicNames()).values().stream()
        .flatMap(t -> t.partitions().stream().map(p -> new TopicPartition(t.name(), p.partition())))
        .toList();
  }

  /** Copies of each new topic. */
  public short replicas() {
    return (short)
        settings
            .replicas()
            .orElseGet(() -> Math.min(3, await(admin.describeCluster().nodes()).size()));
  }

  @Override
  public void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
