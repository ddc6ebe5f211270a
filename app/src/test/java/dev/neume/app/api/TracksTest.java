package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.topics.Lane;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TracksTest {
  private final Client api = Client.shared();

  @Test
  void anUploadGivesTheBytesOfADirectRunAndIsNotRunTwice(@TempDir Path folder) throws Exception {
    Path take = PluckedTune.of(1, 3).writeTo(folder.resolve("api take.wav"));
    String query = "name=api+take.wav&instrument=guitar&formats=all";
    String track = api.upload(query, Files.readAllBytes(take));
    assertThat(api.get(track).get("name").asText()).isEqualTo("api take.wav");
    String run = api.done(track);

    Cli.run("transcribe", take, "--direct", "--instrument=guitar", "--formats=all", "--out", folder)
        .ok();
    for (Format format : Format.all()) {
      assertThat(folder.resolve("api take" + format.ending()))
          .hasBinaryContent(
              api.call("GET", track + "/files/" + EnumLabels.label(format)).response().body());
    }

    assertThat(api.upload(query, Files.readAllBytes(take))).isEqualTo(track);
    assertThat(api.done(track)).isEqualTo(run);
    api.upload(query + "&force", Files.readAllBytes(take));
    assertThat(api.done(track)).isNotEqualTo(run);
    assertThat(api.history(track))
        .containsExactly(
            "accepted", "started", "done", "accepted", "skipped", "accepted", "started", "done");
  }

  @Test
  void aCorrectionIsScoredFromTokensAndLeavesTheEarlierFiles() throws Exception {
    String track = api.upload("name=corrected.wav", PluckedTune.of(2, 3).wav());
    String first = api.done(track);
    api.call("POST", track + "/runs?time-signature=7/8&tempo=133&key=F%23+minor").json(202);
    String second = api.done(track);

    assertThat(api.call("GET", track + "/files/ly").text()).contains("7/8", "133");
    assertThat(api.call("GET", track + "/files/ly?run=" + first.substring(0, 8)).text())
        .contains("corrected")
        .doesNotContain("7/8");
    assertThat(Records.all(RunningServer.shared().platform(), Lane.LIVE.features()))
        .extracting(chunk -> chunk.getRun().getRunId())
        .contains(first)
        .doesNotContain(second);

    api.call("POST", track + "/runs?time-signature=&tempo=&key=").json(202);
    assertThat(api.done(track)).isEqualTo(first);
    api.call("POST", track + "/runs?instrument=flute").json(202);
    api.done(track);
    assertThat(api.get(track + "/runs").findValuesAsText("instrument"))
        .containsExactly("any", "any", "flute");
  }

  @Test
  void anyIdAndNameStayAsTypedAndTheOriginalCanBeSought() throws Exception {
    String id = "label/../a\\b 100%2F+?#;é";
    String name = "<b>\"Für\"\r\nX-Evil: 1.wav";
    byte[] audio = PluckedTune.of(3, 1).wav();
    String track = api.upload("id=" + Client.encode(id) + "&name=" + Client.encode(name), audio);
    assertThat(api.ended(track).get("id").asText()).isEqualTo(id);
    assertThat(api.get("/v1/tracks?state=done&q=x-evil+fur").findValuesAsText("name"))
        .containsExactly(name);

    Client.Answer part =
        api.call("GET", track + "/audio", "Range", "bytes=100-4099", "Accept-Encoding", "gzip");
    assertThat(part.status()).isEqualTo(206);
    assertThat(part.response().body()).isEqualTo(Arrays.copyOfRange(audio, 100, 4100));
    assertThat(part.header("Content-Range")).isEqualTo("bytes 100-4099/" + audio.length);
    assertThat(part.header("Content-Type")).isEqualTo("audio/wav");
    assertThat(part.header("X-Evil")).isEmpty();
    assertThat(api.call("GET", track + "/audio", "If-None-Match", part.header("ETag")).status())
        .isEqualTo(304);
    api.call("GET", track + "/audio", "Range", "bytes=999999-").refuses(416, "bytes");
  }

  @Test
  void aBadRequestIsRefusedAtOnceAndLeavesNoTrack() throws Exception {
    byte[] body = {1};
    String path = "/v1/tracks?id=refused&";
    api.post(path + "instrument=kazoo", body).refuses(400, "choose from any, piano");
    api.post(path + "model=nobody", body).refuses(400, "model cannot be 'nobody'");
    api.post(path + "formats=doc", body).refuses(400, "formats");
    api.post(path + "temp=120", body).refuses(400, "no parameter 'temp'");
    api.post(path + "sha256=" + "0".repeat(64), body).refuses(400, "does not have that sha256");
    api.call("POST", path).refuses(400, "the body is empty");
    api.call("POST", path + "sha256=" + "0".repeat(64)).refuses(412, "not stored");
    api.call("POST", path, "Content-Type", "multipart/form-data; boundary=x")
        .refuses(415, "--data-binary");
    api.post("/v1/tracks?id=..", body).refuses(400, "track id");
    api.call("GET", "/v1/tracks/refused").refuses(404, "no track 'refused'");
    assertThat(api.call("HEAD", "/v1/tracks/refused").status()).isEqualTo(404);
    api.call("GET", "/v1/tracks?after=x").refuses(400, "after");
    api.post("/v1/backfills", "{\"al\":true}".getBytes(UTF_8)).refuses(400, "no field 'al'");
    api.call("GET", "/v1/nothing").refuses(404, "/v1/nothing");
  }

  @Test
  void aFileThatIsNoAudioFailsWithItsCause() throws Exception {
    String track = api.upload("name=letter.wav", "Dear Sir".getBytes(UTF_8));
    JsonNode failed = api.ended(track);
    assertThat(failed.get("state").asText()).isEqualTo("failed");
    api.call("GET", track + "/files/mid").refuses(409, failed.get("error").asText());
    api.call("POST", track + "/runs?tempo=90").refuses(409, "no results");
  }

  @Test
  void aPdfIsEngravedOnRequestAndKept() throws Exception {
    assumeTrue(api.get("/v1/models").get("formats").toString().contains("pdf"), "needs LilyPond");
    String track = api.upload("id=engraved", PluckedTune.of(5, 2).wav());
    api.done(track);
    Client.Answer pdf = api.call("GET", track + "/files/pdf?inline");
    assertThat(pdf.text()).startsWith("%PDF-");
    assertThat(pdf.header("Content-Disposition")).startsWith("inline; filename=\"engraved.pdf\"");
    assertThat(api.call("GET", track + "/files/pdf", "If-None-Match", pdf.header("ETag")).status())
        .isEqualTo(304);
  }
}
