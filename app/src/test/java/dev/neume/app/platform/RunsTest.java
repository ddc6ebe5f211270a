package dev.neume.app.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.DeadLetter;
import dev.neume.avro.EventKind;
import dev.neume.avro.Replay;
import dev.neume.avro.ReplayStage;
import dev.neume.avro.Run;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.music.Format;
import dev.neume.music.Span;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.kafka.Submitter;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

/** What the services do with requests, seen from the topics. */
class RunsTest {
  private final Platform platform = RunningServer.shared().platform();
  private final String trackId = "cat/№ " + UUID.randomUUID();

  private TrackRequest request(Consumer<TrackRequest.Builder> change) throws IOException {
    String audio = "incoming/two chunks.wav";
    platform.blobs().put(audio, PluckedTune.of(5, 36).wav());
    TrackRequest.Builder request =
        TrackRequest.newBuilder()
            .setTrackId(trackId)
            .setName("take.wav")
            .setRequestId(UUID.randomUUID().toString())
            .setAudio(audio);
    change.accept(request);
    return request.build();
  }

  private void submit(Lane lane, TrackRequest... requests) {
    try (Submitter submitter = new Submitter(platform)) {
      submitter.submit(lane, List.of(requests));
    }
  }

  private TrackEvent answer(Lane lane, Consumer<TrackRequest.Builder> change) throws IOException {
    TrackRequest request = request(change);
    submit(lane, request);
    return Records.answer(platform, request);
  }

  private byte[] result(TrackEvent done, Format format) {
    assertThat(done.getKind()).as(done.getDetail()).isEqualTo(EventKind.DONE);
    return platform.files(trackId).result(done.getRunId(), format).orElseThrow();
  }

  private long audioChunks(TrackEvent event) {
    return Stream.of(Lane.values())
        .flatMap(lane -> Records.all(platform, lane.audio()).stream())
        .filter(chunk -> chunk.getRun().getRunId().equals(event.getRunId()))
        .count();
  }

  @Test
  void workIsDoneOnceUnlessForced() throws IOException {
    TrackRequest first = request(r -> {});
    TrackRequest twin = request(r -> {});
    submit(Lane.LIVE, first, twin);
    TrackEvent done = Records.answer(platform, first);
    TrackEvent joined = Records.answer(platform, twin);
    TrackEvent skipped = answer(Lane.BACKFILL, r -> {});
    TrackEvent forced = answer(Lane.LIVE, r -> r.setForce(true));

    assertThat(joined.getKind()).isIn(EventKind.JOINED, EventKind.SKIPPED);
    assertThat(skipped.getKind()).isEqualTo(EventKind.SKIPPED);
    assertThat(List.of(joined.getRunId(), skipped.getRunId())).containsOnly(done.getRunId());
    assertThat(forced.getRunId()).isNotEqualTo(done.getRunId());
    assertThat(result(forced, Format.JSON)).isEqualTo(result(done, Format.JSON));
    assertThat(
            Records.all(platform, Topics.TOKENS).stream()
                .filter(t -> t.getRunId().equals(done.getRunId())))
        .extracting(t -> new Span(t.getStartSample(), t.getEndSample()))
        .containsExactlyInAnyOrder(new Span(0, 432_000), new Span(432_000, 576_000));
  }

  @Test
  void replaysSkipEarlierStagesAndGiveWhatAFreshRunWould() throws IOException {
    String source = answer(Lane.LIVE, r -> {}).getRunId();
    Map<ReplayStage, Map<String, String>> changes =
        Map.of(
            ReplayStage.TOKENS,
            Map.of("tempo", "60"),
            ReplayStage.FEATURES,
            Map.of("instrument", "guitar"));
    for (var change : changes.entrySet()) {
      TrackEvent replayed =
          answer(
              Lane.BACKFILL,
              r -> r.setOptions(change.getValue()).setReplay(new Replay(change.getKey(), source)));
      TrackEvent fresh = answer(Lane.LIVE, r -> r.setOptions(change.getValue()).setForce(true));
      assertThat(result(replayed, Format.JSON)).isEqualTo(result(fresh, Format.JSON));
      assertThat(audioChunks(replayed)).isZero();
      assertThat(audioChunks(fresh)).isEqualTo(2);
    }
  }

  @Test
  void aReplayStartsFromAudioWhenTheFeaturesDoNotSuitItsModels() throws IOException {
    Replay replay = new Replay(ReplayStage.FEATURES, answer(Lane.LIVE, r -> {}).getRunId());
    TrackEvent done =
        answer(
            Lane.BACKFILL,
            r -> r.setOptions(Map.of("onset-detector", "superflux")).setReplay(replay));
    assertThat(result(done, Format.ONSETS)).isNotEmpty();
    assertThat(audioChunks(done)).isEqualTo(2);
  }

  @Test
  void aBadRequestFailsAloneWithACauseAndCanBeRetried() throws IOException {
    TrackEvent failed = answer(Lane.LIVE, r -> r.setAudio("incoming/" + trackId));
    assertThat(failed.getKind()).isEqualTo(EventKind.FAILED);
    assertThat(failed.getDetail()).isEqualTo("the blob store has no incoming/" + trackId);

    platform.blobs().put("incoming/" + trackId, PluckedTune.of(6, 2).wav());
    DeadLetter letter =
        Records.await(platform, Topics.DEAD_LETTERS, l -> l.getTrackId().equals(trackId));
    TrackRequest retry = TrackRequest.newBuilder(letter.getRetry()).setRequestId(trackId).build();
    submit(Lane.LIVE, retry);
    assertThat(Records.answer(platform, retry).getKind()).isEqualTo(EventKind.DONE);
  }

  @Test
  void everyStageSetsAnUnreadableRecordAsideAndCarriesOn() throws Exception {
    try (Producer<String, byte[]> producer = platform.cluster().producer(Map.of())) {
      for (Stage stage : Stage.values()) {
        String topic = stage.inputs().get(0).name();
        byte[] junk = (trackId + topic).getBytes(UTF_8);
        producer.send(new ProducerRecord<>(topic, trackId, junk)).get();
        DeadLetter letter =
            Records.await(
                platform,
                Topics.DEAD_LETTERS,
                l -> l.getPayload() != null && l.getPayload().endsWith(Digests.of(junk)));
        assertThat(letter.getStage()).isEqualTo(stage.label());
        assertThat(platform.blobs().get(letter.getPayload())).hasValue(junk);
      }
    }
    assertThat(answer(Lane.LIVE, r -> {}).getKind()).isEqualTo(EventKind.DONE);
  }

  @Test
  void aRunWhoseChunksAreLostFailsWithAReason() throws IOException {
    String source = answer(Lane.LIVE, r -> {}).getRunId();
    Run run = platform.files(trackId).heard(source).orElseThrow().getRun();
    run.setRunId("lost" + source);
    try (Submitter submitter = new Submitter(platform)) {
      submitter.commit(outbox -> outbox.send(Topics.RUNS, trackId, run));
    }
    TrackEvent event =
        Records.await(platform, Topics.EVENTS, e -> e.getRunId().equals(run.getRunId()));
    assertThat(event.getKind()).isEqualTo(EventKind.FAILED);
    assertThat(event.getDetail()).startsWith("2 of its 2 chunks never arrived");
  }
}
