package dev.neume.api.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.avro.CatalogueEntry;
import dev.neume.platform.Digests;
import dev.neume.platform.OutageException;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One connection, for the length of one question or transaction. For one thread. */
public final class SqlConnection {
  /** Well within what an index of PostgreSQL takes, and above what any valid track id needs. */
  private static final int MAX_KEY_BYTES = 1024;

  /** The most parameters in one list. */
  private static final int MAX_LIST = 500;

  private final Connection connection;
  private final SqlDialect dialect;
  private final EntryCodec codec;

  /** Reads the row at which a result stands. */
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException, IOException;
  }

  SqlConnection(Connection connection, SqlDialect dialect, EntryCodec codec) {
    this.connection = connection;
    this.dialect = dialect;
    this.codec = codec;
  }

  /**
   * Any text as a key. Other producers may write ids that PostgreSQL cannot hold or index, and the
   * catalogue must not stop on those.
   */
  public static String key(String text) {
    boolean fits = text.indexOf('\0') < 0 && text.getBytes(UTF_8).length <= MAX_KEY_BYTES;
    return fits ? text : "\1" + Digests.id(text);
  }

  /** Numbers as a list in brackets. */
  public static String numbers(Collection<Long> numbers) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(",", "(", ")"));
  }

  public SqlDialect dialect() {
    return dialect;
  }

  /** Runs statements that are parted by semicolons, outside the driver's parsing of parameters. */
  void script(String text) {
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(text);
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  public void update(String text, @Nullable Object... arguments) {
    updateEach(text, List.of(Arrays.asList(arguments)));
  }

  /** Runs one statement for each list of arguments, in one exchange with the server. */
  public void updateEach(String text, List<? extends List<?>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      for (List<?> arguments : rows) {
        bind(statement, arguments);
        statement.addBatch();
      }
      statement.executeBatch();
    } catch (SQLException e) {
      throw failed(e);
    }
  }

  public <T> List<T> list(String text, RowReader<T> reader, @Nullable Object... arguments) {
    try (PreparedStatement statement = connection.prepareStatement(text)) {
      bind(statement, Arrays.asList(arguments));
      try (ResultSet rows = statement.executeQuery()) {
        List<T> found = new ArrayList<>();
        while (rows.next()) {
          found.add(reader.read(rows));
        }
        return found;
      }
    } catch (SQLException | IOException e) {
      throw failed(e);
    }
  }

  /** Asks a question that ends in {@code in}, for any number of texts that are made keys. */
  public <T> List<T> listIn(String text, RowReader<T> reader, Collection<String> texts) {
    List<String> keys = texts.stream().map(SqlConnection::key).toList();
    List<T> found = new ArrayList<>();
    for (int from = 0; from < keys.size(); from += MAX_LIST) {
      List<String> some = keys.subList(from, Math.min(keys.size(), from + MAX_LIST));
      found.addAll(list(text + " " + parameters(some.size()), reader, some.toArray()));
    }
    return found;
  }

  /** A list of so many parameters, in brackets. */
  public static String parameters(int count) {
    return "(" + String.join(",", Collections.nCopies(count, "?")) + ")";
  }

  public <T> Optional<T> first(String text, RowReader<T> reader, @Nullable Object... arguments) {
    return list(text, reader, arguments).stream().findFirst();
  }

  public long number(String text, @Nullable Object... arguments) {
    return first(text, row -> row.getLong(1), arguments).orElseThrow();
  }

  public static @Nullable Long nullable(ResultSet row, String column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : value;
  }

  /** The entry in a row's column {@code record}. An entry that is an argument is stored so. */
  public <T extends SpecificRecord> T record(ResultSet row, Class<T> type)
      throws SQLException, IOException {
    return type.cast(codec.read(row.getBytes("record")).getEntry());
  }

  private void bind(PreparedStatement statement, List<?> arguments) throws SQLException {
    for (int i = 0; i < arguments.size(); i++) {
      Object value = arguments.get(i);
      if (value instanceof Instant time) {
        statement.setLong(i + 1, time.toEpochMilli());
      } else if (value instanceof Boolean flag) {
        statement.setInt(i + 1, flag ? 1 : 0);
      } else if (value instanceof SpecificRecord entry) {
        statement.setBytes(i + 1, codec.bytes(new CatalogueEntry(entry)));
      } else {
        statement.setObject(i + 1, value);
      }
    }
  }

  static OutageException failed(Exception cause) {
    // The message of a failed batch quotes its arguments, which hold users' names.
    Exception next = cause instanceof SQLException sql ? sql.getNextException() : null;
    return new OutageException("cannot use the catalogue's database", next == null ? cause : next);
  }
}
