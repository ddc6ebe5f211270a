package dev.neume.api.catalogue;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.music.EnumLabels;
import java.util.List;
import java.util.Map;

/**
 * Counts that are kept up to date with each event, so that no question needs a pass over tracks.
 */
public final class RunningCounts {
  static final String PENDING = "pending";
  static final String WAITING = "waiting";
  static final String OPEN_LETTERS = "open-letters";
  static final String CHANGES = "changes";
  static final String ENDED = "ended";
  static final String AUDIO_MILLIS = "audio-millis";
  static final String SKIPPED = "skipped";

  private final Database database;

  RunningCounts(Database database) {
    this.database = database;
  }

  static String tracks(TrackState state) {
    return "tracks/" + EnumLabels.label(state);
  }

  static String outcome(String requestId, String outcome) {
    return requestId + "/" + outcome;
  }

  static long get(SqlConnection sql, String name) {
    return sql.first(
            "select value from totals where name = ?", r -> r.getLong(1), SqlConnection.key(name))
        .orElse(0L);
  }

  static void add(SqlConnection sql, Map<String, Long> changes) {
    sql.updateEach(
        "insert into totals values (?, ?)"
            + " on conflict (name) do update set value = totals.value + excluded.value",
        changes.entrySet().stream()
            .filter(change -> change.getValue() != 0)
            .map(change -> List.of(SqlConnection.key(change.getKey()), change.getValue()))
            .toList());
  }

  public long tracksIn(TrackState state) {
    return get(tracks(state));
  }

  /** Requests that have not ended. */
  public long pending() {
    return get(PENDING);
  }

  /** Of the pending requests, those that were accepted and that ingest has not yet taken. */
  public long waiting() {
    return get(WAITING);
  }

  public long openLetters() {
    return get(OPEN_LETTERS);
  }

  /** Requests that have ever ended, in any way. */
  public long ended() {
    return get(ENDED);
  }

  /** The audio in all runs that have ever finished. */
  public double audioSeconds() {
    return get(AUDIO_MILLIS) / 1000.0;
  }

  private long get(String name) {
    return database.read(sql -> get(sql, name));
  }
}
