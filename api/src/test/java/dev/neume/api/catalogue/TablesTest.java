package dev.neume.api.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.api.database.Database;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.BackfillProgress;
import dev.neume.avro.CatalogueEntry;
import dev.neume.avro.DeadLetter;
import dev.neume.avro.EventKind;
import dev.neume.avro.Operation;
import dev.neume.avro.OperationKind;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.music.EnumLabels;
import dev.neume.platform.OutageException;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.wire.Outbox;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One set of tests for both kinds of database. */
abstract class TablesTest {
  Database database;

  /** An empty one. */
  abstract Database connect();

  @BeforeEach
  void open() {
    database = connect();
  }

  @AfterEach
  void close() {
    if (database != null) {
      database.close();
    }
  }

  void add(List<TrackEvent> events, boolean early) {
    List<StoredEvent> stored =
        events.stream()
            .map(
                e ->
                    new StoredEvent(
                        e, early ? TrackMerge.UNDELIVERED : 0, e.getAt().getEpochSecond()))
            .toList();
    database.write(sql -> TrackWriter.addEvents(sql, stored));
  }

  void addDone(String id, String name, long second) {
    add(new Events(id, name, second).finished("a", "run-" + id).all, false);
  }

  List<String> search(String words, TrackState... state) {
    return find(
        Map.of(
            "q", words, "state", Stream.of(state).map(EnumLabels::label).findFirst().orElse("")));
  }

  /** Every page, in small ones. */
  private List<String> find(Map<String, String> filter) {
    List<String> ids = new ArrayList<>();
    Optional<String> after = Optional.empty();
    do {
      TrackPage page = new Tracks(database).page(new TrackFilter(filter), after, 7);
      page.tracks().forEach(track -> ids.add(track.id()));
      after = Optional.ofNullable(page.next());
    } while (after.isPresent());
    return ids;
  }

  @Test
  void pagesHoldEveryTrackOnceNewestFirstEvenWhenTimesAndHashesTie() {
    List<String> ids = List.of("AaAa", "BBBB", "AaBB", "BBAa", "x", "y", "z");
    ids.forEach(id -> addDone(id, "take.wav", id.length() == 4 ? 100 : 200));
    for (String words : List.of("", "take")) {
      List<Track> seen = new ArrayList<>();
      Optional<String> after = Optional.empty();
      do {
        TrackPage page = new Tracks(database).page(new TrackFilter(Map.of("q", words)), after, 2);
        assertThat(page.total()).isEqualTo(words.isEmpty() ? 7L : null);
        seen.addAll(page.tracks());
        after = Optional.ofNullable(page.next());
      } while (after.isPresent());
      assertThat(seen).extracting(Track::id).containsExactlyInAnyOrderElementsOf(ids);
      assertThat(seen).extracting(Track::createdAt).isSortedAccordingTo(Comparator.reverseOrder());
    }
  }

  @Test
  void searchIgnoresCaseAndAccentsAndTakesNoWordForAnOperator() {
    addDone("1", "DVOŘÁK Humoreske.flac", 1);
    addDone("2", "Straße \"NEAR\" 100%.wav", 2);
    addDone("ISRC-77", "夜曲.mp3", 3);
    add(new Events("4", "Dvorak again.wav", 4).accepted("a").all, false);
    assertThat(search("dvorak")).containsExactly("4", "1");
    assertThat(search("dvořák", TrackState.DONE)).containsExactly("1");
    assertThat(search("humor dv")).containsExactly("1");
    assertThat(search("STRASSE")).containsExactly("2");
    assertThat(search("\"near\" %")).containsExactly("2");
    assertThat(search("夜曲")).containsExactly("ISRC-77");
    assertThat(search("isrc-7")).containsExactly("ISRC-77");
    assertThat(search("dvorak NOT again")).isEmpty();
  }

  @Test
  void aRenamedOrDeletedTrackLeavesTheIndexAndTheTotals() {
    addDone("t", "before.wav", 1);
    add(new Events("t", "after.wav", 10).finished("b", "second").all, false);
    assertThat(search("before")).isEmpty();
    assertThat(search("after")).containsExactly("t");
    add(new Events("t", "", 20).deleted().all, false);
    assertThat(search("after")).isEmpty();
    assertThat(new RunningCounts(database).tracksIn(TrackState.DONE)).isZero();
    assertThat(new Tracks(database).history("t"))
        .extracting(HistoryEntry::kind)
        .containsExactly(EventKind.DELETED);
    assertThat(database.<Long>read(sql -> sql.number("select count(*) from terms"))).isZero();
  }

  @Test
  void anEventThatThisProcessWroteCountsAtOnceAndOnlyOnce() {
    List<TrackEvent> events = new Events().finished("a", "r").accepted("b").all;
    Tracks tracks = new Tracks(database);
    add(events.subList(3, 4), true);
    add(events.subList(0, 3), false);
    assertThat(tracks.find("t").orElseThrow())
        .extracting(Track::state, Track::requestId)
        .containsExactly(TrackState.QUEUED, "b");
    add(events.subList(3, 4), false);
    add(events.subList(3, 4), true);
    assertThat(tracks.history("t"))
        .extracting(HistoryEntry::requestId)
        .containsExactly("a", "a", "a", "b");
    assertThat(new RunningCounts(database).pending()).isEqualTo(1);
  }

  @Test
  void aBackfillWalksItsRangeOnceAndLeavesFailedTracks() {
    Stream.of("b", "a", "c").forEach(id -> addDone(id, "", 10));
    addDone("early", "", 1);
    addDone("late", "", 30);
    add(new Events("bad", "", 10).accepted("a").add(EventKind.FAILED, "a", "r").all, false);
    BackfillOrder order =
        BackfillOrder.newBuilder()
            .setSince(Instant.ofEpochSecond(11))
            .setUntil(Instant.ofEpochSecond(31))
            .build();

    assertThat(new BackfillSelection(database, order).next(Backfills.beginning(), 2))
        .extracting(Track::id)
        .containsExactly("a", "b");
    BackfillProgress halfway = new BackfillProgress(2L, Instant.ofEpochSecond(11), "b", false);
    assertThat(new BackfillSelection(database, order).next(halfway, 9))
        .extracting(Track::id)
        .containsExactly("c");
    assertThat(new BackfillSelection(database, order).groups())
        .singleElement()
        .extracting(BackfillSelection.Group::tracks)
        .isEqualTo(3L);
    order.setTrackIds(List.of("late", "c", "nobody"));
    assertThat(new BackfillSelection(database, order).next(Backfills.beginning(), 9))
        .extracting(Track::id)
        .containsExactly("c");
  }

  @Test
  void aFailedWriteLeavesNothing() {
    assertThatThrownBy(
            () ->
                database.write(
                    sql -> {
                      TrackWriter.addEvents(sql, new Events().accepted("a").delivered());
                      sql.update("insert into settings values ('x', null)");
                    }))
        .isInstanceOf(OutageException.class);
    addDone("other", "", 1);
    assertThat(search("")).containsExactly("other");
  }

  @Test
  void filtersFindWhatAPassOverTheTracksWouldAndBackfillsChooseTheSame() {
    Random random = new Random(7);
    List<String> keys = List.of("C major", "A minor", "F# major", "Gb major");
    List<TrackEvent> events = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      Map<String, String> meta = Map.of("label", "L" + i % 3, "isrc", "X" + i);
      String[] parts =
          Stream.of("voice", "bass", "drums")
              .filter(p -> random.nextBoolean())
              .toArray(String[]::new);
      events.addAll(
          new Events("t" + i, "take " + i % 10, i)
              .finished("a", "r")
              .last(3, e -> e.setMeta(meta))
              .found(
                  keys.get(random.nextInt(4)),
                  60 + random.nextInt(40),
                  i % 7 == 0 ? "6/8" : "4/4",
                  parts)
              .all);
    }
    add(events, false);
    List<Track> all =
        new Tracks(database).page(new TrackFilter(Map.of()), Optional.empty(), 1000).tracks();
    Map<Map<String, String>, Predicate<Track>> cases =
        Map.of(
            Map.of("key", "Am"), t -> t.summary().key().equals("A minor"),
            Map.of("key", "Gb"), t -> t.summary().key().matches("(F#|Gb) major"),
            Map.of("tempo-min", "70.5", "tempo-max", "73"),
                t -> t.summary().tempo() >= 71 && t.summary().tempo() <= 73,
            Map.of("tempo-min", "98"), t -> t.summary().tempo() >= 98,
            Map.of("part", "voice,drums", "meta.label", "L1"),
                t ->
                    t.summary().parts().containsAll(List.of("voice", "drums"))
                        && t.meta().containsValue("L1"),
            Map.of("warning", "no-music", "model", "model-1"),
                t -> !t.warnings().isEmpty() && t.summary().tempo() % 2 == 1,
            Map.of("time-signature", "6 / 8", "q", "TAKE"),
                t -> t.summary().timeSignature().equals("6/8"),
            Map.of("meta.isrc", "X17", "state", "done"), t -> t.id().equals("t17"));
    cases.forEach(
        (filter, test) -> {
          List<String> expected = all.stream().filter(test).map(Track::id).toList();
          assertThat(find(filter)).as("%s", filter).isNotEmpty().isEqualTo(expected);
          BackfillOrder order =
              BackfillOrder.newBuilder()
                  .setSince(Instant.EPOCH)
                  .setUntil(Instant.now())
                  .setFilter(filter)
                  .build();
          BackfillSelection selection = new BackfillSelection(database, order);
          assertThat(selection.next(Backfills.beginning(), 1000))
              .extracting(Track::id)
              .containsExactlyInAnyOrderElementsOf(expected);
          assertThat(selection.sample(1)).extracting(Track::id).hasSize(1).isSubsetOf(expected);
        });
    assertThat(find(Map.of("meta.isrc", "X17", "meta.label", "L0"))).isEmpty();
  }

  @Test
  void idsAndNamesThatADatabaseCannotHoldStopNothing() {
    List<String> ids = List.of("nul\0id", "long".repeat(2000), "it's");
    ids.forEach(id -> addDone(id, "a\0b_c", 1));
    assertThat(search("b_c")).containsExactlyInAnyOrderElementsOf(ids);
    assertThat(search("a_b")).isEmpty();
    assertThat(ids).allMatch(id -> new Tracks(database).find(id).isPresent());
  }

  @Test
  void aWholeReadingMissesNoTrackThatChangesMeanwhileAndTheNextHasOnlyChanges() {
    Stream.of("a", "b", "c", "d").forEach(id -> addDone(id, "", 1));
    add(new Events("queued", "", 1).accepted("a").all, false);
    ChangeFeed feed = new ChangeFeed(database);
    ChangeFeed.ChangePage first = feed.page(Optional.empty(), Optional.empty(), 2);
    add(new Events("a", "", 10).deleted().all, false);
    add(new Events("b", "", 10).started("b", "unfinished").all, false);
    add(new Events("d", "", 10).finished("b", "second").all, false);
    ChangeFeed.ChangePage rest = feed.page(Optional.empty(), Optional.of(first.next()), 9);
    assertThat(first.changes()).extracting(ExportedTrack::id).containsExactly("a", "b");
    assertThat(rest.changes()).extracting(ExportedTrack::id).containsExactly("c", "d");

    Optional<String> since = Optional.of(rest.cursor());
    ChangeFeed.ChangePage deleted = feed.page(since, Optional.empty(), 1);
    ChangeFeed.ChangePage rerun = feed.page(since, Optional.of(deleted.next()), 9);
    assertThat(deleted.changes())
        .singleElement()
        .matches(c -> c.id().equals("a") && c.deletedAt() != null);
    assertThat(rerun.changes()).extracting(c -> c.run().id()).containsExactly("second");
    assertThat(feed.page(Optional.of(rerun.cursor()), Optional.empty(), 9).changes()).isEmpty();
    assertThatThrownBy(() -> feed.page(Optional.of("00000000-1"), Optional.empty(), 9))
        .hasMessageContaining("another catalogue");
  }

  @Test
  void savedCopiesRebuildTracksLettersAndBackfillsAndAreSentOnlyOnce() {
    addDone("kept", "kept.wav", 1);
    add(new Events("gone", "secret.wav", 1).finished("a", "r").all, false);
    BackfillOrder order =
        BackfillOrder.newBuilder().setSince(Instant.EPOCH).setUntil(Instant.EPOCH).build();
    database.write(
        sql -> {
          Backfills.apply(
              sql,
              new Operation(
                  "b", OperationKind.BACKFILL_PAUSED, Instant.ofEpochSecond(2), null, null, 0.0));
          Backfills.apply(
              sql,
              new Operation("b", OperationKind.BACKFILL_STARTED, Instant.EPOCH, order, null, 0.0));
          for (String id : List.of("gone", "bad")) {
            TrackRequest retry =
                TrackRequest.newBuilder()
                    .setTrackId(id)
                    .setName(id.equals("gone") ? "secret.wav" : "")
                    .build();
            DeadLetter letter =
                DeadLetter.newBuilder()
                    .setTrackId(id)
                    .setRunId(id)
                    .setStage("ingest")
                    .setCause(retry.getName())
                    .setAt(Instant.ofEpochSecond(5))
                    .setRetry(retry)
                    .build();
            DeadLetterTable.add(
                sql, new ReadRecord<>(letter, new RecordPosition("t", 0, 0L), Instant.EPOCH));
          }
        });
    add(new Events("gone", "", 9).deleted().all, false);

    List<CatalogueEntry> copies = save();
    assertThat(copies).hasSize(5).asString().contains("kept.wav").doesNotContain("secret");
    assertThat(save()).isEmpty();

    database.close();
    database = connect();
    database.write(sql -> CatalogueMirror.restore(sql, copies));
    assertThat(search("")).containsExactly("kept");
    assertThat(new RunningCounts(database).openLetters()).isEqualTo(1);
    assertThat(
            new DeadLetterTable(database)
                .page(
                    new DeadLetterTable.Filter(false, Optional.of(Stage.INGEST), Optional.empty()),
                    Optional.empty(),
                    9)
                .deadLetters())
        .extracting(DeadLetterSummary::id)
        .containsExactly("bad");
    assertThat(new Backfills(database).find("b").orElseThrow().state())
        .isEqualTo(Backfill.Standing.PAUSED);
    assertThat(save()).isEmpty();
  }

  private List<CatalogueEntry> save() {
    List<CatalogueEntry> sent = new ArrayList<>();
    new CatalogueMirror(database)
        .save(
            records ->
                records.accept(
                    new Outbox() {
                      @Override
                      public <T extends SpecificRecord> void send(
                          Topic<T> topic, String key, T record) {
                        sent.add((CatalogueEntry) record);
                      }
                    }));
    return sent;
  }
}
