package dev.neume.api.database;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;

/**
 * The catalogue's tables: one writer at a time, in whatever process, and readers that never wait
 * for it. Thread-safe.
 */
public final class Database implements AutoCloseable {
  private static final int CONNECTIONS = 8;
  private static final Duration CONNECTION_PATIENCE = Duration.ofSeconds(10);

  private final HikariDataSource pool;
  private final SqlDialect dialect;
  private final EntryCodec codec = new EntryCodec();

  /** Connects, and migrates the tables. */
  Database(DataSource source, SqlDialect dialect) {
    HikariConfig config = new HikariConfig();
    config.setDataSource(source);
    config.setMaximumPoolSize(CONNECTIONS);
    config.setMinimumIdle(1);
    config.setConnectionTimeout(CONNECTION_PATIENCE.toMillis());
    config.setInitializationFailTimeout(-1);
    this.pool = new HikariDataSource(config);
    this.dialect = dialect;
    try {
      write(
          sql -> {
            Migrations.apply(sql);
            codec.exchangeSchemas(sql);
          });
    } catch (RuntimeException e) {
      pool.close();
      throw e;
    }
  }

  /** The value that the database has for a setting. The first that is proposed stays. */
  public String setting(String name, String proposed) {
    return change(
        sql -> {
          sql.update("insert into settings values (?, ?) on conflict do nothing", name, proposed);
          return sql.first("select value from settings where name = ?", r -> r.getString(1), name)
              .orElseThrow();
        });
  }

  /** Makes all of the changes, or none. */
  public void write(Consumer<SqlConnection> changes) {
    change(
        sql -> {
          changes.accept(sql);
          return true;
        });
  }

  /** As {@link #write}, with an answer. */
  public synchronized <T> T change(Function<SqlConnection, T> changes) {
    // The pool rolls back a connection that is closed in a transaction.
    try (Connection connection = pool.getConnection()) {
      connection.setAutoCommit(false);
      SqlConnection sql = new SqlConnection(connection, dialect, codec);
      dialect.lockForWriting(sql);
      T answer = changes.apply(sql);
      connection.commit();
      return answer;
    } catch (SQLException e) {
      throw SqlConnection.failed(e);
    }
  }

  /** The question must not ask the database another, or all readers could wait for each other. */
  public <T> T read(Function<SqlConnection, T> question) {
    try (Connection connection = pool.getConnection()) {
      return question.apply(new SqlConnection(connection, dialect, codec));
    } catch (SQLException e) {
      throw SqlConnection.failed(e);
    }
  }

  /** Has the database let go of the earlier versions of rows. */
  public void dropDeletedContent() {
    if (dialect == SqlDialect.SQLITE) {
      // It takes the file's one write lock. Writers wait here, where they cannot time out.
      synchronized (this) {
        vacuum();
      }
    } else {
      vacuum();
    }
  }

  private void vacuum() {
    read(
        sql -> {
          dialect.dropDeletedContent(sql);
          return true;
        });
  }

  @Override
  public void close() {
    pool.close();
  }
}
