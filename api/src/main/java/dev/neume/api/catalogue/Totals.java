package dev.neume.api.catalogue;

import dev.neume.music.Choices;
import java.util.Map;

/**
 * Counts that are kept up to date with each event, so that no question needs a pass over tracks.
 */
public final class Totals {
  static final String PENDING = "pending";
  static final String ENDED = "ended";
  static final String AUDIO_MILLIS = "audio-millis";
  static final String SKIPPED = "skipped";

  private final Database database;

  Totals(Database database) {
    this.database = database;
  }

  static String tracks(State state) {
    return "tracks/" + Choices.label(state);
  }

  static String outcome(String requestId, String outcome) {
    return requestId + "/" + outcome;
  }

  static long get(Sql sql, String name) {
    return sql.number("select coalesce(sum(value), 0) from totals where name = ?", name);
  }

  static void add(Sql sql, Map<String, Long> changes) {
    changes.forEach(
        (name, change) -> {
          if (change != 0) {
            sql.update(
                "insert into totals values (?, ?) on conflict do update set value = value + excluded.value",
                name,
                change);
          }
        });
  }

  public long tracksIn(State state) {
    return get(tracks(state));
  }

  /** Requests that have not ended. */
  public long pending() {
    return get(PENDING);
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
