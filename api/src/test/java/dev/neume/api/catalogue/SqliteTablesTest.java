package dev.neume.api.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.api.database.Database;
import dev.neume.api.database.FolderLock;
import dev.neume.api.database.SqliteFile;
import dev.neume.platform.SetupException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteTablesTest extends TablesTest {
  @TempDir Path root;
  private Path folder;

  @Override
  Database connect() {
    folder = root.resolve("what? 100% #ü" + UUID.randomUUID());
    new FolderLock(folder).close();
    return SqliteFile.open(folder, found -> true);
  }

  @Test
  void aFileIsKeptOnlyIfItIsTrustedAndWhole() throws IOException {
    database.setting("topics", "one");
    assertThat(survives("one")).isTrue();
    assertThat(survives("two")).isFalse();
    database.close();
    Files.writeString(folder.resolve("catalogue-v2.db"), "not a database".repeat(100));
    database = SqliteFile.open(folder, found -> true);
    assertThat(survives("two")).isTrue();
  }

  private boolean survives(String stamp) {
    addDone("t", "", 1);
    database.close();
    database = SqliteFile.open(folder, found -> found.setting("topics", stamp).equals(stamp));
    return !search("").isEmpty();
  }

  @Test
  void aDeletedNameLeavesTheFilesEvenAsATrigramOfTheIndex() throws IOException {
    addDone("t", "ʘʭʬ.wav", 1);
    addDone("other", "other.wav", 1);
    assertThat(contents()).contains("ʘʭʬ");
    add(new Events("t", "", 9).deleted().all, false);
    database.dropDeletedContent();
    assertThat(contents()).doesNotContain("ʘ", "ʭʬ").contains("other.wav");
  }

  @Test
  void aDeletedTextLeavesThePagesThatItsRowWasMovedFrom() throws IOException {
    addDone("other", "other.wav", 1);
    Random random = new Random(1);
    int[] sizes = new int[600];
    String put = "insert into settings values (?, ?) on conflict do update set value = ?2";
    database.write(
        sql -> {
          for (int step = 0; step < 4 * sizes.length; step++) {
            int row = random.nextInt(sizes.length);
            sizes[row] += 1 + random.nextInt(2);
            String text = (row % 3 == 0 ? "kept" : "zq7secret") + "x".repeat(100);
            sql.update(put, "row " + row, text.repeat(sizes[row]));
          }
          sql.update("update settings set value = '' where value like 'zq7%'");
        });

    database.dropDeletedContent();

    assertThat(contents().contains("zq7secret")).as("a file has the text").isFalse();
    assertThat(search("other")).containsExactly("other");
  }

  private String contents() throws IOException {
    StringBuilder all = new StringBuilder();
    for (File file : folder.toFile().listFiles()) {
      all.append(new String(Files.readAllBytes(file.toPath()), UTF_8));
    }
    return all.toString();
  }

  @Test
  void twoInstancesCannotShareAFolder() {
    FolderLock first = new FolderLock(folder);
    assertThatThrownBy(() -> new FolderLock(folder))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("--data-dir");
    first.close();
  }
}
