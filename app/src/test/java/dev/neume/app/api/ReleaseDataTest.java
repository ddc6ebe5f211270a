package dev.neume.app.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.app.testing.RunningServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What release 0039153 stored opens whole, and can be replayed. */
class ReleaseDataTest {
  private static final Path STORED = Path.of("src/test/releases/0039153/stored.zip");
  private static final List<String> DONE = List.of("audio", "midi");

  @TempDir Path folder;

  @Test
  void itsDataFolderOpensAndItsTracksAreReadAndReplayed() throws Exception {
    unpack();
    try (RunningServer served = new RunningServer(folder.resolve("data"), "--threads=1")) {
      Client api = new Client(served.url(), "");
      for (String track : List.of("audio", "midi", "broken")) {
        assertAnswersAsTheReleaseDid(api, track);
      }
      for (String track : DONE) {
        assertServesTheReleasesFiles(api, track, "");
      }
      assertThat(api.call("GET", "/v1/tracks/deleted/files/mid").status()).isIn(404, 410);
      assertThat(api.lines("dead-letters").toString()).contains("broken");
      assertThat(api.call("GET", "/v1/tracks/audio/files/chords").text()).contains("backfill");

      replay(api, "tokens", DONE);
      for (String track : DONE) {
        assertThat(firstColumns(api.call("GET", "/v1/tracks/" + track + "/files/notes").text()))
            .isEqualTo(firstColumns(Files.readString(answer(track + "/notes"))));
      }
      // Where the features have expired or do not suit today's models, this starts from the audio.
      replay(api, "features", List.of("audio"));
      assertThat(api.get("/v1/tracks/audio/files/json").get("notes").findValuesAsText("pitch"))
          .containsExactly("60", "64", "67", "72");
      assertThat(api.call("GET", "/v1/tracks/audio/files/chords").status()).isEqualTo(200);

      assertServesTheReleasesFiles(api, "audio", "?run=" + released("audio").get("runId").asText());
      assertThat(api.get("/v1/tracks").get("tracks").findValuesAsText("id"))
          .containsExactlyInAnyOrder("audio", "midi", "broken");
    }
  }

  /** Fields may have been added, but none has gone or changed. */
  private void assertAnswersAsTheReleaseDid(Client api, String track) throws Exception {
    JsonNode today = api.ended("/v1/tracks/" + track);
    released(track)
        .forEachEntry(
            (field, value) ->
                assertThat(today.get(field)).as(track + "." + field).isEqualTo(value));
  }

  private void assertServesTheReleasesFiles(Client api, String track, String query)
      throws Exception {
    try (Stream<Path> listed = Files.list(answer(track))) {
      List<Path> files = listed.toList();
      assertThat(files).hasSize(11);
      for (Path file : files) {
        String path = "/v1/tracks/" + track + "/files/" + file.getFileName() + query;
        assertThat(api.call("GET", path).response().body())
            .as(path)
            .isEqualTo(Files.readAllBytes(file));
      }
    }
  }

  private void replay(Client api, String from, List<String> tracks) throws Exception {
    for (String track : tracks) {
      String before = api.done("/v1/tracks/" + track);
      api.run("backfill", "--id=" + track, "--from=" + from, "--force", "--wait").ok();
      assertThat(api.done("/v1/tracks/" + track)).isNotEqualTo(before);
    }
  }

  /** The onset, offset, pitch and velocity of each note; later releases add columns. */
  private static List<List<String>> firstColumns(String notes) {
    return notes.lines().map(line -> List.of(line.split(",", -1)).subList(0, 4)).toList();
  }

  private JsonNode released(String track) throws IOException {
    return Client.JSON.readTree(answer(track + ".json").toFile());
  }

  private Path answer(String name) {
    return folder.resolve("answers").resolve(name);
  }

  private void unpack() throws IOException {
    try (ZipFile zip = new ZipFile(STORED.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        Path target = folder.resolve(entry.getName());
        if (entry.isDirectory()) {
          Files.createDirectories(target);
        } else {
          Files.copy(zip.getInputStream(entry), target);
        }
      }
    }
  }
}
