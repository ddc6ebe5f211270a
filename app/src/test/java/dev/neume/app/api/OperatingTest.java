package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.TrackRequest;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.kafka.Submitter;
import dev.neume.topics.Lane;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperatingTest {
  private final Client api = Client.shared();
  @TempDir Path folder;

  @Test
  void aManifestSubmittedTwiceIsUploadedAndRunOnceAndItsBadRowsFailAlone() throws Exception {
    PluckedTune.of(11, 1).writeTo(folder.resolve("one.wav"));
    PluckedTune.of(12, 1).writeTo(folder.resolve("disc/two.wav"));
    Files.writeString(folder.resolve("three.wav"), "no audio");
    Path manifest =
        Files.writeString(
            folder.resolve("list.csv"),
            "id;path;instrument\nop/1;one.wav;\nop/2;disc/two.wav;bass\nop/3;three.wav;\nop/4;gone.wav;\n");

    Cli first = api.run("submit", manifest, "--wait", "--instrument=piano");
    assertThat(first.status()).isEqualTo(1);
    assertThat(first.out()).contains("op/1\tdone", "op/2\tdone", "op/3\tfailed");
    assertThat(first.err())
        .contains(
            "line 4: ", "gone.wav: no such file", "2 tracks done, 2 failed; 3 files uploaded");
    assertThat(api.run("submit", manifest, "--wait", "--instrument=piano").err())
        .contains("0 files uploaded");

    assertThat(api.history("/v1/tracks/op%2F1"))
        .containsExactly("accepted", "started", "done", "accepted", "skipped");
    assertThat(api.run("status", "op/1").ok().out())
        .contains("State:  done", "instrument=piano", "skipped");
    assertThat(api.lines("status", "op/2").get(0).at("/options/instrument").asText())
        .isEqualTo("bass");
    assertThat(api.lines("status", "--search=op/", "--state=failed"))
        .extracting(t -> t.get("id").asText())
        .containsExactly("op/3");
    assertThat(api.lines("submit", folder.resolve("disc"), "--lane=backfill", "--wait"))
        .extracting(outcome -> outcome.get("state").asText())
        .containsExactly("done");
  }

  @Test
  void statusShowsEveryStageAndItsWorkers() throws Exception {
    assertThat(api.run("status").ok().out())
        .contains("TIME LEFT", "ingest", "feature", "inference", "score");
    assertThat(api.lines("status").get(0).findValues("workers"))
        .hasSize(4)
        .allMatch(count -> count.asInt() > 0);
    Eventually.until(
        "there is a history", () -> !api.get("/v1/status?minutes=5").get("history").isEmpty());
  }

  @Test
  void aBackfillSkipsWhatIsUpToDateAndLeavesEarlierResults() throws Exception {
    String track = api.upload("id=refilled", PluckedTune.of(13, 2).wav());
    String first = api.done(track);
    Eventually.until(
        "its models are known", () -> api.get(track + "/runs").findValue("noteCount").isNumber());

    assertThat(api.lines("backfill", "--id=refilled", "--dry-run").get(0).toString())
        .contains("\"tracks\":1", "\"upToDate\":1");
    assertThat(
            api.lines("backfill", "--id=refilled", "--dry-run", "--onset-detector=superflux")
                .get(0)
                .toString())
        .contains("\"upToDate\":0");
    assertThat(api.history(track)).hasSize(3);

    assertThat(api.lines("backfill", "--id=refilled", "--wait").get(0).get("skipped").asInt())
        .isEqualTo(1);
    assertThat(
            api.lines(
                    "backfill",
                    "--id=refilled",
                    "--from=features",
                    "--onset-detector=superflux",
                    "--wait")
                .get(0)
                .get("done")
                .asInt())
        .isEqualTo(1);
    assertThat(api.call("GET", track + "/files/json").text()).contains("superflux");
    assertThat(api.call("GET", track + "/files/json?run=" + first).text())
        .contains("neural")
        .doesNotContain("superflux");
    assertThat(api.run("backfill", "--id=refilled", "--id=nobody").err()).contains("'nobody'");
    assertThat(api.run("backfill", "--from=tokens").status()).isEqualTo(2);
  }

  @Test
  void aCancelledBackfillSubmitsNoMore() throws Exception {
    for (String id : List.of("slow-1", "slow-2")) {
      api.done(api.upload("id=" + id, PluckedTune.of(14, 1).wav()));
    }
    String id =
        api.lines("backfill", "--id=slow-1", "--id=slow-2", "--rate=0.01")
            .get(0)
            .get("id")
            .asText();
    Eventually.until(
        "one is submitted", () -> api.get("/v1/backfills/" + id).get("submitted").asInt() == 1);
    long pending = api.get("/v1/status").get("pending").asLong();
    assertThat(api.lines("backfill", "--cancel", id).get(0).toString())
        .contains("\"state\":\"cancelled\"", "\"total\":2", "\"submitted\":1");
    assertThat(api.get("/v1/status").get("pending").asLong()).isLessThan(pending);
    assertThat(api.run("backfill", "--list").ok().out()).containsPattern(id + " +cancelled");
  }

  @Test
  void aRetriedDeadLetterRunsAndLeavesTheList() throws Exception {
    Platform platform = RunningServer.shared().platform();
    try (Submitter submitter = new Submitter(platform)) {
      submitter.submit(
          Lane.BACKFILL,
          List.of(
              TrackRequest.newBuilder().setTrackId("early").setAudio("drop/early.wav").build()));
    }
    assertThat(api.ended("/v1/tracks/early").get("error").asText()).contains("drop/early.wav");
    Eventually.until(
        "its letter is listed", () -> api.lines("dead-letters", "--track=early").size() == 1);

    platform.blobs().put("drop/early.wav", PluckedTune.of(15, 1).wav());
    String letter = api.lines("dead-letters", "retry", "--track=early").get(0).get("id").asText();
    assertThat(api.lines("dead-letters", "--track=early")).isEmpty();
    api.done("/v1/tracks/early");
    assertThat(api.get("/v1/tracks/early/history").findValuesAsText("lane"))
        .containsOnly("backfill");
    assertThat(api.run("dead-letters", "--all", "--track=early").ok().out())
        .containsPattern(letter + " +retried");
    assertThat(api.run("dead-letters", "retry", letter).err()).contains("has been retried");
  }

  @Test
  void anUnreadableRecordCanOnlyBeDismissed() throws Exception {
    byte[] junk = "junk for the API's test".getBytes(UTF_8);
    try (var producer = RunningServer.shared().platform().cluster().producer(Map.of())) {
      producer.send(new ProducerRecord<>(Lane.LIVE.tracks().name(), "junk", junk)).get();
    }
    Callable<List<String>> listed =
        () ->
            api.lines("dead-letters", "--stage=ingest").stream()
                .filter(letter -> letter.get("payload").asText().contains(Digests.of(junk)))
                .map(letter -> letter.get("id").asText())
                .toList();
    Eventually.until("its letter is listed", () -> !listed.call().isEmpty());
    String letter = listed.call().get(0);
    assertThat(api.run("dead-letters", "retry", letter).err()).contains("no track to retry");
    api.run("dead-letters", "dismiss", letter).ok();
    assertThat(listed.call()).isEmpty();
  }
}
