package dev.neume.api.catalogue;

import static dev.neume.avro.EventKind.DELETED;
import static dev.neume.avro.EventKind.DONE;
import static dev.neume.avro.EventKind.FAILED;
import static dev.neume.avro.EventKind.JOINED;
import static dev.neume.avro.EventKind.PROGRESS;
import static dev.neume.avro.EventKind.SKIPPED;
import static dev.neume.avro.EventKind.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.EventKind;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.StoredTrack;
import dev.neume.platform.wire.WireFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TrackHistoryTest {
  private static final String BACKFILL = "backfill:b";

  @Test
  void aTrackIsQueuedThenRunningThenDone() {
    Events events = new Events().accepted("a");
    assertThat(events.track().state()).isEqualTo(TrackState.QUEUED);
    assertThat(events.add(STARTED, "a", "r").add(PROGRESS, "", "r").track())
        .extracting(Track::state, Track::progress, Track::runId, Track::pending)
        .containsExactly(TrackState.RUNNING, 0.5, null, 1);
    assertThat(events.add(DONE, "a", "r").track())
        .extracting(Track::state, Track::progress, Track::runId, Track::pending)
        .containsExactly(TrackState.DONE, 1.0, "r", 0);
  }

  @Test
  void aJoinedRequestEndsWithItsRunWhereverItsEventFalls() {
    for (EventKind ending : List.of(DONE, FAILED)) {
      for (int position = 0; position < 3; position++) {
        List<EventKind> order = new ArrayList<>(List.of(STARTED, ending));
        order.add(position, JOINED);
        Events events = new Events().accepted("a").accepted("b");
        order.forEach(kind -> events.add(kind, kind == JOINED ? "b" : "a", "r"));
        assertThat(events.track())
            .as("%s", order)
            .extracting(Track::state, Track::pending, Track::seconds)
            .containsExactly(ending == DONE ? TrackState.DONE : TrackState.FAILED, 0, 10.0);
      }
    }
  }

  @Test
  void aRequestThatFailsBeforeItStartsFailsThoseThatJoinedIt() {
    Events events =
        new Events().accepted("a").accepted("b").add(JOINED, "b", "r").add(FAILED, "a", "r");
    assertThat(events.track())
        .extracting(Track::error, Track::pending)
        .containsExactly("broken", 0);
  }

  @Test
  void askingAgainForEarlierWorkBringsBackItsFiles() {
    Events events = new Events().finished("a", "first").finished("b", "second");
    assertThat(events.accepted("c").add(SKIPPED, "c", "first").track().runId()).isEqualTo("first");
  }

  @Test
  void aBackfillHidesNothingWhileItRunsOrOnceItFails() {
    Events events = new Events().finished("a", "old").started(BACKFILL, "new");
    assertThat(events.track())
        .extracting(Track::state, Track::runId, Track::pending)
        .containsExactly(TrackState.DONE, "old", 1);
    assertThat(events.add(FAILED, BACKFILL, "new").track())
        .extracting(Track::state, Track::runId, Track::error)
        .containsExactly(TrackState.DONE, "old", null);
  }

  @Test
  void aSlowBackfillDoesNotReplaceALaterCorrection() {
    Events events =
        new Events().finished("a", "old").started(BACKFILL, "slow").finished("b", "corrected");
    assertThat(events.add(DONE, BACKFILL, "slow").track().runId()).isEqualTo("corrected");
  }

  @Test
  void aFailedLiveRequestShowsAndKeepsTheEarlierFiles() {
    Events events = new Events().finished("a", "old").accepted("b").add(FAILED, "b", "new");
    assertThat(events.track())
        .extracting(Track::state, Track::runId)
        .containsExactly(TrackState.FAILED, "old");
  }

  @Test
  void requestsProducedStraightToKafkaNeedNoAcceptanceOrId() {
    Events events =
        new Events().add(STARTED, "", "one").add(STARTED, "", "two").add(DONE, "", "one");
    assertThat(events.track())
        .extracting(Track::state, Track::runId, Track::pending)
        .containsExactly(TrackState.RUNNING, "one", 1);
  }

  @Test
  void deletionForgetsRunsButNotWhatABackfillDid() {
    Events events = new Events().finished("a", "r").finished(BACKFILL, "s").add(DELETED, "", "");
    assertThat(events.trackHistory().track()).isEmpty();
    assertThat(events.trackHistory().totals())
        .containsEntry(BACKFILL + "/done", 1L)
        .doesNotContainKey(RunningCounts.tracks(TrackState.DONE));
    assertThat(events.accepted("b").track().runId()).isNull();
  }

  @Test
  void onlyALaterLiveSuccessSupersedesAFailedUpload() {
    Events events = new Events().finished("a", "old").started("b", "bad").add(FAILED, "b", "bad");
    DeadLetter letter =
        DeadLetter.newBuilder()
            .setTrackId("t")
            .setRunId("bad")
            .setStage("inference")
            .setCause("broken")
            .setAt(events.track().updatedAt())
            .build();
    assertThat(events.trackHistory().supersedes(letter)).isFalse();
    assertThat(events.finished(BACKFILL, "again").trackHistory().supersedes(letter)).isFalse();
    assertThat(events.finished("c", "mended").trackHistory().supersedes(letter)).isTrue();
  }

  @Test
  void deletionLeavesOnlyItselfAndCountsAndWhatComesLateChangesNothing() {
    Events events =
        new Events()
            .finished("a", "r")
            .found("C major", 90, "4/4")
            .started(BACKFILL, "s")
            .deleted();
    StoredTrack deleted = events.stored();
    assertThat(deleted.toString()).doesNotContain("take.wav", "C major");
    assertThat(deleted.getEvents()).hasSize(1);
    assertThat(events.trackHistory().totals())
        .containsEntry(BACKFILL + "/skipped", 1L)
        .containsEntry(RunningCounts.ENDED, 2L);

    events.add(PROGRESS, "", "s").add(DONE, BACKFILL, "s").last(2, late -> late.setGeneration(0));
    assertThat(TrackMerge.merge(deleted, TrackMerge.of("t", events.delivered(), List.of())))
        .isEqualTo(deleted);
    assertThat(
            events
                .started("b", "new")
                .add(PROGRESS, "", "new")
                .last(e -> e.setGeneration(0))
                .track()
                .progress())
        .isEqualTo(0.5);
  }

  @Test
  void aRequestThatIngestWithdrawsLeavesNoTrackAndNoName() {
    Events events = new Events().deleted().accepted("a");
    assertThat(events.track().state()).isEqualTo(TrackState.QUEUED);
    events.add(FAILED, "a", "r").last(e -> e.setWithdrawn(true)).last(e -> e.setName(""));
    assertThat(events.trackHistory().track()).isEmpty();
    assertThat(events.stored().toString()).doesNotContain("take.wav");
  }

  @Test
  void neitherATrialNorABackfillTakesThePlaceOfEdits() {
    Events events =
        new Events()
            .finished("a", "heard")
            .finished(BACKFILL, "tried")
            .last(3, e -> e.setTrial(true));
    assertThat(events.track().runId()).isEqualTo("heard");

    Map<String, String> edits = Map.of(TrackRun.EDITS, "some");
    events.finished("b", "edited").last(3, e -> e.setOptions(edits)).finished("backfill:c", "anew");
    assertThat(events.track())
        .extracting(Track::runId, Track::requestId)
        .containsExactly("edited", "b");
    assertThat(events.trackHistory().spareRuns())
        .extracting(TrackRun::id)
        .containsExactly("heard", "tried", "anew");
    assertThat(
            events
                .finished("backfill:d", "rescored")
                .last(3, e -> e.setOptions(edits))
                .track()
                .runId())
        .isEqualTo("rescored");
    assertThat(events.finished("c", "undone").track().runId()).isEqualTo("undone");
  }

  @Test
  void aCopyThatWouldOverfillARecordLosesItsOldestRunsAndNotTheServedOne() {
    Events events = new Events();
    for (int i = 0; i < 20; i++) {
      events
          .finished("a" + i, "r" + i)
          .last(3, e -> e.setOptions(Map.of(TrackRun.EDITS, "x".repeat(32_000))));
    }
    StoredTrack copy = CatalogueMirror.fitted(events.stored());
    assertThat(WireFormat.size(copy)).isLessThan(WireFormat.MAX_RECORD_BYTES);
    assertThat(new TrackHistory(copy).track().orElseThrow())
        .extracting(Track::runId, Track::pending)
        .containsExactly("r19", 0);
    assertThat(TrackMerge.merge(events.stored(), copy)).isEqualTo(events.stored());
  }

  @Property(seed = "5", tries = 200)
  void aSavedCopyAndWhatIsLeftOfTheTopicAddUpToTheSameInEitherOrder(@ForAll long seed) {
    Random random = new Random(seed);
    Events events = new Events();
    for (int i = 0; i < 6; i++) {
      switch (random.nextInt(4)) {
        case 0 -> events.deleted();
        case 1 -> events.started("a" + i, "r" + i).add(PROGRESS, "", "r" + i);
        default -> events.finished("a" + i, "r" + i).found("C major", 90 + i, "4/4");
      }
    }
    List<StoredEvent> all = events.delivered();
    int saved = random.nextInt(all.size() + 1);
    StoredTrack none = TrackMerge.of("t", List.of(), List.of());
    StoredTrack copy = TrackMerge.merge(none, TrackMerge.of("t", all.subList(0, saved), List.of()));
    StoredTrack rest =
        TrackMerge.of("t", all.subList(random.nextInt(saved + 1), all.size()), List.of());
    for (StoredTrack rebuilt :
        List.of(
            TrackMerge.merge(copy, rest), TrackMerge.merge(TrackMerge.merge(none, rest), copy))) {
      assertThat(new TrackHistory(rebuilt).track()).isEqualTo(events.trackHistory().track());
      assertThat(rebuilt.getResults()).isEqualTo(events.stored().getResults());
    }
  }

  /** Other producers may write anything, and the catalogue must never stop on it. */
  @Property(seed = "4", tries = 300)
  void anyEventsAddUpToAConsistentTrack(@ForAll long seed) {
    Random random = new Random(seed);
    Events events = new Events();
    for (int i = 0; i < 12; i++) {
      events.add(
          EventKind.values()[random.nextInt(EventKind.values().length)],
          List.of("", "a", BACKFILL).get(random.nextInt(3)),
          List.of("", "r", "s").get(random.nextInt(3)));
      events
          .trackHistory()
          .track()
          .ifPresent(
              track -> {
                assertThat(track.error() != null).isEqualTo(track.state() == TrackState.FAILED);
                assertThat(track.runId() != null || track.state() != TrackState.DONE).isTrue();
                assertThat(track.pending() > 0 || track.state().ended()).isTrue();
              });
    }
  }
}
