package dev.neume.score.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.avro.EventKind;
import dev.neume.avro.Run;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.Transcription;
import dev.neume.models.ModelCatalog;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Format;
import dev.neume.music.NoteEvent;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.FolderBlobStore;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.metrics.Logs;
import dev.neume.platform.wire.ChunkRecords;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.SchemaRegistry;
import dev.neume.platform.wire.WireFormat;
import dev.neume.platform.worker.CorePermits;
import dev.neume.platform.worker.TopologyContext;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunAssemblerTest {
  private static final int CHUNKS = 3;
  private static final long SECOND = SampleClock.RATE_HZ;

  @TempDir Path folder;
  private final List<Runnable> arrivals = new ArrayList<>();
  private WireFormat wire;
  private BlobStore blobs;
  private TopologyTestDriver driver;
  private boolean settled;

  private final Outbox later =
      new Outbox() {
        @Override
        public <T extends SpecificRecord> void send(Topic<T> topic, String key, T record) {
          arrivals.add(() -> pipe(topic, wire.encode(topic, record)));
        }
      };

  @BeforeEach
  void start() {
    Logs.configure(Logs.Detail.OFF);
    wire =
        new WireFormat(
            new SchemaRegistry() {
              @Override
              public int register(String subject, Schema schema) {
                return subject.hashCode();
              }

              @Override
              public Optional<Schema> schema(int id) {
                return Optional.empty();
              }
            });
    blobs = FolderBlobStore.open(folder);
    TopologyContext topologyContext =
        new TopologyContext(wire, blobs, new SimpleMeterRegistry(), new CorePermits(1));
    MissingRecords missing =
        new MissingRecords() {
          @Override
          public boolean settledSince(long epochMillis) {
            return settled;
          }

          @Override
          public Optional<List<Stray>> strays(Run run, long startedAtEpochMillis) {
            return Optional.of(List.of());
          }
        };
    driver =
        new TopologyTestDriver(
            ScoreService.topology(topologyContext, missing, new ModelCatalog(List.of())));
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void joinsANoteAcrossChunksWhateverTheOrderOfArrival() {
    for (int seed = 0; seed < 20; seed++) {
      arrivals.clear();
      queue(run("run" + seed), Set.of());
      Collections.shuffle(arrivals, new Random(seed));
      arrivals.forEach(Runnable::run);

      List<Transcription> finished = read(Topics.TRANSCRIPTIONS);
      assertThat(finished).hasSize(1);
      assertThat(
              new String(
                      new TrackFiles(blobs, "track")
                          .result("run" + seed, Format.NOTES)
                          .orElseThrow(),
                      UTF_8)
                  .lines())
          .hasSize(2)
          .last()
          .asString()
          .matches("0\\.50*,2\\.50*,60,80.*");
      assertThat(read(Topics.EVENTS))
          .extracting(TrackEvent::getKind)
          .containsExactly(EventKind.DONE);
      assertThat(stored()).isZero();
    }
  }

  @Test
  void aRepeatedRecordDoesNotStandInForAMissingOne() {
    queue(run("run"), Set.of(2));
    arrivals.forEach(Runnable::run);
    arrivals.forEach(Runnable::run);
    assertThat(read(Topics.EVENTS)).isEmpty();
  }

  @Test
  void aLateChunkIsWaitedForAndALostOneFailsTheRun() {
    queue(run("run"), Set.of(1));
    arrivals.forEach(Runnable::run);
    review(Duration.ofDays(3));
    assertThat(read(Topics.EVENTS)).isEmpty();

    settled = true;
    review(RunAssembler.REVIEW);
    assertThat(read(Topics.EVENTS))
        .singleElement()
        .matches(event -> event.getKind() == EventKind.FAILED)
        .matches(
            event ->
                event.getDetail().startsWith("1 of its 3 chunks never arrived, first chunk 1"));
    assertThat(read(Topics.DEAD_LETTERS))
        .singleElement()
        .matches(letter -> letter.getRetry() != null);
    assertThat(new TrackFiles(blobs, "track").run("run").failed()).isTrue();
    assertThat(stored()).isZero();
  }

  @Test
  void deadLettersFailARunOnceAndItsOtherChunksAreDropped() {
    Run run = run("run");
    later.send(DeadLetters.of(Stage.INFERENCE, run, "no such model").build());
    queue(run, Set.of(1, 2));
    later.send(DeadLetters.of(Stage.INFERENCE, run, "no such model").build());
    arrivals.forEach(Runnable::run);
    settled = true;
    review(RunAssembler.REVIEW);

    assertThat(read(Topics.EVENTS))
        .extracting(TrackEvent::getDetail)
        .containsExactly("no such model");
    assertThat(stored()).isZero();
  }

  @Test
  void anUnreadableRecordIsKeptAndBlocksNothing() {
    pipe(Topics.TOKENS, "not Avro".getBytes(UTF_8));
    queue(run("run"), Set.of());
    arrivals.forEach(Runnable::run);

    assertThat(blobs.get(read(Topics.DEAD_LETTERS).get(0).getPayload()))
        .hasValue("not Avro".getBytes(UTF_8));
    assertThat(read(Topics.TRANSCRIPTIONS)).hasSize(1);
  }

  private static Run run(String id) {
    return Run.newBuilder()
        .setTrackId("track")
        .setRunId(id)
        .setRequestId("")
        .setName("take.mid")
        .setAudio("key")
        .setOptions(Options.DEFAULTS.toMap())
        .setModels(List.of())
        .setFeatures(List.of())
        .setChunkCount(CHUNKS)
        .setSampleCount(CHUNKS * SECOND)
        .setSampleRate(SampleClock.RATE_HZ)
        .setLevel(0)
        .setTuningCents(0)
        .setBackfill(false)
        .setRequestedAt(Instant.EPOCH)
        .build();
  }

  /** A run with one note, held from its first chunk into its last. */
  private void queue(Run run, Set<Integer> lost) {
    List<List<NoteEvent>> events =
        List.of(
            List.of(NoteEvent.on(SECOND / 2, 60, 80)),
            List.of(),
            List.of(NoteEvent.off(5 * SECOND / 2, 60)));
    later.send(Topics.RUNS, "track", run);
    for (int i = 0; i < CHUNKS; i++) {
      if (!lost.contains(i)) {
        Span span = new Span(i * SECOND, (i + 1) * SECOND);
        ChunkRecords.of(
                run, i, new ChunkTranscript(span, List.of(), List.of(), events.get(i)), null)
            .sendTo(later);
      }
    }
  }

  private void review(Duration step) {
    driver.advanceWallClockTime(step);
    driver.advanceWallClockTime(step);
  }

  private long stored() {
    return driver.getKeyValueStore(OpenRuns.PIECES).approximateNumEntries()
        + driver.getKeyValueStore(OpenRuns.COUNTS).approximateNumEntries();
  }

  private void pipe(Topic<?> topic, byte[] value) {
    driver
        .createInputTopic(topic.name(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput("track", value);
  }

  private <T extends SpecificRecord> List<T> read(Topic<T> topic) {
    return driver
        .createOutputTopic(topic.name(), new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(bytes -> wire.decode(topic, bytes))
        .toList();
  }
}
