package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.Deletion;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackRequest;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.FolderRemoval;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.kafka.TransactionalSender;
import dev.neume.topics.Lane;
import dev.neume.topics.Topics;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server of its own, whose topics keep their records for seconds. */
class TakedownTest {
  /** In names, metadata and the bytes of the audio. In lower case, as the catalogue keeps words. */
  private static final String SECRET = "zq7secret";

  @TempDir static Path folder;
  private static RunningServer served;
  private static Client api;

  @BeforeAll
  static void start() throws IOException {
    served = new RunningServer(folder, "--threads=1", "--keep-records=5s", "--keep-runs=1");
    api = new Client(served.url(), "");
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  @Test
  void aTrackInAnyStateLeavesNoTraceAndTheRestSurvivesTrimmingAndARebuild() throws Exception {
    Platform platform = served.platform();
    String kept = api.upload("id=kept&name=kept.mid&meta.isrc=K1", TestMidiFile.of(1));
    String firstRun = api.done(kept);
    assertThat(platform.blobs().list("tracks/", "", 99)).hasSizeLessThanOrEqualTo(5);
    api.call("POST", kept + "/runs?tempo=90").json(202);
    api.done(kept);

    String secretly = "&name=" + SECRET + ".wav&meta.isrc=" + SECRET;
    api.done(api.upload("id=done" + secretly, PluckedTune.of(1, 1).wav()));
    api.ended(api.upload("id=failed" + secretly, SECRET.getBytes(UTF_8)));
    for (String id : List.of("theirs", "removed")) {
      platform.blobs().put("in/" + id + ".mid", TestMidiFile.of(2));
      api.call("POST", "/v1/tracks?audio=in/" + id + ".mid&id=" + id + secretly).json(202);
      api.done("/v1/tracks/" + id);
    }
    assertThat(filesWith(SECRET))
        .anyMatch(file -> file.startsWith("kafka"))
        .anyMatch(file -> file.startsWith("catalogue"))
        .anyMatch(file -> file.startsWith("blobs"));

    String running = api.upload("id=running" + secretly, PluckedTune.of(2, 20).wav());
    Eventually.until("it starts", () -> !api.get(running).get("state").asText().equals("queued"));
    assertThat(api.call("DELETE", running).status()).isEqualTo(204);
    deleteWhileItWaitsInKafka(platform);
    assertThat(api.run("delete", "done", "failed", "theirs", "--block").ok().err())
        .contains("in/theirs.mid is still in the store");
    assertThat(api.call("DELETE", "/v1/tracks/removed?original=true").status()).isEqualTo(204);
    assertThat(platform.blobs().list("in/", "", 9)).containsExactly("in/theirs.mid");

    api.post("/v1/tracks?id=done", TestMidiFile.of(3)).refuses(409, "blocked");
    api.call("POST", "/v1/tracks?id=done&audio=in/theirs.mid").refuses(409, "blocked");
    try (Submitter submitter = new Submitter(platform)) {
      submitter.submit(Lane.LIVE, List.of(inline("done")));
    }

    Eventually.until(
        "the old run is pruned", () -> api.get(kept + "/runs").get("runs").size() == 1);
    assertThat(platform.files("kept").run(firstRun).finished()).isFalse();
    Eventually.none("files have a name", () -> filesWith(SECRET));
    Eventually.none("files have tokens", () -> filesWith("shift:"));
    assertThat(platform.blobs().list("tracks/", "", 99))
        .hasSize(5)
        .allMatch(key -> key.contains(Digests.id("kept")));
    assertThat(Records.all(platform, Topics.EVENTS))
        .noneMatch(e -> e.getRunId().equals(firstRun) && e.getKind() == EventKind.DONE);
    assertThat(Records.all(platform, Topics.DELETIONS))
        .extracting(Deletion::getTrackId)
        .containsOnly("running", "waiting", "done", "failed", "theirs", "removed");

    JsonNode before = api.get("/v1/tracks");
    assertThat(before.get("tracks")).hasSize(1);
    served.close();
    FolderRemoval.delete(folder.resolve("catalogue"));
    start();
    assertThat(api.get("/v1/tracks")).isEqualTo(before);
    assertThat(api.history("/v1/tracks/done")).containsExactly("deleted");
    api.call("POST", kept + "/runs?tempo=").json(202);
    assertThat(api.done(kept)).isNotEqualTo(firstRun);
    assertThat(api.call("GET", kept + "/files/mid").status()).isEqualTo(200);

    api.run("delete", "--unblock", "done").ok();
    api.done(api.upload("id=done", TestMidiFile.of(3)));
  }

  /** An open transaction before it in its partition keeps ingest from reading the request. */
  private static void deleteWhileItWaitsInKafka(Platform platform) throws Exception {
    String topic = Lane.LIVE.tracks().name();
    try (TransactionalSender stuck =
            new TransactionalSender(platform, "stuck", Duration.ofMinutes(4));
        Submitter direct = new Submitter(platform)) {
      var producer = stuck.connect();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(topic, "waiting", new byte[0])).get();
      direct.commit(outbox -> outbox.send(Lane.LIVE.tracks(), "waiting", inline("waiting")));
      assertThat(api.call("DELETE", "/v1/tracks/waiting").status()).isEqualTo(204);
      producer.abortTransaction();
    }
  }

  private static TrackRequest inline(String id) {
    return TrackRequest.newBuilder()
        .setTrackId(id)
        .setName(SECRET)
        .setRequestId("inline")
        .setContent(UTF_8.encode(SECRET))
        .build();
  }

  /** Of the broker, the blob store and the catalogue. */
  private static List<Path> filesWith(String text) throws InterruptedException {
    Thread.sleep(500);
    List<Path> found = new ArrayList<>();
    Deque<File> left = new ArrayDeque<>(List.of(folder.toFile()));
    while (!left.isEmpty()) {
      File file = left.pop();
      Stream.ofNullable(file.listFiles()).flatMap(Stream::of).forEach(left::push);
      try {
        // Indexes hold only numbers, closing the lock's file would release it, and the registry's
        // schemas describe tokens.
        if (file.isFile()
            && !file.getParent().contains("neume.schemas")
            && !file.getName().matches(".*(index|lock|-shm)")
            && new String(Files.readAllBytes(file.toPath()), ISO_8859_1).contains(text)) {
          found.add(folder.relativize(file.toPath()));
        }
      } catch (IOException deletedMeanwhile) {
        // Then it holds nothing.
      }
    }
    return found;
  }
}
