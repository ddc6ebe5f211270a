package dev.neume.api.database;

import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;

/** A catalogue in a file that one instance has to itself. */
public final class SqliteFile {
  private static final Logger LOG = LoggerFactory.getLogger(SqliteFile.class);
  private static final String FILE = "catalogue-v2.db";

  /** The first release's file, whose content the topics hold too. */
  private static final String EARLIER_FILE = "catalogue.db";

  /** Outside the heap, for each connection. Rebuilding touches index pages at random. */
  private static final int CACHE_KIB = 16 << 10;

  private SqliteFile() {}

  /**
   * Opens the file in a folder. One that is damaged, of a later release or not trusted is started
   * afresh, since the topics hold all that it did.
   */
  public static Database open(Path folder, Predicate<Database> trusted) {
    delete(folder, EARLIER_FILE);
    String cause = "it is of other topics";
    Database found = null;
    try {
      found = connect(folder);
      if (trusted.test(found)) {
        return found;
      }
    } catch (OutageException | SetupException e) {
      cause = e.getMessage();
    }
    LOG.atInfo().addKeyValue("cause", cause).log("Rebuilding the catalogue");
    if (found != null) {
      found.close();
    }
    delete(folder, FILE);
    Database fresh = connect(folder);
    if (!trusted.test(fresh)) {
      throw new IllegalStateException("an empty catalogue is not trusted");
    }
    return fresh;
  }

  private static Database connect(Path folder) {
    SQLiteConfig config = new SQLiteConfig();
    config.setJournalMode(SQLiteConfig.JournalMode.WAL);
    // A power cut may lose the last writes, but offsets go with them and they are read again.
    config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
    config.setPragma(SQLiteConfig.Pragma.SECURE_DELETE, "true");
    config.setCacheSize(-CACHE_KIB);
    config.setBusyTimeout(30_000);
    config.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
    config.setGetGeneratedKeys(false);
    SQLiteDataSource source = new SQLiteDataSource(config);
    source.setUrl("jdbc:sqlite:" + folder.resolve(FILE).toUri());
    // The pool would go on trying a damaged file until its patience ended.
    try {
      source.getConnection().close();
    } catch (SQLException e) {
      throw new OutageException("cannot open the catalogue in " + folder, e);
    }
    return new Database(source, SqlDialect.SQLITE);
  }

  private static void delete(Path folder, String file) {
    try {
      for (String ending : List.of("-wal", "-shm", "")) {
        Files.deleteIfExists(folder.resolve(file + ending));
      }
    } catch (IOException e) {
      throw FolderLock.unusable(folder, e);
    }
  }
}
