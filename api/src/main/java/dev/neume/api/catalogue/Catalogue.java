package dev.neume.api.catalogue;

import static java.util.Objects.requireNonNull;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.Operation;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.TrackEvent;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.wire.Outbox;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Tracks, runs, dead letters and backfills, as the topics tell them. It follows the topics from
 * where it stopped, and is ready once it has read what they held when it opened. Thread-safe.
 */
public final class Catalogue implements Service {
  /** What the catalogue is made from. */
  public static final List<Topic<?>> TOPICS =
      List.of(
          Topics.EVENTS,
          Topics.TRANSCRIPTIONS,
          Topics.DEAD_LETTERS,
          Topics.OPERATIONS,
          Topics.CATALOGUE);

  /** Longer means a transaction whose sender has died, which readers must wait behind. */
  private static final Duration CATCH_UP = Duration.ofSeconds(10);

  private final Backlog backlog;
  private final Database database;
  private final ChangeFeed feed;
  private final ChangeSignal changes = new ChangeSignal();
  private final List<TopicFollower<?>> followers = new ArrayList<>();

  /**
   * @param open opens the database, given a test of whether it was made from these very topics
   */
  public Catalogue(Platform platform, Function<Predicate<Database>, Database> open) {
    backlog = new Backlog(platform.cluster());
    String stamp = stamp(platform.cluster());
    Map<TopicPartition, Long> ends = backlog.ends(TOPICS);
    // The second look allows for other instances, which may have read on in a shared database.
    database =
        open.apply(
            found -> {
              Map<TopicPartition, Long> read = offsets(found);
              return found.setting("topics", stamp).equals(stamp)
                  && (within(read, ends) || within(read, backlog.ends(TOPICS)));
            });
    try {
      feed = new ChangeFeed(database);
      follow(
          platform,
          Topics.EVENTS,
          (sql, batch) ->
              TrackWriter.addEvents(sql, batch.stream().map(Catalogue::stored).toList()));
      follow(
          platform,
          Topics.TRANSCRIPTIONS,
          (sql, batch) -> TrackWriter.addResults(sql, values(batch)));
      follow(
          platform,
          Topics.DEAD_LETTERS,
          (sql, batch) -> batch.forEach(d -> DeadLetterTable.add(sql, d)));
      follow(
          platform,
          Topics.OPERATIONS,
          (sql, batch) -> batch.forEach(d -> Backfills.apply(sql, d.value())));
      follow(
          platform, Topics.CATALOGUE, (sql, batch) -> CatalogueMirror.restore(sql, values(batch)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private static StoredEvent stored(ReadRecord<TrackEvent> event) {
    return new StoredEvent(
        event.value(), event.position().getPartition(), event.position().getOffset());
  }

  private static <T> List<T> values(List<ReadRecord<T>> deliveries) {
    return deliveries.stream().map(ReadRecord::value).toList();
  }

  private <T extends SpecificRecord> void follow(
      Platform platform, Topic<T> topic, BiConsumer<SqlConnection, List<ReadRecord<T>>> apply) {
    followers.add(new TopicFollower<>(platform, topic, database, changes, apply));
  }

  /** A topic that is deleted and made again has a new id. */
  private static String stamp(Cluster cluster) {
    var described =
        cluster.await(
            cluster
                .admin()
                .describeTopics(TOPICS.stream().map(Topic::name).toList())
                .allTopicNames());
    return TOPICS.stream()
        .map(topic -> requireNonNull(described.get(topic.name())).topicId().toString())
        .collect(Collectors.joining(" "));
  }

  private static Map<TopicPartition, Long> offsets(Database found) {
    Map<TopicPartition, Long> read = new HashMap<>();
    for (Topic<?> topic : TOPICS) {
      found
          .read(sql -> TopicFollower.stored(sql, topic.name()))
          .forEach((part, next) -> read.put(new TopicPartition(topic.name(), part), next));
    }
    return read;
  }

  /** False if a broker has lost records that the catalogue had read. */
  private static boolean within(Map<TopicPartition, Long> read, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> read.getOrDefault(end.getKey(), 0L) <= end.getValue());
  }

  public Database database() {
    return database;
  }

  public ChangeFeed feed() {
    return feed;
  }

  public CatalogueMirror copies() {
    return new CatalogueMirror(database);
  }

  /** Throws {@link BadInputException} if the order's filter is bad. */
  public BackfillSelection selection(BackfillOrder order) {
    return new BackfillSelection(database, order);
  }

  public Tracks tracks() {
    return new Tracks(database);
  }

  public DeadLetterTable letters() {
    return new DeadLetterTable(database);
  }

  public Backfills backfills() {
    return new Backfills(database);
  }

  public RunningCounts totals() {
    return new RunningCounts(database);
  }

  /**
   * Commits records, and shows those that it follows at once: a reader of the topic may be held up
   * for as long as any other transaction stays open.
   *
   * @param transaction commits whatever its argument sends
   */
  public void commit(Consumer<Consumer<Outbox>> transaction, Consumer<Outbox> records) {
    List<StoredEvent> events = new ArrayList<>();
    List<Operation> operations = new ArrayList<>();
    transaction.accept(
        outbox ->
            records.accept(
                new Outbox() {
                  @Override
                  public <T extends SpecificRecord> void send(
                      Topic<T> topic, String key, T record) {
                    outbox.send(topic, key, record);
                    if (record instanceof TrackEvent event) {
                      events.add(new StoredEvent(event, TrackMerge.UNDELIVERED, 0L));
                    } else if (record instanceof Operation operation) {
                      operations.add(operation);
                    }
                  }
                }));
    database.write(
        sql -> {
          TrackWriter.addEvents(sql, events);
          operations.forEach(operation -> Backfills.apply(sql, operation));
        });
    changes.announce();
  }

  /**
   * Returns once all that was committed before the call, by any process, is in the catalogue.
   * Throws {@link OutageException} if that takes long.
   *
   * @return the offsets that it has passed
   */
  public Map<TopicPartition, Long> catchUp() {
    Map<TopicPartition, Long> ends = backlog.ends(TOPICS);
    if (!changes.await(CATCH_UP, () -> ends.entrySet().stream().allMatch(this::passed))) {
      throw new OutageException("the catalogue is behind its topics");
    }
    return ends;
  }

  /** Looks something up, and if it is not there, again once the catalogue has caught up. */
  public <T> Optional<T> surely(Supplier<Optional<T>> lookUp) {
    return lookUp
        .get()
        .or(
            () -> {
              catchUp();
              return lookUp.get();
            });
  }

  private boolean passed(Map.Entry<TopicPartition, Long> end) {
    return followers.stream()
        .filter(follower -> follower.topic().name().equals(end.getKey().topic()))
        .allMatch(follower -> follower.passed(end.getKey().partition(), end.getValue()));
  }

  /** Whether a condition, which is tested after each change, came true in time. */
  public boolean await(Duration patience, BooleanSupplier condition) {
    return changes.await(patience, condition);
  }

  @Override
  public boolean live() {
    return followers.stream().allMatch(Service::live);
  }

  @Override
  public boolean ready() {
    return followers.stream().allMatch(Service::ready);
  }

  @Override
  public void close() {
    Service.all(followers).close();
    database.close();
  }
}
