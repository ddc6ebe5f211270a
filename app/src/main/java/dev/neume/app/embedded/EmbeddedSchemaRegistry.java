package dev.neume.app.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.TopicSetup;
import dev.neume.platform.wire.SchemaRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * A schema registry kept in a topic of one partition. Ids and versions follow from the order of its
 * records, so any number of processes can share it. Thread-safe.
 */
public final class EmbeddedSchemaRegistry implements SchemaRegistry, AutoCloseable {
  /** The version of the format is in the name. A key is a subject, and a value a schema's JSON. */
  public static final String TOPIC = "neume.schemas.v1";

  private static final TopicPartition PARTITION = new TopicPartition(TOPIC, 0);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final KafkaConsumer<String, byte[]> consumer;
  private final Producer<String, byte[]> producer;
  private final List<String> schemas = new ArrayList<>();
  private final Map<String, List<Entry>> subjects = new TreeMap<>();

  /** One version of one subject. */
  public record Entry(String subject, int version, int id, String schema) {}

  public EmbeddedSchemaRegistry(Cluster cluster) {
    TopicSetup.create(
        cluster,
        List.of(
            new NewTopic(TOPIC, 1, cluster.replicas())
                .configs(Map.of("retention.ms", "-1", "retention.bytes", "-1"))));
    consumer = cluster.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5));
    consumer.assign(List.of(PARTITION));
    producer = cluster.producer(Map.of(ProducerConfig.LINGER_MS_CONFIG, 0));
  }

  /** Throws {@link BadInputException} if the schema cannot read the subject's latest version. */
  @Override
  public synchronized int register(String subject, Schema schema) {
    Optional<Entry> known = find(subject, schema);
    if (known.isPresent()) {
      return known.get().id();
    }
    List<Entry> versions = subjects.getOrDefault(subject, List.of());
    if (!versions.isEmpty()) {
      Schema latest = new Schema.Parser().parse(versions.get(versions.size() - 1).schema());
      var result = SchemaCompatibility.checkReaderWriterCompatibility(schema, latest).getResult();
      if (!result.getIncompatibilities().isEmpty()) {
        throw new BadInputException(
            "the schema cannot read the latest version of "
                + subject
                + ": "
                + result.getIncompatibilities().get(0));
      }
    }
    try {
      producer.send(new ProducerRecord<>(TOPIC, subject, schema.toString().getBytes(UTF_8))).get();
    } catch (ExecutionException | KafkaException e) {
      throw new OutageException("cannot write to " + TOPIC, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OutageException("interrupted while writing to " + TOPIC, e);
    }
    return find(subject, schema).orElseThrow().id();
  }

  @Override
  public synchronized Optional<Schema> schema(int id) {
    if (id > schemas.size()) {
      catchUp();
    }
    return id < 1 || id > schemas.size()
        ? Optional.empty()
        : Optional.of(new Schema.Parser().parse(schemas.get(id - 1)));
  }

  public Optional<Entry> find(String subject, Schema schema) {
    String text = schema.toString();
    return versions(subject).stream().filter(entry -> entry.schema().equals(text)).findFirst();
  }

  /** Oldest first; empty for an unknown subject. */
  public synchronized List<Entry> versions(String subject) {
    catchUp();
    return List.copyOf(subjects.getOrDefault(subject, List.of()));
  }

  public synchronized List<String> subjects() {
    catchUp();
    return List.copyOf(subjects.keySet());
  }

  private void catchUp() {
    try {
      long end = consumer.endOffsets(List.of(PARTITION)).getOrDefault(PARTITION, 0L);
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (consumer.position(PARTITION) < end) {
        consumer
            .poll(Duration.ofMillis(100))
            .forEach(record -> apply(record.key(), new String(record.value(), UTF_8)));
        if (System.nanoTime() - deadline > 0) {
          throw new OutageException("cannot read " + TOPIC);
        }
      }
    } catch (KafkaException e) {
      throw new OutageException("cannot read " + TOPIC, e);
    }
  }

  private void apply(String subject, String schema) {
    if (!schemas.contains(schema)) {
      schemas.add(schema);
    }
    List<Entry> versions = subjects.computeIfAbsent(subject, name -> new ArrayList<>());
    if (versions.stream().noneMatch(entry -> entry.schema().equals(schema))) {
      versions.add(new Entry(subject, versions.size() + 1, schemas.indexOf(schema) + 1, schema));
    }
  }

  @Override
  public synchronized void close() {
    producer.close(Duration.ofSeconds(1));
    consumer.close();
  }
}
