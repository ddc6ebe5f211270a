package dev.neume.api.catalogue;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.BackfillProgress;
import dev.neume.music.BadInputException;
import dev.neume.music.ModelId;
import dev.neume.platform.Digests;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The tracks that an order chooses. */
public final class BackfillSelection {
  private final Database database;
  private final BackfillOrder order;
  private final String condition;
  private final List<Object> arguments = new ArrayList<>();

  /**
   * Chosen tracks that have the same models, and the same options but for their tags.
   *
   * @param example one of them
   * @param models empty for tracks that have not finished
   */
  public record Group(Track example, List<ModelId> models, long tracks, double seconds) {}

  private record Sum(long place, long tracks, double seconds) {}

  /** Throws {@link BadInputException} if the order's filter is bad. */
  BackfillSelection(Database database, BackfillOrder order) {
    this.database = database;
    this.order = order;
    TrackFilter filter = new TrackFilter(order.getFilter());
    StringBuilder where = new StringBuilder(" from tracks where setup is not null");
    where.append(filter.tempoCondition()).append(filter.wordCondition());
    arguments.addAll(filter.wordPatterns());
    for (long term : filter.terms()) {
      where.append(" and place in (select place from terms where term = ").append(term).append(')');
    }
    if (!order.getTrackIds().isEmpty()) {
      where.append(" and id in ").append(SqlConnection.parameters(order.getTrackIds().size()));
      order.getTrackIds().forEach(id -> arguments.add(SqlConnection.key(id)));
    }
    condition = where.append(" and created < ?").toString();
    arguments.add(order.getUntil());
  }

  /** Equal for the tracks of one group. One that failed with no results is left to its letter. */
  static Optional<Long> setup(TrackHistory history) {
    return history
        .track()
        .filter(track -> track.runId() != null || track.state() != TrackState.FAILED)
        .map(
            track -> {
              Map<String, String> options = new HashMap<>(track.options());
              options.keySet().removeAll(SearchWords.TAGS);
              return SearchTerms.digest(
                  Digests.ofOptions(options), history.servedRun().map(TrackRun::models));
            });
  }

  /** The next tracks, in an order that is the same on every instance. */
  public List<Track> next(BackfillProgress after, int limit) {
    // One lower bound, so that the index is entered at the cursor and not at the range's start.
    boolean begun = !after.getLastCreatedAt().isBefore(order.getSince());
    return tracks(
        " and (created, id) > (?, ?) order by created, id limit " + limit,
        begun ? after.getLastCreatedAt() : order.getSince(),
        begun ? SqlConnection.key(after.getLastTrackId()) : "");
  }

  /** Tracks from all over the selection, by a hash of their ids. It takes a pass over them all. */
  public List<Track> sample(int size) {
    // Ids that count up have hashes that do so too, until these are spread by a large odd factor.
    long hashes = 1L << TrackWriter.HASH_BITS;
    return tracks(
        " and created >= ? order by place %% %s * 648391 %% %1$s, place limit %s"
            .formatted(hashes, size),
        order.getSince());
  }

  /** All of it, summed up. It takes a pass over the tracks. */
  public List<Group> groups() {
    return database.read(
        sql ->
            sql
                .list(
                    "select min(place), count(*), sum(seconds)"
                        + condition
                        + " and created >= ? group by setup",
                    row -> new Sum(row.getLong(1), row.getLong(2), row.getDouble(3)),
                    with(order.getSince()))
                .stream()
                .flatMap(sum -> group(sql, sum).stream())
                .toList());
  }

  private static Optional<Group> group(SqlConnection sql, Sum sum) {
    return sql.first(
            "select record from tracks where place = ?",
            row -> Tracks.history(sql, row),
            sum.place())
        .map(
            history ->
                new Group(
                    history.track().orElseThrow(),
                    history.servedRun().map(TrackRun::models).orElse(List.of()),
                    sum.tracks(),
                    sum.seconds()));
  }

  private List<Track> tracks(String rest, Object... more) {
    return database.read(
        sql ->
            sql.list(
                "select record" + condition + rest,
                row -> Tracks.history(sql, row).track().orElseThrow(),
                with(more)));
  }

  private Object[] with(Object... more) {
    return Stream.concat(arguments.stream(), Stream.of(more)).toArray();
  }
}
