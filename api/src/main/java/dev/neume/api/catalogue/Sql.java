package dev.neume.api.catalogue;

import dev.neume.platform.OutageException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One connection and its prepared statements. For one thread at a time. */
final class Sql implements AutoCloseable {
  private final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  interface RowReader<T> {
    T read(ResultSet row) throws SQLException, IOException;
  }

  Sql(Connection connection) {
    this.connection = connection;
  }

  /** Runs statements that are parted by semicolons. */
  void script(String text) {
    try (var statement = connection.createStatement()) {
      statement.executeUpdate(text);
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  void update(String text, @Nullable Object... arguments) {
    try {
      prepare(text, arguments).execute();
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  <T> List<T> list(String text, RowReader<T> reader, @Nullable Object... arguments) {
    try (ResultSet rows = prepare(text, arguments).executeQuery()) {
      List<T> found = new ArrayList<>();
      while (rows.next()) {
        found.add(reader.read(rows));
      }
      return found;
    } catch (SQLException | IOException e) {
      throw failed(e);
    }
  }

  <T> Optional<T> first(String text, RowReader<T> reader, @Nullable Object... arguments) {
    return list(text, reader, arguments).stream().findFirst();
  }

  long number(String text, @Nullable Object... arguments) {
    return first(text, row -> row.getLong(1), arguments).orElseThrow();
  }

  static Instant time(ResultSet row, String column) throws SQLException {
    return Instant.ofEpochMilli(row.getLong(column));
  }

  private PreparedStatement prepare(String text, @Nullable Object[] arguments) throws SQLException {
    PreparedStatement statement = statements.get(text);
    if (statement == null) {
      statement = connection.prepareStatement(text);
      statements.put(text, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      Object value = arguments[i];
      statement.setObject(
          i + 1, value instanceof Instant time ? (Object) time.toEpochMilli() : value);
    }
    return statement;
  }

  private OutageException failed(Exception cause) {
    // The driver closes a statement that has failed.
    statements.clear();
    return new OutageException("cannot use the catalogue on disk", cause);
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw failed(e);
    }
  }
}
