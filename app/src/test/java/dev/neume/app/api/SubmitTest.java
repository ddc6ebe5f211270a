package dev.neume.app.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.TrackWarning;
import dev.neume.topics.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubmitTest {
  private final Client api = Client.shared();
  @TempDir Path folder;

  @Test
  void aManifestsColumnsAndAFilesWarningReachEveryEnd() throws Exception {
    byte[] wav = PluckedTune.of(31, 1).wav();
    Files.write(folder.resolve("cut.wav"), Arrays.copyOf(wav, wav.length - 36));
    Path manifest =
        Files.writeString(
            folder.resolve("list.csv"), "isrc,path,Label & Co\nXXA012600031,cut.wav,Zoë\n");

    Cli submit = api.run("submit", manifest, "--id-column=isrc", "--meta=batch=7", "--wait").ok();
    assertThat(submit.err()).contains("line 2: warning [lost-ending]: ");

    JsonNode track = api.get("/v1/tracks/XXA012600031");
    assertThat(track.get("meta"))
        .isEqualTo(
            Client.JSON
                .createObjectNode()
                .put("isrc", "XXA012600031")
                .put("Label & Co", "Zoë")
                .put("batch", "7"));
    assertThat(track.get("warnings").findValuesAsText("code")).contains("lost-ending");
    assertThat(Records.all(RunningServer.shared().platform(), Topics.TRANSCRIPTIONS))
        .filteredOn(record -> record.getTrackId().equals("XXA012600031"))
        .flatExtracting(record -> record.getWarnings())
        .extracting(TrackWarning::getCode)
        .contains("lost-ending");
    assertThat(api.call("GET", "/metrics").text())
        .containsPattern("neume_warnings_total\\{[^}]*code=\"lost-ending\"[^}]*} [1-9]");
  }

  @Test
  void audioInTheStoreIsSubmittedByKeyAndByPrefix() throws Exception {
    RunningServer.shared()
        .platform()
        .blobs()
        .put("submitted/stored-one.wav", PluckedTune.of(32, 1).wav());
    RunningServer.shared().platform().blobs().put("submitted/cover.jpg", new byte[1]);

    Cli byPrefix = api.run("submit", "--audio-prefix=submitted/", "--id-from=stem", "--wait").ok();
    assertThat(byPrefix.out()).isEqualTo("stored-one\tdone\tsubmitted/stored-one.wav\n");
    assertThat(byPrefix.err()).contains("0 files uploaded", "Passed over 1 key");
    assertThat(
            api.run("submit", "--audio-key=submitted/stored-one.wav", "--id=stored-one").ok().out())
        .startsWith("stored-one\taccepted");
    assertThat(api.run("submit", "--audio-prefix=nowhere/").status()).isEqualTo(1);
  }
}
