package dev.neume.api.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import java.net.URL;
import java.net.URLDecoder;
import java.sql.SQLException;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.ds.PGSimpleDataSource;

/** A catalogue in a PostgreSQL database, which all instances share. */
public final class PostgresServer {
  private static final Pattern URL =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?://(?:([^:@/?]*)(?::([^/?]*))?@)?([^@?]*(?:\\?.*)?)");

  /** The classes of SQLSTATE that no wait mends: authorisation, no such database, no privilege. */
  private static final Pattern REFUSED = Pattern.compile("(28|3D|3F|42|0A|58P01|08004).*");

  private final PGSimpleDataSource source = new PGSimpleDataSource();

  /**
   * @param url as libpq or JDBC writes it. Throws {@link SetupException}, without quoting it, if it
   *     is neither.
   */
  public PostgresServer(String url) {
    Matcher parts = URL.matcher(url.strip());
    if (!parts.matches() || !configure(parts)) {
      throw new SetupException(
          "write --database-url like postgresql://USER:PASSWORD@HOST:5432/DATABASE,"
              + " and percent-encode any signs in the password");
    }
  }

  private boolean configure(Matcher parts) {
    try {
      source.setUrl("jdbc:postgresql://" + parts.group(3));
      if (parts.group(1) != null) {
        source.setUser(decode(parts.group(1)));
      }
      if (parts.group(2) != null) {
        source.setPassword(decode(parts.group(2)));
      }
    } catch (IllegalArgumentException e) {
      return false;
    }
    source.setApplicationName("neume");
    source.setTcpKeepAlive(true);
    source.setLogServerErrorDetail(false);
    return true;
  }

  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  /** Throws {@link OutageException} if the server is away, {@link SetupException} if it refuses. */
  public Database open(Predicate<Database> trusted) {
    Database database = connect();
    boolean usable = false;
    try {
      usable = trusted.test(database);
    } finally {
      if (!usable) {
        database.close();
      }
    }
    if (!usable) {
      throw new SetupException(
          this
              + " holds the catalogue of other topics, or of records that Kafka has lost;"
              + " give --database-url an empty database, and it is filled from the topics");
    }
    return database;
  }

  private Database connect() {
    try {
      source.getConnection().close();
      return new Database(source, SqlDialect.POSTGRESQL);
    } catch (SQLException e) {
      refuseOn(e);
      throw new OutageException("cannot reach " + this, e);
    } catch (OutageException e) {
      if (e.getCause() instanceof SQLException cause) {
        refuseOn(cause);
      }
      throw e;
    }
  }

  private void refuseOn(SQLException failure) {
    if (REFUSED.matcher(String.valueOf(failure.getSQLState())).matches()) {
      throw new SetupException(
          this + " refused; check --database-url: " + failure.getMessage(), failure);
    }
  }

  /** Leaves out the password. */
  @Override
  public String toString() {
    return "the database "
        + source.getDatabaseName()
        + " at "
        + String.join(",", source.getServerNames());
  }
}
