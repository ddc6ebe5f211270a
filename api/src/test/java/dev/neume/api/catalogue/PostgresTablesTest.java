package dev.neume.api.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.api.database.Database;
import dev.neume.api.database.PostgresServer;
import dev.neume.api.testing.Postgres;
import dev.neume.platform.SetupException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PostgresTablesTest extends TablesTest {
  private String url;

  @Override
  Database connect() {
    url = Postgres.newDatabase();
    return new PostgresServer(url).open(found -> true);
  }

  @Test
  void twoInstancesThatWriteTheSameEventsAtOnceCountThemOnce() {
    try (Database other = new PostgresServer(url).open(found -> true)) {
      Function<Database, Runnable> writer =
          to ->
              () ->
                  IntStream.range(0, 20)
                      .forEach(
                          i ->
                              to.write(
                                  sql ->
                                      TrackWriter.addEvents(
                                          sql,
                                          new Events("t" + i, "", 1)
                                              .finished("a", "r")
                                              .delivered())));
      CompletableFuture<Void> rival = CompletableFuture.runAsync(writer.apply(other));
      writer.apply(database).run();
      rival.join();
      other.dropDeletedContent();
      assertThat(new RunningCounts(other).tracksIn(TrackState.DONE)).isEqualTo(20);
    }
  }

  @Test
  void aDatabaseOfOtherTopicsOrALaterReleaseIsRefusedAndLeftAsItIs() {
    addDone("t", "", 1);
    assertThatThrownBy(() -> new PostgresServer(url).open(found -> false))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("other topics");
    assertThatThrownBy(() -> new PostgresServer(url + "absent").open(found -> true))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("--database-url");
    database.write(sql -> sql.update("insert into migrations values (999)"));
    assertThatThrownBy(() -> new PostgresServer(url).open(found -> true))
        .isInstanceOf(SetupException.class)
        .hasMessageContaining("upgrade Neume");
    assertThat(search("")).containsExactly("t");
  }
}
