package dev.neume.api.database;

import dev.neume.platform.OutageException;
import java.util.List;
import java.util.stream.Collectors;

/** What differs between the two kinds of database. All other SQL is common to both. */
public enum SqlDialect {
  SQLITE {
    @Override
    String types(String script) {
      return script
          .replace("KEY", "text")
          .replace("BYTES", "blob")
          .replace("CLUSTERED", "without rowid");
    }

    /** Only one process has the file, and it writes from one thread at a time. */
    @Override
    void lockForWriting(SqlConnection sql) {}

    /**
     * SQLite overwrites a deleted row, but not the copies that it left behind whenever it moved the
     * row to another page. So the file is written anew, and then its log is emptied.
     */
    @Override
    void dropDeletedContent(SqlConnection sql) {
      sql.script("vacuum");
      if (sql.number("pragma wal_checkpoint(truncate)") != 0) {
        throw new OutageException("a reader keeps the catalogue's log from being emptied");
      }
    }

    @Override
    public List<Long> placesWithWords(
        SqlConnection sql, List<String> words, long before, int limit) {
      return sql.list(
          "select rowid from word_index where words match ? and rowid < ? order by rowid desc limit ?",
          row -> row.getLong(1),
          words.stream()
              .map(word -> '"' + word.replace("\"", "\"\"") + '"')
              .collect(Collectors.joining(" ")),
          before,
          limit);
    }
  },

  POSTGRESQL {
    @Override
    String types(String script) {
      return script
          .replace("KEY", "text collate \"C\"")
          .replace("BYTES", "bytea")
          .replace("CLUSTERED", "");
    }

    @Override
    void lockForWriting(SqlConnection sql) {
      // The timeout frees the lock from an instance that froze while it held it.
      sql.list(
          "select set_config('idle_in_transaction_session_timeout', '60s', true),"
              + " pg_advisory_xact_lock(hashtext('neume catalogue'))",
          row -> true);
    }

    /**
     * Autovacuum waits for a share of the rows to change, which in a large table may take years.
     */
    @Override
    void dropDeletedContent(SqlConnection sql) {
      sql.script("vacuum (analyze, skip_locked, index_cleanup on) tracks, terms, letters");
    }

    /** The numbers are in the text, so that each search is planned for its own words. */
    @Override
    public List<Long> placesWithWords(
        SqlConnection sql, List<String> words, long before, int limit) {
      return sql.list(
          "select place from tracks where place < "
              + before
              + (" and " + HAS_WORD).repeat(words.size())
              + " order by place desc limit "
              + limit,
          row -> row.getLong(1),
          words.stream().map(SqlDialect::anywhere).toArray());
    }
  };

  /** A condition on a track, whose argument comes from {@link #anywhere}. */
  public static final String HAS_WORD = "words like ? escape '!'";

  /** The pattern that finds a word within a text. */
  public static String anywhere(String word) {
    return "%" + word.replaceAll("[!%_]", "!$0") + "%";
  }

  /** A migration with this database's types in place of its capitals. */
  abstract String types(String script);

  /** Makes the transaction wait until no other process writes. */
  abstract void lockForWriting(SqlConnection sql);

  abstract void dropDeletedContent(SqlConnection sql);

  /**
   * The highest places below one whose tracks have all the words, highest first.
   *
   * @param words each of three characters or more
   */
  public abstract List<Long> placesWithWords(
      SqlConnection sql, List<String> words, long before, int limit);
}
