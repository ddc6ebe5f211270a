package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.api.Api;
import dev.neume.api.ApiSettings;
import dev.neume.api.http.AccessTokens;
import dev.neume.api.http.UploadLimits;
import dev.neume.api.upkeep.RetentionPolicy;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.TrackRequest;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.blob.FolderRemoval;
import dev.neume.platform.engraving.LilyPondProgram;
import dev.neume.platform.kafka.TransactionalSender;
import dev.neume.platform.metrics.WebServer;
import dev.neume.topics.Lane;
import dev.neume.topics.Topics;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server of its own, with a token and tight limits, beside which other instances come and go. */
class RestartTest {
  private static final String TOKEN = "let-me-in";
  private static final int TRACKS = 10;
  private static final int MAX_BYTES = 100_000;

  @TempDir static Path folder;
  private static RunningServer served;

  @BeforeAll
  static void start() throws IOException {
    served =
        new RunningServer(
            folder.resolve("data"),
            "--token=" + TOKEN,
            "--threads=1",
            "--max-uploads=1",
            "--max-upload-bytes=" + MAX_BYTES,
            "--lilypond=no-lilypond");
  }

  @AfterAll
  static void stop() {
    served.close();
  }

  private static Client api() {
    return new Client(served.url(), TOKEN);
  }

  private static Api another(String name) {
    return Api.start(
        served.platform(),
        new ApiSettings(
            AccessTokens.NONE,
            folder.resolve(name),
            Optional.empty(),
            RetentionPolicy.DEFAULT,
            List.of(),
            new ModelCatalog(List.of()),
            UploadLimits.DEFAULTS,
            new LilyPondProgram("no-lilypond", Duration.ofSeconds(1)),
            1));
  }

  @Test
  void aForcedBackfillSubmitsEachTrackOnceThroughRivalsFencingAndARestart() throws Exception {
    Instant since = Instant.now();
    List<String> ids = IntStream.range(0, TRACKS).mapToObj(i -> "track-" + i).toList();
    for (String id : ids) {
      api().upload("id=" + id, PluckedTune.of(21, 1).wav());
    }
    String backfill;
    try (Api rival = another("rival");
        WebServer web = new WebServer("127.0.0.1", 0, WebServer.newMeters(), rival::routes);
        TransactionalSender dying =
            new TransactionalSender(served.platform(), "neume-backfill", Duration.ofSeconds(20))) {
      Client other = new Client(URI.create("http://127.0.0.1:" + web.port()), "");
      backfill =
          "/v1/backfills/"
              + other
                  .lines("backfill", "--since=" + since, "--from=tokens", "--force", "--rate=90")
                  .get(0)
                  .get("id")
                  .asText();
      awaitSubmitted(backfill, 2);
      // A driver that takes over, sends a request and dies before its commit.
      var producer = dying.connect();
      producer.beginTransaction();
      TrackRequest uncommitted = TrackRequest.newBuilder().setTrackId(ids.get(TRACKS - 1)).build();
      producer
          .send(
              new ProducerRecord<>(
                  Lane.BACKFILL.tracks().name(),
                  uncommitted.getTrackId(),
                  served.platform().wire().encode(Lane.BACKFILL.tracks(), uncommitted)))
          .get();
      awaitSubmitted(backfill, 5);
    }

    served.close();
    FolderRemoval.delete(folder.resolve("data/catalogue"));
    start();

    Eventually.until("it is done", () -> api().get(backfill).get("state").asText().equals("done"));
    assertThat(api().get(backfill).get("done").asInt()).isEqualTo(TRACKS);
    assertThat(Records.all(served.platform(), Lane.BACKFILL.tracks()))
        .extracting(TrackRequest::getTrackId)
        .containsExactlyInAnyOrderElementsOf(ids);
    try (Api resumed = another("rival");
        WebServer web = new WebServer("127.0.0.1", 0, WebServer.newMeters(), resumed::routes)) {
      Client other = new Client(URI.create("http://127.0.0.1:" + web.port()), "");
      Eventually.until(
          "both agree",
          () -> other.get("/v1/tracks?limit=7").equals(api().get("/v1/tracks?limit=7")));
      assertThat(other.history("/v1/tracks/track-0"))
          .containsExactly("accepted", "started", "done", "accepted", "started", "done");
    }
  }

  private static void awaitSubmitted(String backfill, int count) {
    Eventually.until(
        count + " are submitted", () -> api().get(backfill).get("submitted").asInt() >= count);
  }

  @Test
  void aTrackIsFoundAtOnceWhileAnOpenTransactionHoldsReadersBack() throws Exception {
    try (TransactionalSender stuck =
        new TransactionalSender(served.platform(), "stuck", Duration.ofMinutes(1))) {
      var producer = stuck.connect();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>(Topics.EVENTS.name(), "held", new byte[0])).get();
      assertThat(
              api().get(api().upload("id=held", PluckedTune.of(22, 1).wav())).get("state").asText())
          .isEqualTo("queued");
      producer.abortTransaction();
    }
    api().done("/v1/tracks/held");
    assertThat(api().history("/v1/tracks/held")).containsExactly("accepted", "started", "done");
    api().call("GET", "/v1/tracks/held/files/pdf").refuses(501, "LilyPond");
  }

  @Test
  void theTokenGuardsTheRegistryAndTheMetricsToo() throws Exception {
    Client stranger = new Client(served.url(), "");
    for (String path :
        List.of("/v1/tracks", "/v1/openapi.yaml", "/registry/subjects", "/metrics")) {
      stranger.call("GET", path).refuses(401, "token");
      assertThat(api().call("GET", path).status()).isEqualTo(200);
    }
    assertThat(stranger.call("GET", "/health/ready").status()).isEqualTo(200);
    assertThat(stranger.run("status").err()).contains("give --token");
  }

  @Test
  void uploadsAreBoundedInSizeAndNumberAndLeaveNoFileBehind() throws Exception {
    byte[] large = new byte[MAX_BYTES + 1];
    assertThat(firstLine("Content-Length: " + large.length)).contains("413");
    api()
        .call(
            "POST",
            "/v1/tracks",
            BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)))
        .refuses(413, "--max-upload-bytes");

    Path incoming = folder.resolve("data/catalogue/incoming");
    try (Socket slow = begin("Content-Length: 1000")) {
      slow.getOutputStream().write(new byte[10]);
      Eventually.until("the upload is under way", () -> incoming.toFile().list().length == 1);
      Client.Answer busy = api().call("POST", "/v1/tracks");
      busy.refuses(429, "too many uploads");
      assertThat(busy.header("Retry-After")).matches("[0-9]+");
    }
    Eventually.until("the broken upload is gone", () -> incoming.toFile().list().length == 0);
    api().call("GET", "/v1/tracks/unfinished").refuses(404, "no track");
  }

  @Test
  void aStoreThatIsAwayIsA503AndNeverAMissingFile() throws Exception {
    String track = api().upload("id=stored", PluckedTune.of(23, 1).wav());
    api().done(track);
    Path blobs = folder.resolve("data/blobs");
    Path away = Files.move(blobs, folder.resolve("away"));
    try {
      api().call("GET", track + "/files/mid").refuses(503, "blob store");
      api().post("/v1/tracks", new byte[1]).refuses(503, "blob store");
    } finally {
      Files.move(away, blobs);
    }
  }

  private static Socket begin(String header) throws IOException {
    Socket socket = new Socket(served.url().getHost(), served.url().getPort());
    String head =
        "POST /v1/tracks?id=unfinished HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
            + TOKEN
            + "\r\n"
            + header
            + "\r\n\r\n";
    socket.getOutputStream().write(head.getBytes(UTF_8));
    return socket;
  }

  private static String firstLine(String header) throws IOException {
    try (Socket socket = begin(header + "\r\nExpect: 100-continue")) {
      return new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), UTF_8);
    }
  }
}
