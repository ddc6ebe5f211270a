package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.app.testing.BandSong;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.topics.Lane;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EditsTest {
  private static final String ADDED = "{'op':'add','at':1.25,'end':1.5,'pitch':90,'part':'other'}";

  private final Client api = Client.shared();

  private static String list(String... edits) {
    return ("{'version':1,'edits':[" + String.join(",", edits) + "]}").replace('\'', '"');
  }

  private Client.Answer save(String track, String query, String list) throws Exception {
    return api.call("PUT", track + "/edits?" + query, BodyPublishers.ofString(list));
  }

  @Test
  void savedEditsGiveTheBytesOfADirectRunWithTheirFile(@TempDir Path folder) throws Exception {
    Path song = new BandSong(1, 4).writeTo(folder.resolve("edited.mid"));
    String track = api.upload("name=edited.mid", Files.readAllBytes(song));
    String first = api.done(track);
    assertThat(api.get(track + "/edits").get("edits")).isEmpty();
    String edits =
        list(
            "{'op':'bar','at':0.5}",
            "{'op':'note','at':0,'pitch':76,'part':'voice','set':{'pitch':78}}",
            "{'op':'chord','at':0.5,'end':2.5,'label':'F#:hdim7'}");
    save(track, "run=" + first + "&score=lead-sheet", edits).json(202);
    String second = api.done(track);

    assertThat(api.call("GET", track + "/files/chords").text()).contains("F#:hdim7");
    Path file =
        Files.writeString(folder.resolve("e.json"), api.call("GET", track + "/edits").text());
    Cli.run(
            "transcribe",
            song,
            "--direct",
            "--score=lead-sheet",
            "--edits",
            file,
            "--formats=all",
            "--out",
            folder.resolve("out"))
        .ok();
    for (Format format : Format.all()) {
      assertThat(folder.resolve("out/edited" + format.ending()))
          .hasBinaryContent(
              api.call("GET", track + "/files/" + EnumLabels.label(format)).response().body());
    }
    save(track, "run=" + second + "&score=", list()).json(202);
    assertThat(api.ended(track).get("options").has("edits")).isFalse();
    assertThat(api.call("GET", track + "/files/chords").text()).doesNotContain("F#:hdim7");
  }

  @Test
  void editsNeedNoInferenceOutlastABackfillAndBecomeLabels() throws Exception {
    byte[] audio = PluckedTune.of(22, 3).wav();
    String track = api.upload("id=labelled&name=../a/Ünï.wav", audio);
    save(track, "run=" + api.done(track), list(ADDED)).json(202);
    String edited = api.done(track);
    assertThat(Records.all(RunningServer.shared().platform(), Lane.LIVE.features()))
        .noneMatch(chunk -> chunk.getRun().getRunId().equals(edited));

    String order = "{\"ids\":[\"labelled\"],\"options\":{\"onset-detector\":\"superflux\"}}";
    JsonNode backfill = api.post("/v1/backfills", order.getBytes(UTF_8)).json(202);
    Eventually.until(
        "the backfill ends",
        () -> api.get("/v1/backfills/" + backfill.get("id").asText()).get("done").asInt() == 1);
    assertThat(api.done(track)).isEqualTo(edited);

    Map<String, byte[]> files = new HashMap<>();
    byte[] archive = api.call("GET", track + "/labels").response().body();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        files.put(entry.getName(), zip.readAllBytes());
      }
    }
    assertThat(files)
        .containsOnlyKeys(
            "Ünï.wav",
            "Ünï.notes.csv",
            "Ünï.melody.csv",
            "Ünï.drums.csv",
            "Ünï.chords",
            "Ünï.beats");
    assertThat(files.get("Ünï.wav")).isEqualTo(audio);
    assertThat(new String(files.get("Ünï.notes.csv"), UTF_8))
        .containsPattern("1\\.250*,1\\.50*,90,\\d+,other");

    api.call("POST", track + "/runs?onset-detector=superflux").json(202);
    assertThat(api.done(track)).isNotEqualTo(edited);
    assertThat(api.call("GET", track + "/files/notes").text()).contains(",90,");
  }

  @Test
  void ofSeveralWhoSaveAtOnceOneWinsAndTheOthersAreTold() throws Exception {
    String track = api.upload("name=contested.mid", new BandSong(2, 2).midi());
    String base = "run=" + api.done(track);
    List<String> lists = new ArrayList<>();
    List<Callable<Integer>> saves = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      String edits = list(ADDED.replace("90", "9" + i));
      lists.add(edits);
      saves.add(() -> save(track, base, edits).status());
    }
    List<Integer> statuses = new ArrayList<>();
    ExecutorService editors = Executors.newCachedThreadPool();
    try {
      for (Future<Integer> status : editors.invokeAll(saves)) {
        statuses.add(status.get());
      }
    } finally {
      editors.shutdown();
    }
    assertThat(statuses).containsExactlyInAnyOrder(202, 409, 409, 409);
    api.done(track);
    assertThat(api.get(track + "/edits")).hasToString(lists.get(statuses.indexOf(202)));
    save(track, base, list()).refuses(409, "has changed since that run");
  }

  @Test
  void aBadOrOversizedListIsRefusedAndChangesNothing() throws Exception {
    String track = api.upload("name=refused.mid", new BandSong(3, 2).midi());
    String base = "run=" + api.done(track);
    save(track, "", list(ADDED)).refuses(400, "run is missing");
    save(track, base, "").refuses(400, "not a JSON object");
    save(track, base, "{\"version\":1,").refuses(400, "not JSON");
    save(track, base, list(ADDED.replace("90", "128"))).refuses(400, "in edit 1, pitch cannot be");
    save(track, base, list("{'op':'bar','at':600}")).refuses(400, "the recording ends at");
    save(track, base, list(Collections.nCopies(900, ADDED).toArray(String[]::new)))
        .refuses(400, "too long");
    save(track, base + "&model=notes", list()).refuses(400, "there is no parameter");
    assertThat(api.history(track)).containsExactly("accepted", "started", "done");
  }
}
