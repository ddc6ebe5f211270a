package dev.neume.api.catalogue;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.BackfillProgress;
import dev.neume.avro.Operation;
import dev.neume.avro.StoredBackfill;
import dev.neume.music.EnumLabels;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;

/** Backfills, and how far each has come. */
public final class Backfills {
  private final Database database;

  /**
   * Where a backfill stands.
   *
   * @param advancedAt when it last submitted any track
   * @param tracksPerMinute its rate now; zero for no limit
   */
  public record Cursor(
      String id,
      BackfillOrder order,
      BackfillProgress progress,
      Instant advancedAt,
      double tracksPerMinute,
      boolean paused) {}

  Backfills(Database database) {
    this.database = database;
  }

  /** Where every backfill starts. */
  public static BackfillProgress beginning() {
    return new BackfillProgress(0L, Instant.EPOCH.minusMillis(1), "", false);
  }

  public Optional<Backfill> find(String id) {
    return database.read(sql -> started(sql, id).map(history -> view(sql, history)));
  }

  public Optional<Cursor> cursor(String id) {
    return database.read(sql -> started(sql, id)).map(BackfillHistory::cursor);
  }

  /** Newest first. */
  public List<Backfill> list(int limit) {
    return database.read(
        sql ->
            select(sql, "created is not null order by created desc, id limit ?", limit).stream()
                .map(history -> view(sql, history))
                .toList());
  }

  /** Those that have tracks left to submit, even if they are paused. Oldest first. */
  public List<Cursor> unfinished() {
    return database.read(sql -> select(sql, "unfinished = 1 order by created, id")).stream()
        .map(BackfillHistory::cursor)
        .toList();
  }

  private static Optional<BackfillHistory> started(SqlConnection sql, String id) {
    return select(sql, "created is not null and id = ?", SqlConnection.key(id)).stream()
        .findFirst();
  }

  private static List<BackfillHistory> select(
      SqlConnection sql, String condition, Object... arguments) {
    return sql.list(
        "select record from backfills where " + condition,
        row -> new BackfillHistory(sql.record(row, StoredBackfill.class)),
        arguments);
  }

  private static Backfill view(SqlConnection sql, BackfillHistory history) {
    Cursor cursor = history.cursor();
    BackfillOrder order = cursor.order();
    String request = Backfill.REQUEST_PREFIX + cursor.id();
    long done =
        RunningCounts.get(sql, RunningCounts.outcome(request, EnumLabels.label(TrackState.DONE)));
    long skipped = RunningCounts.get(sql, RunningCounts.outcome(request, RunningCounts.SKIPPED));
    long failed =
        RunningCounts.get(sql, RunningCounts.outcome(request, EnumLabels.label(TrackState.FAILED)));
    long submitted = cursor.progress().getSubmitted();
    boolean complete = cursor.progress().getComplete();
    Backfill.Standing state = Backfill.Standing.RUNNING;
    if (history.cancelled()) {
      state = Backfill.Standing.CANCELLED;
    } else if (complete && done + skipped + failed >= submitted) {
      state = Backfill.Standing.DONE;
    } else if (!complete && cursor.paused()) {
      state = Backfill.Standing.PAUSED;
    }
    return new Backfill(
        cursor.id(),
        state,
        order.getFrom(),
        order.getSince().equals(Instant.EPOCH) ? null : order.getSince(),
        order.getUntil(),
        order.getTrackIds().size(),
        new TreeMap<>(order.getOptions()),
        order.getForce(),
        cursor.tracksPerMinute() > 0 ? cursor.tracksPerMinute() : null,
        history.createdAt().orElseThrow(),
        complete ? submitted : Math.max(submitted, order.getTotal()),
        submitted,
        done,
        skipped,
        failed,
        new TreeMap<>(order.getFilter()),
        order.getTrial());
  }

  /** Applies any operation. Doing so twice, or late, changes nothing. */
  static void apply(SqlConnection sql, Operation operation) {
    String id = operation.getSubject();
    switch (operation.getKind()) {
      case LETTER_RETRIED -> DeadLetterTable.close(sql, id, DeadLetterSummary.Standing.RETRIED);
      case LETTER_DISMISSED -> DeadLetterTable.close(sql, id, DeadLetterSummary.Standing.DISMISSED);
      case UNKNOWN -> {}
      default -> add(sql, new StoredBackfill(id, List.of(operation)), false);
    }
  }

  /**
   * @param copy whether it comes from the catalogue's own topic
   */
  static void add(SqlConnection sql, StoredBackfill more, boolean copy) {
    String key = SqlConnection.key(more.getId());
    BackfillHistory own =
        select(sql, "id = ?", key).stream()
            .findFirst()
            .orElse(new BackfillHistory(new StoredBackfill(more.getId(), List.of())));
    BackfillHistory merged = own.with(more.getOperations());
    boolean saved = copy && merged.stored().equals(more);
    if (saved || !merged.equals(own)) {
      sql.update("delete from backfills where id = ?", key);
      sql.update(
          "insert into backfills values (?, ?, ?, ?, ?)",
          key,
          merged.createdAt().orElse(null),
          merged.unfinished(),
          saved,
          merged.stored());
    }
  }
}
