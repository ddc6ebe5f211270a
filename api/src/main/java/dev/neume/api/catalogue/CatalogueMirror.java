package dev.neume.api.catalogue;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import dev.neume.avro.CatalogueEntry;
import dev.neume.avro.EventKind;
import dev.neume.avro.StoredBackfill;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.StoredLetter;
import dev.neume.avro.StoredTrack;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.Transcription;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.WireFormat;
import dev.neume.topics.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;

/**
 * Copies the catalogue's entries to its own compacted topic, and back. With that topic, the others
 * can be trimmed and a catalogue can still be rebuilt.
 */
public final class CatalogueMirror {
  private static final int BATCH = 500;

  /** Leaves room in a record for its key. */
  private static final int MAX_TRACK_BYTES = WireFormat.MAX_RECORD_BYTES - 10_000;

  private final Database database;

  private record Unsaved(String id, byte[] bytes, SpecificRecord entry) {}

  CatalogueMirror(Database database) {
    this.database = database;
  }

  /**
   * Saves every entry that had changed before the call.
   *
   * @param transaction commits whatever its argument sends
   */
  public void save(Consumer<Consumer<Outbox>> transaction) {
    for (String table : List.of("tracks", "letters", "backfills")) {
      for (List<Unsaved> batch = unsaved(table, "");
          !batch.isEmpty();
          batch = unsaved(table, batch.get(batch.size() - 1).id())) {
        save(table, batch, transaction);
      }
    }
  }

  private List<Unsaved> unsaved(String table, String afterId) {
    return database.read(
        sql ->
            sql.list(
                "select id, record from "
                    + table
                    + " where saved = 0 and id > ? order by id limit ?",
                row ->
                    new Unsaved(
                        row.getString("id"),
                        row.getBytes("record"),
                        sql.record(row, SpecificRecord.class)),
                afterId,
                BATCH));
  }

  private void save(String table, List<Unsaved> batch, Consumer<Consumer<Outbox>> transaction) {
    transaction.accept(
        outbox -> {
          for (Unsaved row : batch) {
            Object entry = row.entry() instanceof StoredTrack track ? fitted(track) : row.entry();
            outbox.send(Topics.CATALOGUE, table + "/" + row.id(), new CatalogueEntry(entry));
          }
        });
    database.write(
        sql ->
            sql.updateEach(
                "update " + table + " set saved = 1 where id = ? and record = ?",
                batch.stream().map(row -> List.of(row.id(), row.bytes())).toList()));
  }

  /**
   * A track as one record can hold it. Hundreds of corrections may not fit, and then the copy goes
   * without its oldest runs. The run that is served always stays.
   */
  static StoredTrack fitted(StoredTrack track) {
    List<StoredEvent> events = new ArrayList<>(TrackMerge.delivered(track.getEvents()));
    Map<String, Transcription> results = new TreeMap<>();
    track.getResults().forEach(result -> results.put(result.getRunId(), result));
    String served = new TrackHistory(track).servedRun().map(TrackRun::id).orElse("");
    int excess = WireFormat.size(track) - MAX_TRACK_BYTES;
    for (int i = 0; i < events.size() && excess > 0; ) {
      TrackEvent oldest = events.get(i).getEvent();
      if (oldest.getKind() == EventKind.DELETED
          || oldest.getRunId().isEmpty()
          || oldest.getRunId().equals(served)) {
        i++;
        continue;
      }
      excess -=
          Optional.ofNullable(results.remove(oldest.getRunId())).map(WireFormat::size).orElse(0);
      List<StoredEvent> ofRun = ofRun(oldest.getRunId(), events);
      excess -= ofRun.stream().mapToInt(WireFormat::size).sum();
      events.removeAll(ofRun);
      i = 0;
    }
    return new StoredTrack(
        track.getTrackId(), events, List.copyOf(results.values()), track.getPast());
  }

  /** The events of a run, and those that accepted its requests. */
  private static List<StoredEvent> ofRun(String runId, List<StoredEvent> events) {
    Set<String> requests =
        events.stream()
            .map(StoredEvent::getEvent)
            .filter(event -> event.getRunId().equals(runId))
            .map(TrackEvent::getRequestId)
            .collect(Collectors.toSet());
    return events.stream()
        .filter(
            stored ->
                stored.getEvent().getKind() == EventKind.ACCEPTED
                    ? requests.contains(stored.getEvent().getRequestId())
                    : stored.getEvent().getRunId().equals(runId))
        .toList();
  }

  static void restore(SqlConnection sql, List<CatalogueEntry> copies) {
    List<StoredTrack> tracks = new ArrayList<>();
    for (CatalogueEntry copy : copies) {
      if (copy.getEntry() instanceof StoredTrack track) {
        tracks.add(track);
      } else if (copy.getEntry() instanceof StoredLetter letter) {
        DeadLetterTable.add(sql, letter, true);
      } else if (copy.getEntry() instanceof StoredBackfill backfill) {
        Backfills.add(sql, backfill, true);
      }
    }
    TrackWriter.add(sql, tracks, true);
  }
}
