package dev.neume.api.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.EnumLabels;
import dev.neume.platform.SetupException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Optional;

/**
 * Brings a database to this release's version. Step N is the resource {@code N.sql}, then {@code
 * N.DIALECT.sql} if there is one. A step that has been released never changes.
 */
final class Migrations {
  static final int VERSION = 1;

  private Migrations() {}

  /** Throws {@link SetupException} if the database is of a later release. */
  static void apply(SqlConnection sql) {
    sql.script("create table if not exists migrations (version integer primary key)");
    long found = sql.number("select coalesce(max(version), 0) from migrations");
    if (found > VERSION) {
      throw new SetupException(
          "the catalogue's database has version %s, but this release reads %s; upgrade Neume"
              .formatted(found, VERSION));
    }
    for (long version = found + 1; version <= VERSION; version++) {
      sql.script(sql.dialect().types(script(version + ".sql").orElseThrow()));
      script(version + "." + EnumLabels.label(sql.dialect()) + ".sql").ifPresent(sql::script);
      sql.update("insert into migrations values (?)", version);
    }
  }

  private static Optional<String> script(String name) {
    try (InputStream in = Migrations.class.getResourceAsStream(name)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
