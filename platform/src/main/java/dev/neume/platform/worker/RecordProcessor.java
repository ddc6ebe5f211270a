package dev.neume.platform.worker;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.RecordPosition;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.kafka.OffsetLog;
import dev.neume.platform.metrics.StageMeters;
import dev.neume.platform.wire.ChunkKeys;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.WireFormat;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The base of a Streams stage. It works on raw bytes, so that a record that cannot be read becomes
 * a dead letter, while a registry or store that cannot be reached is waited for.
 */
public abstract class RecordProcessor implements Processor<String, byte[], String, byte[]>, Outbox {
  /** After this long the thread is replaced, and the record is read again. */
  protected static final Duration PATIENCE = Duration.ofSeconds(15);

  protected final WireFormat wire;
  protected final BlobStore blobs;
  protected final StageMeters meters;
  protected final CorePermits cores;
  private final Stage stage;
  private @Nullable ProcessorContext<String, byte[]> context;
  private long writtenAt;

  protected RecordProcessor(Stage stage, TopologyContext topologyContext) {
    this.stage = stage;
    this.wire = topologyContext.wire();
    this.blobs = topologyContext.blobs();
    this.meters = new StageMeters(topologyContext.meters(), stage);
    this.cores = topologyContext.cores();
  }

  /**
   * The topology of a stage whose one processor reads {@code inputs} and writes {@code outputs}.
   */
  public static Topology topology(
      String name,
      List<Topic<?>> inputs,
      Supplier<RecordProcessor> processor,
      List<Topic<?>> outputs) {
    Topology topology = new Topology();
    topology.addSource(
        "source",
        new StringDeserializer(),
        new ByteArrayDeserializer(),
        inputs.stream().map(Topic::name).toArray(String[]::new));
    topology.<String, byte[], String, byte[]>addProcessor(name, processor::get, "source");
    for (Topic<?> topic : outputs) {
      topology.addSink(
          topic.name(),
          topic.name(),
          new StringSerializer(),
          new ByteArraySerializer(),
          partitioner(topic),
          name);
    }
    topology.addSink(
        OffsetLog.TOPIC,
        OffsetLog.TOPIC,
        new StringSerializer(),
        new ByteArraySerializer(),
        offsetLogPartitioner(),
        name);
    return topology;
  }

  @SuppressWarnings("removal") // In Kafka 4.4 this is still the method that must be implemented.
  private static StreamPartitioner<String, byte[]> partitioner(Topic<?> topic) {
    return (name, key, value, count) ->
        topic.bulky() ? Optional.of(Set.of(ChunkKeys.partition(key, count))) : Optional.empty();
  }

  @SuppressWarnings("removal")
  private static StreamPartitioner<String, byte[]> offsetLogPartitioner() {
    return (name, key, value, count) -> Optional.of(Set.of(OffsetLog.PARTITION));
  }

  /**
   * Handles one record. A {@link BadInputException} sets it aside as unreadable. Any call to the
   * registry or the store belongs in {@link #patiently}.
   */
  protected abstract void handle(RecordPosition position, byte[] value);

  protected final <T> T patiently(Supplier<T> action) {
    return OutageException.outwait(
        PATIENCE,
        () -> {
          try {
            return action.get();
          } catch (OutageException outage) {
            meters.outage();
            throw outage;
          }
        });
  }

  protected final <T extends SpecificRecord> T decode(Topic<T> topic, byte[] value) {
    return patiently(() -> wire.decode(topic, value));
  }

  protected final void setAside(DeadLetter letter) {
    meters.failed();
    send(letter);
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    this.context = context;
  }

  @Override
  public final void process(Record<String, byte[]> record) {
    RecordMetadata source = requireNonNull(context).recordMetadata().orElseThrow();
    RecordPosition position =
        new RecordPosition(source.topic(), source.partition(), source.offset());
    writtenAt = record.timestamp();
    try {
      handle(position, Objects.requireNonNullElse(record.value(), new byte[0]));
    } catch (BadInputException e) {
      setAside(
          patiently(
              () ->
                  DeadLetters.unreadable(
                      stage, position, record.value(), DeadLetters.cause(e), blobs)));
    }
    ProducerRecord<String, byte[]> entry =
        OffsetLog.entry(
            stage.group(),
            new TopicPartition(source.topic(), source.partition()),
            source.offset() + 1);
    requireNonNull(context)
        .forward(
            new Record<>(entry.key(), entry.value(), System.currentTimeMillis()), OffsetLog.TOPIC);
  }

  /** When the record in hand was written, in epoch milliseconds. */
  protected final long writtenAt() {
    return writtenAt;
  }

  @Override
  public final <T extends SpecificRecord> void send(Topic<T> topic, String key, T record) {
    requireNonNull(context)
        .forward(
            new Record<>(key, wire.encode(topic, record), System.currentTimeMillis()),
            topic.name());
  }
}
