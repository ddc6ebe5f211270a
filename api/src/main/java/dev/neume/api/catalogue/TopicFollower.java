package dev.neume.api.catalogue;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.kafka.IdlePollBackoff;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.TopicReader;
import dev.neume.topics.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Copies one topic into the catalogue on a thread of its own, with its offsets in each write. */
final class TopicFollower<T extends SpecificRecord> implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(TopicFollower.class);
  private static final Duration POLL = Duration.ofMillis(250);

  private final Topic<T> topic;
  private final Database database;
  private final ChangeSignal changes;
  private final BiConsumer<SqlConnection, List<ReadRecord<T>>> apply;
  private final TopicReader<T> reader;
  private final Map<Integer, Long> endsAtStart;
  private final IdlePollBackoff idleBackoff;
  private final Thread thread;
  private volatile Map<Integer, Long> reached;
  private volatile boolean closed;

  TopicFollower(
      Platform platform,
      Topic<T> topic,
      Database database,
      ChangeSignal changes,
      BiConsumer<SqlConnection, List<ReadRecord<T>>> apply) {
    this.topic = topic;
    this.database = database;
    this.changes = changes;
    this.apply = apply;
    this.idleBackoff = platform.cluster().idleBackoff();
    this.reader = new TopicReader<>(platform, topic);
    try {
      this.endsAtStart = reader.ends();
      Map<Integer, Long> offsets = new HashMap<>();
      endsAtStart.keySet().forEach(partition -> offsets.put(partition, 0L));
      offsets.putAll(database.read(sql -> stored(sql, topic.name())));
      this.reached = offsets;
    } catch (RuntimeException e) {
      reader.close();
      throw e;
    }
    this.thread = new Thread(this::follow, "neume-catalogue-" + topic.name());
    thread.start();
  }

  /** The next offset to read in each partition that has had a record. */
  static Map<Integer, Long> stored(SqlConnection sql, String topic) {
    return sql
        .list(
            "select part, next from offsets where topic = ?",
            row -> Map.entry(row.getInt(1), row.getLong(2)),
            topic)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  Topic<T> topic() {
    return topic;
  }

  /** Whether everything before an offset is in the catalogue. */
  boolean passed(int partition, long offset) {
    return reached.getOrDefault(partition, Long.MAX_VALUE) >= offset;
  }

  private void follow() {
    try (reader) {
      reader.seek(reached);
      while (!closed) {
        try {
          copy(reader.poll(POLL));
        } catch (OutageException e) {
          LOG.atWarn().addKeyValue("cause", e.getMessage()).log("The catalogue is falling behind");
          reader.seek(reached);
          OutageException.pause();
        }
      }
    } catch (RuntimeException e) {
      LOG.error("The catalogue has stopped", e);
    }
  }

  private void copy(List<ReadRecord<T>> deliveries) {
    Map<Integer, Long> positions = reader.positions();
    if (!deliveries.isEmpty()) {
      database.write(
          sql -> {
            // Other instances read the same records into a database that they share.
            Map<Integer, Long> stored = stored(sql, topic.name());
            apply.accept(
                sql,
                deliveries.stream()
                    .filter(
                        d ->
                            d.position().getOffset()
                                >= stored.getOrDefault(d.position().getPartition(), 0L))
                    .toList());
            sql.updateEach(
                "insert into offsets values (?, ?, ?)"
                    + " on conflict (topic, part) do update set next = excluded.next",
                positions.entrySet().stream()
                    .filter(at -> at.getValue() > stored.getOrDefault(at.getKey(), 0L))
                    .map(at -> List.of(topic.name(), at.getKey(), at.getValue()))
                    .toList());
          });
    }
    if (!positions.equals(reached)) {
      reached = positions;
      changes.announce();
    }
  }

  @Override
  public boolean live() {
    return thread.isAlive();
  }

  @Override
  public boolean ready() {
    return endsAtStart.entrySet().stream().allMatch(end -> passed(end.getKey(), end.getValue()));
  }

  @Override
  public void close() {
    closed = true;
    idleBackoff.wake();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
