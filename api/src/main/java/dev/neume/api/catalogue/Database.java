package dev.neume.api.catalogue;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import dev.neume.platform.cli.Commands;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;

/** The catalogue's file: one writer, and a few readers that never wait for it. Thread-safe. */
final class Database implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final String FILE = "catalogue.db";
  private static final int READERS = 4;

  /** Outside the heap. Rebuilding touches index pages at random, so the writer gets more. */
  private static final int WRITER_CACHE_KIB = 32 << 10;

  private static final String TABLES =
      """
      create table stamp (value text not null);
      create table offsets (topic text, part integer, next integer not null,
        primary key (topic, part)) without rowid;
      create table totals (name text primary key, value integer not null) without rowid;
      create table events (seq integer primary key, track text not null, early integer not null,
        event blob not null);
      create index events_by_track on events (track);
      create table tracks (place integer primary key, id text not null unique, name text not null,
        state text not null, progress real not null, error text, request text not null, run text,
        options text not null, seconds real, pending integer not null, created integer not null,
        updated integer not null, words text not null);
      create index tracks_by_state on tracks (state);
      create index tracks_by_age on tracks (created, id);
      create virtual table words using fts5 (text, tokenize = 'trigram case_sensitive 1',
        content = '', contentless_delete = 1);
      create table results (run text primary key, notes integer not null, models integer not null)
        without rowid;
      create table model_sets (id integer primary key, models text not null unique);
      create table letters (id text primary key, track text not null, stage text not null,
        at integer not null, letter blob not null);
      create index letters_by_track on letters (track);
      create index letters_by_age on letters (at, id);
      create table closed_letters (id text primary key, state text not null) without rowid;
      create table backfills (id text primary key, created integer not null,
        submitted integer not null, last_created integer not null, last_track text not null,
        advanced integer not null, complete integer not null, cancelled integer not null,
        asked blob not null);
      """;

  private final Path folder;
  private final FileChannel lock;
  private final BlockingQueue<Sql> readers = new ArrayBlockingQueue<>(READERS);
  private final Sql writer;

  /**
   * @param stamp names the format and the topics. A file with another stamp is started afresh, even
   *     a newer one, since the topics hold all that it did.
   * @param trusted a further check of a file that is found
   */
  Database(Path folder, String stamp, Predicate<Sql> trusted) {
    this.folder = folder;
    this.lock = lock(folder);
    try {
      this.writer = reopen(stamp + TABLES, trusted).orElseGet(() -> create(stamp + TABLES));
      writer.script("pragma cache_size = -" + WRITER_CACHE_KIB);
      for (int i = 0; i < READERS; i++) {
        readers.add(connect());
      }
    } catch (RuntimeException e) {
      unlock();
      throw e;
    }
  }

  private static FileChannel lock(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!acquired(channel)) {
        channel.close();
        throw new SetupException(
            "another API is using the catalogue in " + folder + "; give each its own --data-dir");
      }
      return channel;
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  private static boolean acquired(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  private static SetupException unusable(Path folder, IOException cause) {
    return new SetupException(
        "cannot keep the catalogue in "
            + folder
            + "; check --data-dir: "
            + Commands.describe(cause),
        cause);
  }

  private Optional<Sql> reopen(String stamp, Predicate<Sql> trusted) {
    if (!Files.exists(folder.resolve(FILE))) {
      return Optional.empty();
    }
    Sql sql = null;
    String cause = "it is of another release, or of other topics";
    try {
      sql = connect();
      if (sql.number("select count(*) from stamp where value = ?", stamp) > 0
          && trusted.test(sql)) {
        return Optional.of(sql);
      }
    } catch (OutageException e) {
      cause = e.getMessage();
    }
    LOG.atInfo().addKeyValue("cause", cause).log("Rebuilding the catalogue");
    if (sql != null) {
      sql.close();
    }
    return Optional.empty();
  }

  private Sql create(String stamp) {
    try {
      for (String ending : List.of("-wal", "-shm", "")) {
        Files.deleteIfExists(folder.resolve(FILE + ending));
      }
    } catch (IOException e) {
      throw unusable(folder, e);
    }
    Sql sql = connect();
    sql.script(TABLES);
    sql.update("insert into stamp values (?)", stamp);
    return sql;
  }

  private Sql connect() {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    // A power cut may lose the last writes, but offsets go with them and they are read again.
    config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
    config.setGetGeneratedKeys(false);
    try {
      return new Sql(config.createConnection("jdbc:sqlite:" + folder.resolve(FILE).toUri()));
    } catch (SQLException e) {
      throw new OutageException("cannot open the catalogue in " + folder, e);
    }
  }

  /** Makes all of the changes, or none. */
  synchronized void write(Consumer<Sql> changes) {
    writer.update("begin immediate");
    try {
      changes.accept(writer);
      writer.update("commit");
    } catch (RuntimeException e) {
      try {
        writer.update("rollback");
      } catch (OutageException expected) {
        // After some failures SQLite has rolled back already.
      }
      throw e;
    }
  }

  /** The question must not ask the database another, or all readers could wait for each other. */
  <T> T read(Function<Sql, T> question) {
    Sql reader;
    try {
      reader = readers.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new OutageException("interrupted while reading the catalogue", e);
    }
    try {
      return question.apply(reader);
    } finally {
      readers.add(reader);
    }
  }

  private void unlock() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public synchronized void close() {
    readers.forEach(Sql::close);
    writer.close();
    unlock();
  }
}
