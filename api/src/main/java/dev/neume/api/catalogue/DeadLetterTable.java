package dev.neume.api.catalogue;

import static java.util.Objects.requireNonNull;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.DeadLetter;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.StoredLetter;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.platform.Digests;
import dev.neume.platform.blob.DeletionMarker;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dead letters, and what has become of each. */
public final class DeadLetterTable {
  private static final Pattern CURSOR = Pattern.compile("(-?[0-9]{1,18})-(.+)");

  /** Of two accounts of a letter, the later in this list holds. */
  private static final List<String> STATES =
      Stream.of(
              DeadLetterSummary.Standing.OPEN,
              DeadLetterSummary.Standing.SUPERSEDED,
              DeadLetterSummary.Standing.DISMISSED,
              DeadLetterSummary.Standing.RETRIED)
          .map(DeadLetterSummary.Standing::name)
          .toList();

  private final Database database;

  /** A request that tries a letter's work again, and the lane that the work came by. */
  public record Retry(TrackRequest request, Lane lane) {}

  /** Which letters to list. */
  public record Filter(boolean all, Optional<Stage> stage, Optional<String> trackId) {}

  DeadLetterTable(Database database) {
    this.database = database;
  }

  public Optional<DeadLetterSummary> find(String id) {
    return database
        .read(sql -> stored(sql, id))
        .filter(stored -> stored.getLetter() != null)
        .map(DeadLetterTable::view);
  }

  /** Empty if the letter is of a record that could not be read. */
  public Optional<Retry> retry(String id) {
    return database.read(
        sql ->
            stored(sql, id)
                .map(StoredLetter::getLetter)
                .filter(letter -> letter.getRetry() != null)
                .map(letter -> new Retry(letter.getRetry(), history(sql, letter).lane(letter))));
  }

  /** Newest first. */
  public LetterPage page(Filter filter, Optional<String> after, int limit) {
    Matcher cursor = CURSOR.matcher(after.orElse("9".repeat(18) + "-end"));
    if (!cursor.matches()) {
      throw new BadInputException("after must be the 'next' of an earlier page");
    }
    List<Object> arguments =
        new ArrayList<>(
            List.of(Long.parseLong(cursor.group(1)), SqlConnection.key(cursor.group(2))));
    filter.stage().ifPresent(stage -> arguments.add(stage.label()));
    filter.trackId().ifPresent(id -> arguments.add(SqlConnection.key(id)));
    List<DeadLetterSummary> found =
        database.read(
            sql ->
                sql.list(
                    "select record from letters where (at, id) < (?, ?)"
                        + (filter.all() ? "" : " and open = 1")
                        + (filter.stage().isPresent() ? " and stage = ?" : "")
                        + (filter.trackId().isPresent() ? " and track = ?" : "")
                        + " order by at desc, id desc limit "
                        + (limit + 1),
                    row -> view(sql.record(row, StoredLetter.class)),
                    arguments.toArray()));
    if (found.size() <= limit) {
      return new LetterPage(found, null);
    }
    DeadLetterSummary last = found.get(limit - 1);
    return new LetterPage(found.subList(0, limit), last.at().toEpochMilli() + "-" + last.id());
  }

  private static DeadLetterSummary view(StoredLetter stored) {
    return DeadLetterSummary.of(
        stored.getId(), DeadLetterSummary.Standing.valueOf(stored.getState()), stored.getLetter());
  }

  private static Optional<StoredLetter> stored(SqlConnection sql, String id) {
    return sql.first(
        "select record from letters where id = ?",
        row -> sql.record(row, StoredLetter.class),
        SqlConnection.key(id));
  }

  private static TrackHistory history(SqlConnection sql, DeadLetter letter) {
    return new TrackHistory(Tracks.stored(sql, letter.getTrackId()));
  }

  static void add(SqlConnection sql, ReadRecord<DeadLetter> delivery) {
    DeadLetter letter = delivery.value();
    RecordPosition at = delivery.position();
    String id =
        letter.getRunId().isEmpty()
            ? Digests.id(at.getPartition(), at.getOffset(), letter.getAt())
            : letter.getRunId();
    add(sql, new StoredLetter(id, letter, DeadLetterSummary.Standing.OPEN.name()), false);
  }

  /** What an operator did may be read before the letter itself. */
  static void close(SqlConnection sql, String id, DeadLetterSummary.Standing state) {
    add(sql, new StoredLetter(id, null, state.name()), false);
  }

  /**
   * @param copy whether it comes from the catalogue's own topic
   */
  static void add(SqlConnection sql, StoredLetter more, boolean copy) {
    Optional<StoredLetter> own = stored(sql, more.getId());
    DeadLetter letter = own.map(StoredLetter::getLetter).orElse(more.getLetter());
    int state =
        Math.max(
            own.map(stored -> STATES.indexOf(stored.getState())).orElse(0),
            STATES.indexOf(more.getState()));
    StoredLetter merged = new StoredLetter(more.getId(), letter, STATES.get(state));
    if (letter != null && !letter.getTrackId().isEmpty()) {
      merged = reviewed(merged, history(sql, letter));
    }
    boolean saved = copy && merged.equals(more);
    if (saved || !own.equals(Optional.of(merged))) {
      put(sql, own, merged, saved);
    }
  }

  /** Closes or erases those letters that their tracks' histories have overtaken. */
  static void review(SqlConnection sql, Map<String, TrackHistory> histories) {
    for (StoredLetter stored :
        sql.listIn(
            "select record from letters where track in",
            row -> sql.record(row, StoredLetter.class),
            histories.keySet())) {
      StoredLetter reviewed =
          reviewed(stored, requireNonNull(histories.get(stored.getLetter().getTrackId())));
      if (!reviewed.equals(stored)) {
        put(sql, Optional.of(stored), reviewed, false);
      }
    }
  }

  private static StoredLetter reviewed(StoredLetter stored, TrackHistory history) {
    DeadLetter letter = stored.getLetter();
    boolean erased = letter.getGeneration() < history.generation();
    return new StoredLetter(
        stored.getId(),
        erased
            ? DeadLetter.newBuilder(letter).setRetry(null).setCause(DeletionMarker.DELETED).build()
            : letter,
        isOpen(stored) && (erased || history.supersedes(letter))
            ? DeadLetterSummary.Standing.SUPERSEDED.name()
            : stored.getState());
  }

  private static boolean isOpen(StoredLetter stored) {
    return stored.getLetter() != null
        && stored.getState().equals(DeadLetterSummary.Standing.OPEN.name());
  }

  private static void put(
      SqlConnection sql, Optional<StoredLetter> before, StoredLetter now, boolean saved) {
    Optional<DeadLetter> letter = Optional.ofNullable(now.getLetter());
    sql.update("delete from letters where id = ?", SqlConnection.key(now.getId()));
    sql.update(
        "insert into letters values (?, ?, ?, ?, ?, ?, ?)",
        SqlConnection.key(now.getId()),
        letter
            .map(DeadLetter::getTrackId)
            .filter(id -> !id.isEmpty())
            .map(SqlConnection::key)
            .orElse(null),
        letter.map(DeadLetter::getStage).map(SqlConnection::key).orElse(null),
        letter.map(DeadLetter::getAt).orElse(null),
        isOpen(now),
        saved,
        now);
    long opened = (isOpen(now) ? 1 : 0) - before.filter(DeadLetterTable::isOpen).stream().count();
    RunningCounts.add(sql, Map.of(RunningCounts.OPEN_LETTERS, opened));
  }
}
