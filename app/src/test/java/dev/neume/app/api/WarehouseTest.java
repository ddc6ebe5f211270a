package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.neume.api.Api;
import dev.neume.api.ApiSettings;
import dev.neume.api.database.PostgresServer;
import dev.neume.api.http.AccessTokens;
import dev.neume.api.http.UploadLimits;
import dev.neume.api.testing.Postgres;
import dev.neume.api.upkeep.RetentionPolicy;
import dev.neume.api.webhook.WebhookTarget;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.Transcription;
import dev.neume.models.ModelCatalog;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.FolderRemoval;
import dev.neume.platform.blob.S3BlobStore;
import dev.neume.platform.engraving.LilyPondProgram;
import dev.neume.platform.metrics.WebServer;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.gaul.s3proxy.S3Proxy;
import org.gaul.s3proxy.auth.AuthenticationType;
import org.gaul.s3proxy.nio2blob.TransientNio2BlobStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a bucket to Parquet, through a second API instance that has PostgreSQL and a webhook. */
class WarehouseTest {
  private static final String SECRET = "a secret of enough length";
  private static final List<Call> CALLS = new CopyOnWriteArrayList<>();
  private static final Set<String> REFUSED_ONCE = ConcurrentHashMap.newKeySet();
  private static final Deque<AutoCloseable> OPEN = new ArrayDeque<>();

  @TempDir static Path folder;
  private static Platform platform;
  private static Client api;

  private record Call(String id, String time, String signature, String body) {}

  @BeforeAll
  static void start() throws Exception {
    String database = Postgres.newDatabase();
    platform = RunningServer.shared().platform();
    Files.writeString(folder.resolve("tokens"), "# Ours\r\nreader read\r\nloader submit\r\n");
    Api instance =
        Api.start(
            platform,
            new ApiSettings(
                new AccessTokens(Optional.of("all"), Optional.of(folder.resolve("tokens"))),
                folder.resolve("instance"),
                Optional.of(new PostgresServer(database)),
                RetentionPolicy.DEFAULT,
                List.of(new WebhookTarget(receiver(), SECRET)),
                new ModelCatalog(List.of()),
                UploadLimits.DEFAULTS,
                new LilyPondProgram("no-lilypond", Duration.ofSeconds(1)),
                1));
    OPEN.push(instance);
    WebServer web = new WebServer("127.0.0.1", 0, WebServer.newMeters(), instance::routes);
    OPEN.push(web);
    Eventually.until("it is ready", instance::ready);
    api = new Client(URI.create("http://127.0.0.1:" + web.port()), "all");

    for (int i = 1; i <= 3; i++) {
      platform.blobs().put("bucket/WH" + i + ".mid", TestMidiFile.of(i));
    }
    platform.blobs().put("bucket/cover.jpg", new byte[1]);
    String page = "/v1/imports?prefix=bucket/&id-from=stem&meta.label=Z%C3%BCrich&limit=3";
    String next = api.call("POST", page).json(202).get("next").asText();
    assertThat(api.call("POST", page + "&after=" + next).json(202).toString())
        .isEqualTo("{\"tracks\":[],\"refused\":[],\"passedOver\":1,\"next\":null}");
    api.call(
            "POST",
            "/v1/tracks?audio=bucket/WH1.mid&id=WH4&meta.isrc=X4&key=Eb&tempo=120&time-signature=5/4")
        .json(202);
    for (int i = 1; i <= 4; i++) {
      api.done("/v1/tracks/WH" + i);
    }
  }

  /** It refuses the first try at every call. */
  private static String receiver() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/hook",
        exchange -> {
          UnaryOperator<String> header =
              name -> exchange.getRequestHeaders().getFirst("webhook-" + name);
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          boolean refused = REFUSED_ONCE.add(header.apply("id"));
          if (!refused) {
            CALLS.add(
                new Call(
                    header.apply("id"),
                    header.apply("timestamp"),
                    header.apply("signature"),
                    body));
          }
          exchange.sendResponseHeaders(refused ? 500 : 204, -1);
          exchange.close();
        });
    server.start();
    OPEN.push(() -> server.stop(0));
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
  }

  @AfterAll
  static void stop() throws Exception {
    while (!OPEN.isEmpty()) {
      OPEN.pop().close();
    }
  }

  @Test
  void metadataAndFindingsAreInTheRecordsAndCanBeSearched() throws Exception {
    Transcription done =
        Records.await(platform, Topics.TRANSCRIPTIONS, t -> t.getTrackId().equals("WH4"));
    assertThat(done.getMeta()).isEqualTo(Map.of("isrc", "X4"));
    assertThat(done.getSummary().toString()).contains("Eb major", "120", "5/4");
    assertThat(Records.await(platform, Topics.TOKENS, t -> t.getTrackId().equals("WH4")).getMeta())
        .isEqualTo(done.getMeta());

    assertThat(
            api.run("search", "--key=Eb", "--tempo-min=120", "--tempo-max=120", "--meta=isrc=X4")
                .ok()
                .out())
        .containsPattern("WH4 +done +Eb major +120 +5/4");
    assertThat(api.lines("search", "--meta=label=Zürich")).hasSize(3);
    assertThat(api.get("/v1/tracks?meta.isrc=X4&time-signature=3/4").get("tracks")).isEmpty();
    api.call("POST", "/v1/tracks?audio=" + done.getArchive()).refuses(400, "own files");
    api.call("POST", "/v1/tracks?audio=bucket/none.wav").refuses(400, "has no bucket/none.wav");
  }

  @Test
  void anExportResumesAndTheNextHasOnlyChangesAndDeletions() throws Exception {
    for (String id : List.of("WH-changed", "WH-deleted")) {
      api.done(api.upload("id=" + id, TestMidiFile.of(9)));
    }
    Path whole = folder.resolve("whole");
    Path obstacle = Files.createDirectories(whole.resolve("notes/part-000001.parquet/taken"));
    assertThat(api.run("export", "--out", whole, "--tracks-per-file=4").status()).isEqualTo(1);
    FolderRemoval.delete(obstacle.getParent());
    Cli resumed = api.run("export", "--out", whole, "--tracks-per-file=4").ok();
    assertThat(resumed.err()).contains("Resuming");

    assertThat(query(whole, "select count(*) = count(distinct track_id) from tracks"))
        .containsExactly("true");
    assertThat(
            query(
                whole,
                "select concat_ws(' ', key, tempo, time_signature, meta['isrc'], audio) from tracks where track_id = 'WH4'"))
        .containsExactly("Eb major 120 5/4 X4 bucket/WH1.mid");
    assertThat(query(whole, "select pitch from notes where track_id = 'WH2' order by onset"))
        .isEqualTo(PluckedTune.of(2, 8).pitches().stream().map(String::valueOf).toList());
    JsonNode result = api.get("/v1/tracks/WH2/files/json");
    for (String table : List.of("beats", "chords")) {
      assertThat(
              query(whole, "select time from " + table + " where track_id = 'WH2' order by time"))
          .isEqualTo(
              result
                  .path(table)
                  .valueStream()
                  .map(row -> "" + row.get("time").asDouble())
                  .toList());
    }

    api.call("POST", "/v1/tracks/WH-changed/runs?score=lead-sheet&transpose=2").json(202);
    api.done("/v1/tracks/WH-changed");
    api.run("delete", "WH-deleted").ok();
    Path changes = folder.resolve("day-1");
    api.run("export", "--out", changes, "--since", resumed.out().strip()).ok();
    assertThat(query(changes, "select track_id || options['transpose'] from tracks"))
        .containsExactly("WH-changed2");
    assertThat(query(changes, "select track_id from deletions")).containsExactly("WH-deleted");
    assertThat(api.run("export", "--out", whole, "--since", resumed.out().strip()).err())
        .contains("another --since");
    loadAsTheManualSays();
  }

  @Test
  void anExportGoesToS3AndReplacesTheOneThatIsThere() throws Exception {
    TransientNio2BlobStore objects = new TransientNio2BlobStore();
    objects.createContainer("lake");
    S3Proxy s3 =
        S3Proxy.builder()
            .blobStore(objects)
            .endpoint(URI.create("http://127.0.0.1:0"))
            .awsAuthentication(AuthenticationType.AWS_V4, "key", "key")
            .stopTimeout(0)
            .build();
    s3.start();
    OPEN.push(s3::stop);
    URI endpoint = URI.create("http://127.0.0.1:" + s3.getPort());
    List<String> flags =
        List.of(
            "--out=s3://lake/all",
            "--s3-endpoint=" + endpoint,
            "--s3-region=us-east-1",
            "--s3-access-key=key",
            "--s3-secret-key=key");
    api.run("export", flags, "--tracks-per-file=3").ok();
    api.run("export", flags).ok();

    Optional<String> key = Optional.of("key");
    var access = new S3BlobStore.Access(Optional.of(endpoint), Optional.of("us-east-1"), key, key);
    try (BlobStore lake = S3BlobStore.openUnmarked("s3://lake/all", access)) {
      assertThat(lake.list("", "", 99)).hasSize(6).contains("_export.json");
      Path copy = Files.createDirectories(folder.resolve("lake/tracks")).resolve("copy.parquet");
      Files.write(copy, lake.get("tracks/part-000000.parquet").orElseThrow());
    }
    assertThat(query(folder.resolve("lake"), "select track_id from tracks")).contains("WH1", "WH4");
  }

  private static void loadAsTheManualSays() throws IOException, SQLException {
    String page = Files.readString(Path.of("../docs/catalogue.md"));
    String script = page.replaceFirst("(?s).*```sql(.*?)```.*", "$1");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(script.replace("from '", "from '" + folder + "/"));
      ResultSet rows =
          statement.executeQuery(
              "select string_agg(track_id || options['transpose']), count(*) from tracks"
                  + " where track_id like 'WH-%'");
      rows.next();
      assertThat(List.of(rows.getString(1), rows.getString(2))).containsExactly("WH-changed2", "1");
    }
  }

  private static List<String> query(Path export, String question) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute("set autoinstall_known_extensions = false");
      ResultSet rows =
          statement.executeQuery(
              question.replaceFirst("from (\\w+)", "from '" + export + "/$1/*.parquet'"));
      List<String> cells = new ArrayList<>();
      while (rows.next()) {
        cells.add(rows.getString(1));
      }
      return cells;
    }
  }

  @Test
  void aWebhookIsSignedAndTriedAgain() throws Exception {
    Eventually.until("it is called", () -> CALLS.stream().anyMatch(c -> c.body().contains("WH4")));
    Call call = CALLS.stream().filter(c -> c.body().contains("WH4")).findFirst().orElseThrow();
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA256"));
    byte[] signed =
        mac.doFinal(String.join(".", call.id(), call.time(), call.body()).getBytes(UTF_8));
    assertThat(call.signature()).isEqualTo("v1," + Base64.getEncoder().encodeToString(signed));
    assertThat(call.body()).contains("\"type\":\"track.done\"", "\"isrc\":\"X4\"", "Eb major");
  }

  @Test
  void aTokenHasOnlyItsScopesAndIsRotatedWithoutARestart() throws Exception {
    Client reader = new Client(api.url(), "reader");
    Client loader = new Client(api.url(), "loader");
    reader.get("/v1/tracks/WH1");
    reader.call("POST", "/v1/tracks?audio=bucket/WH1.mid").refuses(403, "'submit'");
    loader.call("POST", "/v1/tracks").refuses(400, "the body is empty");
    loader.call("GET", "/metrics").refuses(403, "'read'");
    loader.call("DELETE", "/v1/tracks/WH1").refuses(403, "'operate'");

    Files.writeString(folder.resolve("tokens"), "reader reed\nsuccessor\tread, operate\n");
    Eventually.until("the old token ends", () -> reader.call("GET", "/v1/status").status() == 401);
    new Client(api.url(), "successor").get("/v1/tracks/WH1");
  }

  @Test
  void aTrialIsComparedAndNeverServed() throws Exception {
    String served = api.done("/v1/tracks/WH4");
    JsonNode report =
        api.lines(
                "backfill",
                "--where=meta.isrc=X4",
                "--trial=5",
                "--from=tokens",
                "--key=D",
                "--wait")
            .get(1);
    assertThat(report.toString())
        .contains(
            "\"compared\":1", "\"noteAgreement\":1.0", "\"keyChanged\":1", "\"tempoChanged\":0");
    assertThat(api.done("/v1/tracks/WH4")).isEqualTo(served);
    assertThat(Records.all(platform, Topics.TRANSCRIPTIONS))
        .filteredOn(t -> t.getTrackId().equals("WH4"))
        .hasSize(1);
  }

  @Test
  void aBackfillIsPausedResumedAndGivenANewRate() throws Exception {
    String id =
        api.lines("backfill", "--where=meta.label=Zürich", "--rate=0.01").get(0).get("id").asText();
    Eventually.until(
        "one is submitted", () -> api.get("/v1/backfills/" + id).get("submitted").asInt() == 1);
    api.run("backfill", "--pause", id).ok();
    assertThat(api.lines("backfill", "--change", id, "--rate=0").get(0).toString())
        .contains("\"state\":\"paused\"", "\"rate\":null", "\"total\":3", "\"submitted\":1");
    assertThat(api.lines("backfill", "--resume", id, "--wait").get(0).get("skipped").asInt())
        .isEqualTo(3);
  }
}
