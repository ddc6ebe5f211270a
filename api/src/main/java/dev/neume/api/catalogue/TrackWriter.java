package dev.neume.api.catalogue;

import static java.util.Objects.requireNonNull;

import dev.neume.api.database.SqlConnection;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.StoredTrack;
import dev.neume.avro.Transcription;
import dev.neume.music.ModelId;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds a batch of news to tracks, and brings all that follows from it up to date.
 *
 * <p>A track's place is its time of creation followed by a hash of its id. So places are in the
 * order of the listing, and a page's cursor holds on every instance.
 */
final class TrackWriter {
  static final int HASH_BITS = 20;
  private static final long LATEST_MILLIS = (1L << (62 - HASH_BITS)) - 1;

  private final SqlConnection sql;
  private final Map<String, Long> totals = new HashMap<>();
  private final List<List<?>> rows = new ArrayList<>();
  private final List<List<?>> nowSaved = new ArrayList<>();
  private final List<List<?>> lostTerms = new ArrayList<>();
  private final List<List<?>> newTerms = new ArrayList<>();
  private final Set<Long> newPlaces = new HashSet<>();
  private final Map<String, TrackHistory> changedTracks = new HashMap<>();
  private final long lastChange;

  private record StoredRow(StoredTrack track, @Nullable Long place, @Nullable Long changed) {}

  private TrackWriter(SqlConnection sql) {
    this.sql = sql;
    this.lastChange = RunningCounts.get(sql, RunningCounts.CHANGES);
  }

  static void addEvents(SqlConnection sql, List<StoredEvent> events) {
    add(
        sql,
        events.stream()
            .collect(Collectors.groupingBy(stored -> stored.getEvent().getTrackId()))
            .entrySet()
            .stream()
            .map(track -> TrackMerge.of(track.getKey(), track.getValue(), List.of()))
            .toList(),
        false);
  }

  static void addResults(SqlConnection sql, List<Transcription> results) {
    add(
        sql,
        results.stream().map(r -> TrackMerge.of(r.getTrackId(), List.of(), List.of(r))).toList(),
        false);
  }

  /**
   * @param saved whether the news are copies from the catalogue's own topic
   */
  static void add(SqlConnection sql, List<StoredTrack> news, boolean saved) {
    if (news.isEmpty()) {
      return;
    }
    Map<String, List<StoredTrack>> byId =
        news.stream().collect(Collectors.groupingBy(StoredTrack::getTrackId));
    Map<String, StoredRow> found = new HashMap<>();
    sql.listIn(
            "select place, changed, record from tracks where id in",
            row ->
                new StoredRow(
                    sql.record(row, StoredTrack.class),
                    SqlConnection.nullable(row, "place"),
                    SqlConnection.nullable(row, "changed")),
            byId.keySet())
        .forEach(row -> found.put(row.track().getTrackId(), row));
    TrackWriter writer = new TrackWriter(sql);
    byId.forEach(
        (id, more) ->
            writer.add(
                found.getOrDefault(
                    id, new StoredRow(TrackMerge.of(id, List.of(), List.of()), null, null)),
                more,
                saved));
    writer.write();
  }

  private void add(StoredRow row, List<StoredTrack> news, boolean fromCopies) {
    StoredTrack merged = row.track();
    for (StoredTrack more : news) {
      merged = TrackMerge.merge(merged, more);
    }
    boolean saved = fromCopies && merged.equals(news.get(news.size() - 1));
    if (!merged.equals(row.track())) {
      replace(row, merged, saved);
    } else if (saved) {
      nowSaved.add(List.of(SqlConnection.key(merged.getTrackId())));
    }
  }

  private void replace(StoredRow row, StoredTrack merged, boolean saved) {
    TrackHistory before = new TrackHistory(row.track());
    TrackHistory after = new TrackHistory(merged);
    before.totals().forEach((name, value) -> totals.merge(name, -value, Long::sum));
    after.totals().forEach((name, value) -> totals.merge(name, value, Long::sum));
    changedTracks.put(merged.getTrackId(), after);

    Optional<Track> track = after.track();
    Optional<Instant> created = track.map(Track::createdAt);
    Long place =
        created.equals(before.track().map(Track::createdAt))
            ? row.place()
            : track.map(this::freePlace).orElse(null);
    Set<List<Long>> had = terms(before, row.place());
    Set<List<Long>> has = terms(after, place);
    had.stream().filter(term -> !has.contains(term)).forEach(lostTerms::add);
    has.stream().filter(term -> !had.contains(term)).forEach(newTerms::add);

    Long changed = row.changed();
    if (!ExportedTrack.essence(before).equals(ExportedTrack.essence(after))) {
      changed = lastChange + totals.merge(RunningCounts.CHANGES, 1L, Long::sum);
    }
    rows.add(
        Arrays.asList(
            SqlConnection.key(merged.getTrackId()),
            place,
            created.orElse(null),
            changed,
            track.map(SearchWords::text).orElse(""),
            track.map(Track::summary).map(Track.Findings::tempo).orElse(null),
            track.map(Track::seconds).filter(Double::isFinite).orElse(null),
            BackfillSelection.setup(after).orElse(null),
            after.spareRuns().size(),
            saved,
            merged));
  }

  private static Set<List<Long>> terms(TrackHistory history, @Nullable Long place) {
    List<ModelId> models = history.servedRun().map(TrackRun::models).orElse(List.of());
    return history.track().stream()
        .flatMap(track -> SearchTerms.of(track, models).stream())
        .map(term -> List.of(term, requireNonNull(place)))
        .collect(Collectors.toSet());
  }

  private long freePlace(Track track) {
    long millis = Math.max(0, Math.min(track.createdAt().toEpochMilli(), LATEST_MILLIS));
    long place = (millis << HASH_BITS) + Math.floorMod(track.id().hashCode(), 1 << HASH_BITS);
    while (!newPlaces.add(place)
        || sql.number("select count(*) from tracks where place = ?", place) > 0) {
      place++;
    }
    return place;
  }

  private void write() {
    sql.updateEach(
        "insert into tracks values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict (id) do update set "
            + Stream.of(
                    "place created changed words tempo seconds setup spare_runs saved record"
                        .split(" ", -1))
                .map(column -> column + " = excluded." + column)
                .collect(Collectors.joining(", ")),
        rows);
    sql.updateEach("update tracks set saved = 1 where id = ? and saved = 0", nowSaved);
    sql.updateEach("delete from terms where term = ? and place = ?", lostTerms);
    sql.updateEach("insert into terms values (?, ?)", newTerms);
    RunningCounts.add(sql, totals);
    DeadLetterTable.review(sql, changedTracks);
  }
}
