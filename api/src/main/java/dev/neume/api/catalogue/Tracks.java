package dev.neume.api.catalogue;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.EventKind;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.StoredTrack;
import dev.neume.avro.TrackEvent;
import dev.neume.music.BadInputException;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Each track as it stands now. */
public final class Tracks {
  private final Database database;

  /** What a trial made of one track, and the run that was served when the trial was asked for. */
  public record TrialPair(TrackRun served, TrackRun trial) {}

  /**
   * Runs of one track that nothing needs, oldest first.
   *
   * @param generation how often the track has been deleted
   */
  public record SpareRuns(String trackId, int generation, List<TrackRun> runs) {}

  Tracks(Database database) {
    this.database = database;
  }

  public Optional<Track> find(String id) {
    return trackHistory(id).track();
  }

  /** The events of a track, without those of progress. Of a deleted one, only the deletion. */
  public List<HistoryEntry> history(String id) {
    List<TrackEvent> events = stored(id).getEvents().stream().map(StoredEvent::getEvent).toList();
    List<TrackEvent> withdrawals = events.stream().filter(TrackEvent::getWithdrawn).toList();
    return events.stream()
        .filter(e -> e.getKind() != EventKind.PROGRESS && e.getKind() != EventKind.UNKNOWN)
        .filter(e -> !e.getWithdrawn())
        .filter(e -> withdrawals.stream().noneMatch(other -> TrackMerge.withdraws(other, e)))
        .map(HistoryEntry::of)
        .toList();
  }

  /** Oldest first. */
  public List<TrackRun> runs(String id) {
    return trackHistory(id).runs();
  }

  public Optional<TrackRun> run(String trackId, String runId) {
    return runs(trackId).stream().filter(run -> run.id().equals(runId)).findFirst();
  }

  /** The key of the original that was submitted last. */
  public Optional<String> latestAudio(String id) {
    return trackHistory(id).latestAudio();
  }

  /** The key of every original that was submitted. */
  public Set<String> originals(String id) {
    return trackHistory(id).originals();
  }

  /** Empty until ingest has taken the trial's request, and once the track is deleted. */
  public Optional<TrialPair> trial(String trackId, String backfillId) {
    String requestId = Backfill.REQUEST_PREFIX + backfillId;
    StoredTrack stored = stored(trackId);
    List<StoredEvent> before =
        stored.getEvents().stream()
            .takeWhile(event -> !event.getEvent().getRequestId().equals(requestId))
            .toList();
    return new TrackHistory(TrackMerge.of(trackId, before, stored.getResults()))
        .servedRun()
        .flatMap(
            served ->
                new TrackHistory(stored)
                    .runOf(requestId)
                    .map(trial -> new TrialPair(served, trial)));
  }

  /** The next tracks, by id, that have more than so many spare runs. */
  public List<SpareRuns> withSpareRuns(int allowed, String afterId, int limit) {
    return database.read(
        sql ->
            sql.list(
                "select record from tracks where spare_runs > 0 and spare_runs > ? and id > ?"
                    + " order by id limit ?",
                row -> spareRuns(sql.record(row, StoredTrack.class)),
                allowed,
                SqlConnection.key(afterId),
                limit));
  }

  public SpareRuns spareRuns(String id) {
    return spareRuns(stored(id));
  }

  private static SpareRuns spareRuns(StoredTrack stored) {
    TrackHistory history = new TrackHistory(stored);
    return new SpareRuns(stored.getTrackId(), history.generation(), history.spareRuns());
  }

  /**
   * Newest first.
   *
   * @param after the {@code next} of the page before
   */
  public TrackPage page(TrackFilter filter, Optional<String> after, int limit) {
    long before = after.map(Tracks::place).orElse(Long.MAX_VALUE);
    return database.read(sql -> new TrackSearch(sql, filter).page(before, limit));
  }

  private static long place(String cursor) {
    try {
      return Long.parseLong(cursor);
    } catch (NumberFormatException e) {
      throw new BadInputException("after must be the 'next' of an earlier page", e);
    }
  }

  private TrackHistory trackHistory(String id) {
    return new TrackHistory(stored(id));
  }

  private StoredTrack stored(String id) {
    return database.read(sql -> stored(sql, id));
  }

  static StoredTrack stored(SqlConnection sql, String id) {
    return sql.first(
            "select record from tracks where id = ?",
            row -> sql.record(row, StoredTrack.class),
            SqlConnection.key(id))
        .orElseGet(() -> TrackMerge.of(id, List.of(), List.of()));
  }

  static TrackHistory history(SqlConnection sql, ResultSet row) throws SQLException, IOException {
    return new TrackHistory(sql.record(row, StoredTrack.class));
  }
}
