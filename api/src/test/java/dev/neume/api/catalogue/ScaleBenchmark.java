package dev.neume.api.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.api.database.Database;
import dev.neume.api.database.PostgresServer;
import dev.neume.api.export.Export;
import dev.neume.api.export.ExportDestination;
import dev.neume.api.http.ApiJson;
import dev.neume.api.testing.Postgres;
import dev.neume.avro.StoredEvent;
import dev.neume.music.Key;
import dev.neume.music.Options;
import dev.neume.platform.Digests;
import dev.neume.platform.metrics.Logs;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Times questions to PostgreSQL at two sizes of catalogue. A thousand tracks go through the writer,
 * and the server copies their rows, each copy with an id, a place and an ISRC of its own.
 */
@Tag("benchmark")
class ScaleBenchmark {
  private static final int ORIGINALS = 1000;
  private static final int SMALL = Integer.getInteger("scale.tracks", 100_000);
  private static final int ROUNDS = 41;

  /** Unless it is told not to, Parquet logs every value. */
  @BeforeAll
  static void quiet() {
    Logs.configure(Logs.Detail.OFF);
  }

  @Test
  void questionsAtOneSizeAndAtTenTimesThat() {
    try (Database small = filled(SMALL);
        Database large = filled(10 * SMALL)) {
      Map<String, BiConsumer<Database, Integer>> questions = new LinkedHashMap<>();
      questions.put(
          "look-up",
          (d, i) -> assertThat(new Tracks(d).find("t" + i + "/" + (1 + i % 9))).isPresent());
      questions.put("status", (d, i) -> assertThat(status(d)).isPositive());
      for (Map<String, String> filter :
          List.of(
              Map.<String, String>of(),
              Map.of("key", "C", "tempo-min", "100", "tempo-max", "140"),
              Map.of("part", "voice,drums", "time-signature", "3/4", "meta.label", "L3"),
              Map.of("meta.isrc", "X7"))) {
        questions.put(
            "page " + new TreeMap<>(filter),
            (d, i) ->
                assertThat(
                        new Tracks(d).page(new TrackFilter(filter), Optional.empty(), 50).tracks())
                    .isNotEmpty());
      }
      questions.put(
          "changes",
          (d, i) ->
              assertThat(new ChangeFeed(d).page(Optional.empty(), Optional.empty(), 50).changes())
                  .hasSize(50));
      questions.forEach((name, question) -> compare(name, question, small, large));
      long bytes = large.read(sql -> sql.number("select pg_database_size(current_database())"));
      System.out.println("bytes a track: " + bytes / (10L * SMALL));
    }
  }

  /** Every track has the same short result, which is not fetched. */
  @Test
  void theHeapOfAnExportAsItGoes(@TempDir Path folder) throws Exception {
    ObjectMapper json = new ObjectMapper();
    byte[] result =
        "{\"notes\":[{\"onset\":1,\"pitch\":60}],\"beats\":[{\"time\":1}]}".getBytes(UTF_8);
    try (Database database = filled(SMALL)) {
      ChangeFeed feed = new ChangeFeed(database);
      Export.Source source =
          new Export.Source() {
            private long tracks;

            @Override
            public JsonNode changes(Optional<String> since, Optional<String> after, int limit) {
              tracks += limit;
              if (tracks % (SMALL / 10) == 0) {
                System.gc();
                long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
                System.out.println("heap at " + tracks + " tracks: " + (heap >> 20) + " MB");
              }
              return assertDoesNotThrow(
                  () -> json.readTree(ApiJson.text(feed.page(since, after, limit))));
            }

            @Override
            public Optional<byte[]> result(String trackId, String runId) {
              return Optional.of(result);
            }
          };
      Export export =
          new Export(source, new ExportDestination.Folder(folder), 10_000, 1, System.out::println);
      assertThat(export.run(Optional.empty()).tracks()).isEqualTo(SMALL);
    }
  }

  private static long status(Database database) {
    RunningCounts totals = new RunningCounts(database);
    return Stream.of(TrackState.values()).mapToLong(totals::tracksIn).sum()
        + totals.pending()
        + totals.waiting()
        + totals.openLetters()
        + new Backfills(database).unfinished().size();
  }

  /** In turns, so that both sizes meet the same load on the machine. */
  private static void compare(
      String name, BiConsumer<Database, Integer> question, Database... databases) {
    long[][] nanos = new long[2][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int size = 0; size < 2; size++) {
        long started = System.nanoTime();
        question.accept(databases[size], round * 23);
        nanos[size][round] = System.nanoTime() - started;
      }
    }
    Stream.of(nanos).forEach(Arrays::sort);
    System.out.printf(
        Locale.ROOT,
        "%s: least %.2f and %.2f ms, median %.2f and %.2f ms%n",
        name,
        nanos[0][0] / 1e6,
        nanos[1][0] / 1e6,
        nanos[0][ROUNDS / 2] / 1e6,
        nanos[1][ROUNDS / 2] / 1e6);
  }

  private static Database filled(int tracks) {
    Database database = new PostgresServer(Postgres.newDatabase()).open(found -> true);
    Random random = new Random(1);
    List<StoredEvent> events =
        IntStream.range(0, ORIGINALS)
            .mapToObj(i -> original(i, random))
            .flatMap(List::stream)
            .toList();
    database.write(sql -> TrackWriter.addEvents(sql, events));
    String copies = "generate_series(1, " + (tracks / ORIGINALS - 1) + ") n";
    String place = "place + n::bigint * " + (10_000_000L << TrackWriter.HASH_BITS);
    database.write(
        sql -> {
          // Only a search for words reads this index, and filling it takes most of the time.
          sql.update("drop index tracks_by_words");
          sql.update(
              "insert into tracks select id || '/' || n, %s, created + n * 10000000::bigint, changed + n * %s, words, tempo, seconds, setup, 0, 1, record from %s, tracks"
                  .formatted(place, ORIGINALS, copies));
          sql.update("alter table terms drop constraint terms_pkey");
          sql.update(
              "insert into terms select case when tracks = 1 then term # n else term end, %s from %s, (select *, count(*) over (partition by term) tracks from terms) t"
                  .formatted(place, copies));
          sql.update("set local maintenance_work_mem = '1GB'");
          sql.update("alter table terms add primary key (term, place)");
          sql.update("analyze");
        });
    return database;
  }

  private static List<StoredEvent> original(int i, Random random) {
    String id = "t" + i;
    String[] parts =
        Stream.of("voice", "bass", "piano", "guitar", "drums")
            .filter(p -> random.nextInt(4) > 0)
            .toArray(String[]::new);
    return new Events(id, "A title of some length " + i + ".flac", i)
        .finished(new UUID(random.nextLong(), random.nextLong()).toString(), Digests.id(id))
        .last(3, e -> e.setMeta(Map.of("isrc", "X" + i, "label", "L" + i % 10)))
        .last(3, e -> e.setOptions(Options.DEFAULTS.titledAfter(e.getName()).toMap()))
        .last(3, e -> e.setAudio("incoming/" + e.getName()))
        .found(
            new Key(random.nextInt(12) - 5, random.nextBoolean()).toString(),
            60 + random.nextInt(120),
            random.nextInt(5) == 0 ? "3/4" : "4/4",
            parts)
        .delivered();
  }
}
