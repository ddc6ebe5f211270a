package dev.neume.app.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.app.embedded.EmbeddedBroker;
import dev.neume.app.embedded.EmbeddedSchemaRegistry;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.Records;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.SetupException;
import dev.neume.platform.blob.FolderBlobStore;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.metrics.Logs;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.worker.BatchHandler;
import dev.neume.platform.worker.CorePermits;
import dev.neume.platform.worker.PendingRecords;
import dev.neume.platform.worker.TransactionalWorker;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The transactional worker on a real broker that demands SASL, with a step that misbehaves. */
class WorkerTest {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"u\" password=\"p\"";

  @TempDir static Path folder;
  private static final OwnedResources LIFETIME = new OwnedResources();
  private static Platform platform;

  private final String prefix = UUID.randomUUID() + "/";
  private final List<String> handled = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void start() {
    Logs.configure(Logs.Detail.OFF);
    int port = EmbeddedBroker.freePort(0);
    EmbeddedBroker broker =
        LIFETIME.own(
            new EmbeddedBroker(
                folder.resolve("kafka"),
                port,
                "AAAAAAAAAAAAAAAAAAAABA",
                Map.of(
                    "listener.security.protocol.map",
                        "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                    "inter.broker.listener.name", "PLAINTEXT",
                    "sasl.enabled.mechanisms", "PLAIN",
                    "sasl.mechanism.inter.broker.protocol", "PLAIN",
                    "listener.name.plaintext.plain.sasl.jaas.config", LOGIN + " user_u=\"p\";")));
    Cluster cluster = LIFETIME.own(cluster(broker.bootstrapServers(), LOGIN));
    platform =
        Platform.connect(
            cluster,
            LIFETIME.own(new EmbeddedSchemaRegistry(cluster)),
            FolderBlobStore.open(folder.resolve("blobs")),
            new SimpleMeterRegistry(),
            Duration.ofMinutes(1));
  }

  private static Cluster cluster(String servers, String login) {
    Map<String, String> sasl =
        Map.of(
            "security.protocol",
            "SASL_PLAINTEXT",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            login + ";");
    return new Cluster(
        new ClusterSettings(servers, sasl, 1, OptionalInt.empty(), Duration.ofHours(1), Map.of()));
  }

  @AfterAll
  static void stop() {
    LIFETIME.close();
  }

  @Test
  void aWrongPasswordNamesTheSetting() {
    String servers = platform.cluster().settings().bootstrapServers();
    try (Cluster cluster = cluster(servers, LOGIN.replace("\"p\"", "\"q\""))) {
      assertThatThrownBy(cluster::topicNames)
          .isInstanceOf(SetupException.class)
          .hasMessageContaining("--kafka-config");
    }
  }

  @Test
  void aRecordThatKillsItsWorkerIsSetAsideAloneAfterABoundedNumberOfLives() {
    submit(Lane.LIVE, "before", "poison", "after");
    Consumer<String> dies =
        name -> {
          if (name.equals("poison")) {
            throw new InternalError("no handler sees this");
          }
        };
    for (int life = 0; life < TransactionalWorker.MAX_CRASHES; life++) {
      try (Service worker = worker(dies)) {
        Eventually.until("the worker dies", () -> !worker.live());
      }
    }
    assertThat(run(3, dies))
        .containsExactly(
            "before: done", "poison: its worker died 5 times while processing it", "after: done");
  }

  @Test
  void anOutageLongerThanAnyLimitFailsNothing() {
    submit(Lane.LIVE, "patient");
    assertThat(
            run(
                1,
                name -> {
                  if (handled.size() <= TransactionalWorker.MAX_CRASHES + 1) {
                    throw new OutageException("the store is away");
                  }
                }))
        .containsExactly("patient: done");
  }

  @Test
  void oneBadRecordInABatchTakesNoOtherWithIt() {
    submit(Lane.LIVE, "1", "2", "3", "4", "5", "bad", "7");
    assertThat(
            run(
                7,
                name -> {
                  if (name.equals("bad")) {
                    throw new BadInputException("it is bad");
                  }
                }))
        .containsExactly(
            "1: done", "2: done", "3: done", "4: done", "5: done", "bad: it is bad", "7: done");
  }

  @Test
  void liveWorkOvertakesBackfill() {
    submit(Lane.BACKFILL, IntStream.range(0, 60).mapToObj(i -> "old").toArray(String[]::new));
    List<String> order =
        run(
            61,
            name -> {
              if (handled.size() == 1) {
                submit(Lane.LIVE, "live");
              }
              if (!handled.contains("live")) {
                java.util.concurrent.locks.LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
              }
            });
    // All the backfill was queued first, so in order of arrival the live record would be last.
    assertThat(order).contains("live: done").last().isEqualTo("old: done");
  }

  private void submit(Lane lane, String... names) {
    try (Submitter submitter = new Submitter(platform)) {
      submitter.submit(
          lane,
          Stream.of(names)
              .map(n -> TrackRequest.newBuilder().setTrackId(prefix).setName(n).build())
              .toList());
    }
  }

  /** Runs a worker until so many records have ended, and lists how each did. */
  private List<String> run(int count, Consumer<String> behaviour) {
    try (Service worker = worker(behaviour)) {
      Eventually.until("all have ended", () -> endings().size() >= count || !worker.live());
    }
    return endings();
  }

  private List<String> endings() {
    return Records.all(platform, Topics.EVENTS).stream()
        .filter(event -> event.getTrackId().equals(prefix) && event.getKind() == EventKind.DONE)
        .map(event -> event.getName() + ": " + event.getDetail())
        .toList();
  }

  private Service worker(Consumer<String> behaviour) {
    BatchHandler<TrackRequest> step =
        new BatchHandler<>() {
          @Override
          public PendingRecords process(Lane lane, List<ReadRecord<TrackRequest>> batch) {
            for (ReadRecord<TrackRequest> delivery : batch) {
              handled.add(delivery.value().getName());
              behaviour.accept(delivery.value().getName());
            }
            return outbox ->
                batch.forEach(delivery -> setAside(lane, delivery, "done").sendTo(outbox));
          }

          @Override
          public PendingRecords setAside(
              Lane lane, ReadRecord<TrackRequest> delivery, String cause) {
            return outbox ->
                outbox.send(
                    RunRecords.event(EventKind.DONE, delivery.value(), lane)
                        .setDetail(cause)
                        .build());
          }
        };
    return new TransactionalWorker<>(
        platform,
        new TransactionalWorker.Settings<>(Stage.INGEST, Lane::tracks, "only", 4),
        new CorePermits(1),
        step);
  }
}
