package dev.neume.app.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.app.embedded.DataFolder;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackEvent;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
  @TempDir Path folder;

  @Test
  void finishedWorkAndSchemaIdsOutliveARestart() throws IOException {
    Path take = PluckedTune.of(7, 2).writeTo(folder.resolve("take.wav"));
    Path data = folder.resolve("data");
    Cli.run("transcribe", take, "--out", folder.resolve("first"), "--data-dir", data).ok();
    try (RunningServer served = new RunningServer(data)) {
      Cli.run("transcribe", take, "--out", folder.resolve("second"), served.connectionFlags()).ok();
      assertThat(Records.all(served.platform(), Topics.EVENTS))
          .extracting(TrackEvent::getKind)
          .containsExactly(
              EventKind.ACCEPTED,
              EventKind.STARTED,
              EventKind.DONE,
              EventKind.ACCEPTED,
              EventKind.SKIPPED);
      assertThat(folder.resolve("second/take.json"))
          .hasSameBinaryContentAs(folder.resolve("first/take.json"));
      assertThatThrownBy(() -> DataFolder.open(data)).hasMessageContaining("in use");
    }
  }

  @Test
  void aFolderFromALaterReleaseIsLeftAlone() throws IOException {
    Files.writeString(folder.resolve("neume-data.version"), "2\n");
    assertThatThrownBy(() -> DataFolder.open(folder)).hasMessageContaining("upgrade Neume");
  }
}
