package dev.neume.platform.kafka;

import static java.util.Objects.requireNonNull;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import dev.neume.topics.Topics;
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
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Makes clients of one Kafka cluster, and shares one admin client. Thread-safe. */
public final class Cluster implements AutoCloseable {
  /** How soon a killed instance's work moves to the others. */
  public static final int SESSION_TIMEOUT_MS = 10_000;

  /** A member learns of a rebalance from its next heartbeat. */
  public static final int HEARTBEAT_MS = 1000;

  /**
   * A broker turns away the first batch of a transaction while the last one is still ending. A
   * second batch sent behind it is then out of order, which the broker logs as an error.
   */
  public static final int REQUESTS_IN_FLIGHT = 1;

  private static final int ADMIN_TIMEOUT_MS = 15_000;

  /** How soon every client sees partitions that have been added. */
  private static final int METADATA_AGE_MS = 30_000;

  private static final int DEFAULT_REPLICAS = 3;

  private final AbortedRanges abortedRanges = new AbortedRanges(this);
  private final IdlePollBackoff idleBackoff = new IdlePollBackoff();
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

  public IdlePollBackoff idleBackoff() {
    return idleBackoff;
  }

  public Admin admin() {
    return admin;
  }

  /** The user's properties win over {@code defaults}; {@code fixed} ones keep Neume correct. */
  public Map<String, Object> config(Map<String, ?> defaults, Map<String, ?> fixed) {
    Map<String, Object> config = new HashMap<>(defaults);
    config.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    config.put(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, METADATA_AGE_MS);
    config.putAll(settings.properties());
    config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, settings.bootstrapServers());
    config.putAll(fixed);
    return config;
  }

  /** A consumer that sees only committed records, and commits nothing by itself. */
  public KafkaConsumer<String, byte[]> consumer(Map<String, ?> fixed) {
    return consumer(fixed, IsolationLevel.READ_COMMITTED);
  }

  KafkaConsumer<String, byte[]> consumer(Map<String, ?> fixed, IsolationLevel isolation) {
    Map<String, Object> config =
        config(
            Map.of(
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                SESSION_TIMEOUT_MS,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                HEARTBEAT_MS,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                8 << 20,
                // A waiting fetch holds up the next, which may be for a partition just resumed.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                100),
            fixed);
    config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, isolation.toString());
    config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    return new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
  }

  public KafkaProducer<String, byte[]> producer(Map<String, ?> fixed) {
    return new KafkaProducer<>(
        config(
            Map.of(
                ProducerConfig.BUFFER_MEMORY_CONFIG,
                8L << 20,
                ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                REQUESTS_IN_FLIGHT,
                ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
                20,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                30_000),
            fixed),
        new StringSerializer(),
        new ByteArraySerializer());
  }

  /** Waits for an admin call. A failed login is a {@link SetupException}; the rest are outages. */
  public <T> T await(KafkaFuture<T> call) {
    try {
      return call.get();
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (cause instanceof AuthenticationException) {
        throw new SetupException(
            "Kafka at " + settings + " refused: " + KafkaFailures.describe(cause), cause);
      }
      throw KafkaFailures.outage("cannot use Kafka at " + settings, cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OutageException("interrupted while calling Kafka", e);
    }
  }

  public Set<String> topicNames() {
    return await(admin.listTopics().names());
  }

  public Map<String, TopicDescription> describe(Collection<String> topics) {
    return await(admin.describeTopics(topics).allTopicNames());
  }

  public List<TopicPartition> partitions(Collection<String> topics) {
    return describe(topics).values().stream()
        .flatMap(t -> t.partitions().stream().map(p -> new TopicPartition(t.name(), p.partition())))
        .toList();
  }

  /**
   * Copies of each new topic. Unless the settings say, it is as many as the cluster keeps of its
   * own offsets, up to three. How many brokers happen to be up plays no part.
   */
  public short replicas() {
    return (short) settings.replicas().orElseGet(this::clustersReplicas);
  }

  private int clustersReplicas() {
    String node =
        await(admin.describeCluster().nodes()).stream()
            .findFirst()
            .orElseThrow(() -> new OutageException("no broker is up at " + settings))
            .idString();
    ConfigResource broker = new ConfigResource(ConfigResource.Type.BROKER, node);
    try {
      Config config =
          requireNonNull(await(admin.describeConfigs(List.of(broker)).all()).get(broker));
      ConfigEntry copies = config.get("offsets.topic.replication.factor");
      return copies == null || copies.value() == null
          ? DEFAULT_REPLICAS
          : Math.min(DEFAULT_REPLICAS, Integer.parseInt(copies.value()));
    } catch (OutageException e) {
      if (!(e.getCause() instanceof AuthorizationException)) {
        throw e;
      }
      // Without DescribeConfigs on the cluster, the topics that exist are the only guide.
      String runs = Topics.RUNS.name();
      return topicNames().contains(runs)
          ? requireNonNull(describe(List.of(runs)).get(runs)).partitions().get(0).replicas().size()
          : DEFAULT_REPLICAS;
    }
  }

  AbortedRanges abortedRanges() {
    return abortedRanges;
  }

  @Override
  public void close() {
    admin.close(Duration.ofSeconds(1));
  }
}
