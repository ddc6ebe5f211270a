package dev.neume.api.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.StoredTrack;
import dev.neume.music.BadInputException;
import dev.neume.platform.Digests;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All tracks with results and all deletions, or those that changed since a cursor. Changes are
 * numbered under the database's write lock, so none can turn up behind a cursor. Numbers mean
 * nothing in another database, so a cursor names its own.
 */
public final class ChangeFeed {
  private static final Pattern CURSOR = Pattern.compile("([0-9a-f]{8})-([0-9]{1,18})");
  private static final Pattern NEXT =
      Pattern.compile("([0-9a-f]{8}-[0-9]{1,18})-((?:[0-9a-f]{2})+)");

  private final Database database;
  private final String catalogueId;

  /**
   * @param next where the following page starts; null on the last
   * @param cursor what to ask changes since, once every page has been read
   */
  public record ChangePage(List<ExportedTrack> changes, @Nullable String next, String cursor) {}

  private record Entry(String position, Optional<ExportedTrack> change) {}

  ChangeFeed(Database database) {
    this.database = database;
    this.catalogueId = database.setting("id", Digests.id(UUID.randomUUID()).substring(0, 8));
  }

  /** No track comes twice among the pages of one reading. */
  public ChangePage page(Optional<String> since, Optional<String> after, int limit) {
    Optional<Matcher> next = after.map(text -> match(NEXT, text, "after", "next"));
    Optional<String> position =
        next.map(parts -> new String(HexFormat.of().parseHex(parts.group(2)), UTF_8));
    return database.read(
        sql -> {
          long head =
              next.map(parts -> number(parts.group(1)))
                  .orElseGet(() -> RunningCounts.get(sql, RunningCounts.CHANGES));
          List<Entry> found =
              since.isPresent()
                  ? changed(
                      sql,
                      position.map(ChangeFeed::digits).orElse(number(since.get())),
                      head,
                      limit)
                  : all(sql, position.orElse(""), limit);
          String cursor = catalogueId + "-" + head;
          return new ChangePage(
              found.stream().flatMap(entry -> entry.change().stream()).toList(),
              found.size() < limit
                  ? null
                  : cursor
                      + "-"
                      + HexFormat.of().formatHex(found.get(limit - 1).position().getBytes(UTF_8)),
              cursor);
        });
  }

  /** By id, so that a track that changes meanwhile is neither missed nor met twice. */
  private static List<Entry> all(SqlConnection sql, String afterId, int limit) {
    return sql.list(
        "select id, record from tracks where id > ? order by id limit ?",
        row -> entry(sql, row),
        SqlConnection.key(afterId),
        limit);
  }

  private static List<Entry> changed(SqlConnection sql, long after, long head, int limit) {
    return sql.list(
        "select changed, record from tracks where changed > ? and changed <= ?"
            + " order by changed limit ?",
        row -> entry(sql, row),
        after,
        head,
        limit);
  }

  private static Entry entry(SqlConnection sql, ResultSet row) throws SQLException, IOException {
    return new Entry(row.getString(1), ExportedTrack.of(sql.record(row, StoredTrack.class)));
  }

  private long number(String cursor) {
    Matcher parts = match(CURSOR, cursor, "since", "cursor");
    if (!parts.group(1).equals(catalogueId)) {
      throw new BadInputException(
          "that cursor is of another catalogue, or of this one before it was rebuilt;"
              + " export everything anew");
    }
    return Long.parseLong(parts.group(2));
  }

  private static long digits(String position) {
    return Long.parseLong(match(Pattern.compile("[0-9]{1,18}"), position, "after", "next").group());
  }

  private static Matcher match(Pattern pattern, String text, String parameter, String field) {
    Matcher parts = pattern.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(parameter + " must be the '" + field + "' of an earlier page");
    }
    return parts;
  }
}
