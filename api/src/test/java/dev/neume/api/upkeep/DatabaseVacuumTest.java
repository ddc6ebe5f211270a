package dev.neume.api.upkeep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqliteFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DatabaseVacuumTest {
  private static final Duration PERIOD = Duration.ofDays(3);

  @TempDir Path folder;

  @Test
  void aServerThatIsStartedEveryDayStillVacuumsOnceInEachPeriod() throws IOException {
    Instant start = Instant.parse("2030-01-01T00:00:00Z");
    for (int day = 0; day <= 6; day++) {
      try (Database database = SqliteFile.open(folder, found -> true)) {
        database.setting("secret", "Zq7secret");
        database.write(sql -> sql.update("delete from settings where name = 'secret'"));

        new DatabaseVacuum(database, PERIOD).pass(start.plus(Duration.ofDays(day)));

        assertThat(hasTrace()).as("day %d", day).isEqualTo(day != 3 && day != 6);
      }
    }
  }

  private boolean hasTrace() throws IOException {
    boolean found = false;
    for (File file : folder.toFile().listFiles()) {
      found |= Files.readString(file.toPath(), ISO_8859_1).contains("Zq7secret");
    }
    return found;
  }
}
