package dev.neume.app.platform;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.neume.app.embedded.DataFolder;
import dev.neume.app.embedded.EmbeddedPlatform;
import dev.neume.app.embedded.StageDependencies;
import dev.neume.app.embedded.StageOptions;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.LogLines;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.avro.ChunkTokens;
import dev.neume.avro.EventKind;
import dev.neume.avro.Run;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.avro.Transcription;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.kafka.OffsetLog;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.kafka.TopicReader;
import dev.neume.platform.kafka.TopicSetup;
import dev.neume.platform.metrics.Logs;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** What years of running do to a platform: offsets expire, transactions abort, partitions grow. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UpkeepTest {
  private static final List<Stage> ALL = List.of(Stage.values());
  private static final OwnedResources LIFETIME = new OwnedResources();

  @TempDir static Path folder;
  private static Platform platform;
  private static StageDependencies stages;

  @BeforeAll
  static void start() throws IOException {
    Logs.configure(Logs.Detail.OFF);
    Platform embedded =
        EmbeddedPlatform.start(
                LIFETIME.own(DataFolder.temporary()), 0, 2, new SimpleMeterRegistry(), LIFETIME)
            .platform();
    ClusterSettings settings =
        new ClusterSettings(
            embedded.cluster().settings().bootstrapServers(),
            Map.of("metadata.max.age.ms", "500"),
            2,
            OptionalInt.empty(),
            ClusterSettings.DEFAULT_RETENTION,
            Map.of());
    platform =
        new Platform(
            LIFETIME.own(new Cluster(settings)),
            embedded.wire(),
            embedded.blobs(),
            embedded.meters());
    StageOptions options = CommandLine.populateCommand(new StageOptions(), "--threads=1");
    stages = options.open(options.catalog(List.of()), LIFETIME);
  }

  @AfterAll
  static void stop() {
    LIFETIME.close();
  }

  @Test
  @Order(1)
  void aHealthyRunLogsNoErrorAndLostOffsetsRepeatNothing() throws Exception {
    try (LogLines log = new LogLines()) {
      try (Service services = stages.start(platform, ALL, "test")) {
        awaitDone(submit("kept", "deleted"));
        awaitIdle();
      }
      assertThat(log.at(Level.ERROR)).isEmpty();
    }
    platform.files("deleted").delete();
    forgetOffsets();
    List<TrackRequest> waiting = submit("waiting");

    try (Service services = stages.start(platform, ALL, "test")) {
      awaitDone(waiting);
      awaitIdle();
    }
    assertRanOnce("kept", "deleted", "waiting");
  }

  @Test
  @Order(2)
  void offsetsLostBeforeThereWasACopyOfThemRepeatNothing() throws Exception {
    List<TrackRequest> waiting = submit("waiting at the upgrade");
    forgetOffsets();
    makeAgain(OffsetLog.TOPIC);
    try (Service services = stages.start(platform, ALL, "test")) {
      awaitDone(waiting);
      awaitIdle();
    }
    assertRanOnce("kept", "deleted", "waiting", "waiting at the upgrade");
  }

  private static void forgetOffsets() throws Exception {
    List<String> groups = ALL.stream().map(Stage::group).toList();
    platform.cluster().admin().deleteConsumerGroups(groups).all().get();
  }

  private static void assertRanOnce(String... once) {
    assertThat(Records.all(platform, Topics.RUNS))
        .extracting(Run::getTrackId)
        .containsExactlyInAnyOrder(once);
    assertThat(Records.all(platform, Lane.LIVE.features())).hasSize(once.length);
    assertThat(Records.all(platform, Topics.TOKENS)).hasSize(once.length);
    assertThat(Records.all(platform, Topics.TRANSCRIPTIONS)).hasSize(once.length);
    assertThat(Records.all(platform, Topics.DEAD_LETTERS)).isEmpty();
  }

  private static void makeAgain(String topic) throws Exception {
    Cluster cluster = platform.cluster();
    cluster.admin().deleteTopics(List.of(topic)).all().get();
    Eventually.until("it is gone", () -> !cluster.topicNames().contains(topic));
    OutageException.outwait(
        Duration.ofMinutes(1),
        () -> {
          TopicSetup.ensure(cluster);
          return topic;
        });
  }

  @Test
  @Order(3)
  void aTopicThatIsMadeAgainIsReadFromItsStart() throws Exception {
    makeAgain(Lane.LIVE.tracks().name());
    // These offsets were all passed in the topic's former life.
    List<TrackRequest> again = submit("kept", "waiting");
    try (Service ingest = stages.start(platform, List.of(Stage.INGEST), "test")) {
      again.forEach(
          r -> assertThat(Records.answer(platform, r).getKind()).isEqualTo(EventKind.SKIPPED));
    }
  }

  @Test
  @Order(4)
  void abortedRecordsAreNoBacklog() throws Exception {
    try (Producer<String, byte[]> producer =
        platform.cluster().producer(Map.of(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "aborts"))) {
      producer.initTransactions();
      producer.beginTransaction();
      for (int i = 0; i < 50; i++) {
        producer.send(new ProducerRecord<>(Lane.BACKFILL.audio().name(), new byte[1])).get();
      }
      producer.abortTransaction();
    }
    TrackRequest request = request("behind aborted records");
    try (Service services = stages.start(platform, ALL, "test");
        Submitter submitter = new Submitter(platform)) {
      submitter.submit(Lane.BACKFILL, List.of(request));
      awaitDone(List.of(request));
      awaitIdle();
    }
  }

  @Test
  @Order(5)
  void runsUnderWayOutliveAddedPartitions() throws Exception {
    Cluster cluster = platform.cluster();
    List<Stage> others = List.of(Stage.INGEST, Stage.FEATURE, Stage.SCORE);
    try (Service services = stages.start(platform, others, "test");
        TopicReader<Run> reader = new TopicReader<>(platform, Topics.RUNS)) {
      List<TrackRequest> divided = submit("a", "b", "c", "d");
      divided.forEach(
          r ->
              Records.await(platform, Topics.RUNS, run -> run.getTrackId().equals(r.getTrackId())));
      String servers = "--bootstrap-servers=" + cluster.settings().bootstrapServers();
      assertThat(Cli.run("scale", 3, servers).ok().out()).contains("neume.tokens: 2 to 3");
      // And by hand, as an operator might, which leaves the changelogs behind.
      cluster
          .admin()
          .createPartitions(
              Topics.GATHERED.stream()
                  .collect(Collectors.toMap(Topic::name, topic -> NewPartitions.increaseTo(5))))
          .all()
          .get();
      Eventually.until(
          "a reader follows",
          () -> {
            reader.poll(Duration.ofMillis(50));
            return reader.positions().size() == 5;
          });

      try (Service inference = stages.start(platform, List.of(Stage.INFERENCE), "test")) {
        awaitDone(divided);
      }
      assertThat(partitionsOf(Topics.TOKENS, ChunkTokens::getTrackId))
          .as("some run's records were divided")
          .isNotEqualTo(partitionsOf(Topics.RUNS, Run::getTrackId));
      assertThat(Records.all(platform, Topics.TRANSCRIPTIONS))
          .extracting(Transcription::getTrackId)
          .doesNotHaveDuplicates();
    }
  }

  private static <T extends SpecificRecord> Map<String, Integer> partitionsOf(
      Topic<T> topic, Function<T, String> trackId) {
    Map<String, Integer> partitions = new HashMap<>();
    try (TopicReader<T> reader = new TopicReader<>(platform, topic)) {
      for (Map<Integer, Long> ends = reader.ends(); !reader.passed(ends); ) {
        reader
            .poll(Duration.ofMillis(20))
            .forEach(d -> partitions.put(trackId.apply(d.value()), d.position().getPartition()));
      }
    }
    return partitions;
  }

  private static TrackRequest request(String trackId) throws IOException {
    return TrackRequest.newBuilder()
        .setTrackId(trackId)
        .setRequestId(UUID.randomUUID().toString())
        .setContent(ByteBuffer.wrap(PluckedTune.of(1, 1).wav()))
        .build();
  }

  private static List<TrackRequest> submit(String... trackIds) throws IOException {
    List<TrackRequest> requests = new ArrayList<>();
    for (String trackId : trackIds) {
      requests.add(request(trackId));
    }
    try (Submitter submitter = new Submitter(platform)) {
      submitter.submit(Lane.LIVE, requests);
    }
    return requests;
  }

  private static void awaitDone(List<TrackRequest> requests) {
    for (TrackRequest request : requests) {
      TrackEvent answer = Records.answer(platform, request);
      assertThat(answer.getKind()).as(answer.getDetail()).isEqualTo(EventKind.DONE);
    }
  }

  private static void awaitIdle() {
    Backlog backlog = new Backlog(platform.cluster());
    Eventually.until(
        "no stage lags",
        () ->
            ALL.stream()
                    .flatMap(
                        stage -> Stream.of(Lane.values()).map(lane -> backlog.lag(stage, lane)))
                    .mapToLong(lag -> lag)
                    .sum()
                == 0);
  }
}
