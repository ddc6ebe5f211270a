package dev.neume.api.upkeep;

import dev.neume.api.database.Database;
import java.time.Duration;
import java.time.Instant;

/**
 * Has the database drop what was deleted, once in each period. The database keeps the time, so that
 * instances share the work and restarts do not put it off.
 */
final class DatabaseVacuum {
  private static final String LAST = "vacuumed-at";

  private final Database database;
  private final Duration period;

  DatabaseVacuum(Database database, Duration period) {
    this.database = database;
    this.period = period;
  }

  void pass(Instant now) {
    Instant last = Instant.parse(database.setting(LAST, now.toString()));
    // A time in the future was written under a wrong clock.
    if (Duration.between(last, now).abs().compareTo(period) >= 0) {
      database.dropDeletedContent();
      database.write(
          sql -> sql.update("update settings set value = ? where name = ?", now.toString(), LAST));
    }
  }
}
