package dev.neume.api.catalogue;

import dev.neume.api.database.SqlConnection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds one page of tracks. It walks the index of the filter's rarest condition from the cursor on,
 * and tests the other conditions on those tracks alone, so no query planner can turn a page into a
 * pass over the table.
 */
final class TrackSearch {
  /** How many tracks of each condition are looked at to tell which is rarest. */
  private static final int PROBE = 64;

  private static final int MAX_BLOCK = 4096;

  /** A page ends early, with a cursor, once it has looked at this many tracks. */
  private static final int MAX_EXAMINED = 200_000;

  private final SqlConnection sql;
  private final TrackFilter filter;

  /** The places of tracks that may meet the filter, highest first. */
  private interface Index {
    List<Long> below(long place, int limit);
  }

  private record Probe(Index index, List<Long> places) {}

  private record Found(long place, Track track) {}

  TrackSearch(SqlConnection sql, TrackFilter filter) {
    this.sql = sql;
    this.filter = filter;
  }

  /** Newest first. */
  TrackPage page(long before, int limit) {
    List<Found> named =
        filter.generatedId().map(id -> select("id = ?", List.of(id), 1)).orElse(List.of());
    if (!named.isEmpty()) {
      return new TrackPage(List.of(named.get(0).track()), null, null);
    }
    int size = Math.max(PROBE, limit + 1);
    Probe rarest = rarest(before, size);
    List<Found> found = new ArrayList<>();
    List<Long> places = rarest.places();
    for (int examined = places.size(); ; examined += places.size()) {
      found.addAll(matching(places, limit + 1 - found.size()));
      if (found.size() > limit) {
        return page(found.subList(0, limit), found.get(limit - 1).place());
      }
      if (places.size() < size) {
        return page(found, null);
      }
      long last = places.get(size - 1);
      if (examined >= MAX_EXAMINED) {
        return page(found, last);
      }
      size = Math.min(4 * size, MAX_BLOCK);
      places = rarest.index().below(last, size);
    }
  }

  private TrackPage page(List<Found> found, @Nullable Long next) {
    return new TrackPage(
        found.stream().map(Found::track).toList(),
        next == null ? null : next.toString(),
        filter.onlyState()
            ? states().mapToLong(s -> RunningCounts.get(sql, RunningCounts.tracks(s))).sum()
            : null);
  }

  private Stream<TrackState> states() {
    return filter.state().map(Stream::of).orElseGet(() -> Stream.of(TrackState.values()));
  }

  /** The index that ends soonest, or else whose first places reach furthest back. */
  private Probe rarest(long before, int size) {
    List<Index> indexes = new ArrayList<>();
    filter.terms().forEach(term -> indexes.add(anyOf(List.of(term))));
    if (!filter.tempoTerms().isEmpty()) {
      indexes.add(anyOf(filter.tempoTerms()));
    }
    List<String> words = filter.words().indexed();
    if (!words.isEmpty()) {
      indexes.add((place, limit) -> sql.dialect().placesWithWords(sql, words, place, limit));
    }
    if (indexes.isEmpty()) {
      indexes.add(anyOf(states().map(SearchTerms::state).toList()));
    }
    return indexes.stream()
        .map(index -> new Probe(index, index.below(before, size)))
        .min(
            Comparator.comparing((Probe probe) -> probe.places().size())
                .thenComparing(probe -> probe.places().stream().min(Long::compare).orElse(0L)))
        .orElseThrow();
  }

  private Index anyOf(List<Long> terms) {
    return (place, limit) -> {
      String highest = " order by place desc limit " + limit;
      return sql.list(
          terms.stream()
                  .map(
                      term ->
                          "select place from (select place from terms where term = %s and place < %s%s) t"
                              .formatted(term, place, highest))
                  .collect(Collectors.joining(" union all "))
              + highest,
          row -> row.getLong(1));
    };
  }

  private List<Found> matching(List<Long> places, int limit) {
    return places.isEmpty()
        ? List.of()
        : select(
            "place in " + SqlConnection.numbers(places) + filter.wordCondition(),
            filter.wordPatterns(),
            limit);
  }

  private List<Found> select(String condition, List<String> arguments, int limit) {
    // A count, unlike "exists", is never turned into a join with all the tracks of the term.
    String terms =
        filter.terms().stream()
            .map(
                term ->
                    " and (select count(*) from terms where term = %s and terms.place = tracks.place) > 0"
                        .formatted(term))
            .collect(Collectors.joining());
    return sql.list(
        "select place, record from tracks where place is not null and "
            + condition
            + filter.tempoCondition()
            + terms
            + " order by place desc limit "
            + limit,
        row -> new Found(row.getLong("place"), Tracks.history(sql, row).track().orElseThrow()),
        arguments.toArray());
  }
}
