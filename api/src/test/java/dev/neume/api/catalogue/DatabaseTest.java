package dev.neume.api.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.avro.BackfillOrder;
import dev.neume.avro.BackfillProgress;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackEvent;
import dev.neume.platform.OutageException;
import dev.neume.platform.SetupException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseTest {
  @TempDir Path folder;
  private Database database;

  @BeforeEach
  void open() {
    folder = folder.resolve("what? 100% #ü");
    database = new Database(folder, "one", sql -> true);
  }

  @AfterEach
  void close() {
    database.close();
  }

  private void add(List<TrackEvent> events, boolean early) {
    database.write(sql -> Journal.add(sql, events, early));
  }

  private void addDone(String id, String name, long second) {
    add(new Events(id, name, second).finished("a", "run-" + id).all, false);
  }

  private List<String> search(String words, State... state) {
    return new Tracks(database)
        .page(words, Stream.of(state).findFirst(), Optional.empty(), 50).tracks().stream()
            .map(Track::id)
            .toList();
  }

  @Test
  void pagesHoldEveryTrackOnceNewestFirstEvenWhenTimesAndHashesTie() {
    List<String> ids = List.of("AaAa", "BBBB", "AaBB", "BBAa", "x", "y", "z");
    ids.forEach(id -> addDone(id, "take.wav", id.length() == 4 ? 100 : 200));
    for (String words : List.of("", "take")) {
      List<Track> seen = new ArrayList<>();
      Optional<String> after = Optional.empty();
      do {
        TrackPage page = new Tracks(database).page(words, Optional.empty(), after, 2);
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
    assertThat(search("dvořák", State.DONE)).containsExactly("1");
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
    add(new Events("t", "", 20).add(EventKind.DELETED, "", "").all, false);
    assertThat(search("after")).isEmpty();
    assertThat(new Totals(database).tracksIn(State.DONE)).isZero();
    assertThat(new Tracks(database).history("t")).hasSize(7);
  }

  @Test
  void anEventThatThisProcessWroteCountsAtOnceAndOnlyOnce() {
    List<TrackEvent> events = new Events().finished("a", "r").accepted("b").all;
    Tracks tracks = new Tracks(database);
    add(events.subList(3, 4), true);
    add(events.subList(0, 3), false);
    assertThat(tracks.find("t").orElseThrow())
        .extracting(Track::state, Track::requestId)
        .containsExactly(State.QUEUED, "b");
    add(events.subList(3, 4), false);
    add(events.subList(3, 4), true);
    assertThat(tracks.history("t"))
        .extracting(HistoryEntry::requestId)
        .containsExactly("a", "a", "a", "b");
    assertThat(new Totals(database).pending()).isEqualTo(1);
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
    Backfills backfills = new Backfills(database);
    assertThat(backfills.chosen(order, Backfills.beginning(), 2))
        .extracting(Track::id)
        .containsExactly("a", "b");
    BackfillProgress halfway = new BackfillProgress(2L, Instant.ofEpochSecond(11), "b", false);
    assertThat(backfills.chosen(order, halfway, 9)).extracting(Track::id).containsExactly("c");
    assertThat(backfills.groups(order))
        .singleElement()
        .extracting(Backfills.Group::tracks)
        .isEqualTo(3L);
    order.setTrackIds(List.of("late", "c", "nobody"));
    assertThat(backfills.chosen(order, Backfills.beginning(), 9))
        .extracting(Track::id)
        .containsExactly("c");
  }

  @Test
  void aFailedWriteLeavesNothing() {
    assertThatThrownBy(
            () ->
                database.write(
                    sql -> {
                      Journal.add(sql, new Events().accepted("a").all, false);
                      sql.update("insert into stamp values (null)");
                    }))
        .isInstanceOf(OutageException.class);
    addDone("other", "", 1);
    assertThat(search("")).containsExactly("other");
  }

  @Test
  void aFileIsKeptOnlyIfItsStampMatchesAndItIsTrustedAndWhole() throws IOException {
    assertThat(survives("one", true)).isTrue();
    assertThat(survives("one", false)).isFalse();
    assertThat(survives("two", true)).isFalse();
    database.close();
    Files.writeString(folder.resolve("catalogue.db"), "not a database".repeat(100));
    database = new Database(folder, "two", sql -> true);
    assertThat(survives("two", true)).isTrue();
  }

  private boolean survives(String stamp, boolean trusted) {
    addDone("t", "", 1);
    database.close();
    database = new Database(folder, stamp, sql -> trusted);
    return !search("").isEmpty();
  }

  @Test
  void twoInstancesCannotShareAFolder() {
    assertThatThrownBy(() -> new Database(folder, "one", sql -> true))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("--data-dir");
  }
}
