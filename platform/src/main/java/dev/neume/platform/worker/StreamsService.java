package dev.neume.platform.worker;

import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.SetupException;
import dev.neume.platform.blob.FolderRemoval;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.IdlePollBackoff;
import dev.neume.platform.kafka.KafkaFailures;
import dev.neume.platform.kafka.OffsetLog;
import dev.neume.platform.kafka.TopicSetup;
import dev.neume.platform.metrics.CurrentProblem;
import dev.neume.platform.metrics.StageMeters;
import dev.neume.topics.Stage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a stage's topology exactly once, and keeps it running through outages. */
public final class StreamsService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsService.class);
  private static final Duration DRAIN = Duration.ofSeconds(60);

  /** Long enough for a new thread to join and meet the same failure. */
  private static final Duration RETRY_WITHIN = Duration.ofSeconds(10);

  private final Stage stage;
  private final CurrentProblem problem;
  private final KafkaStreams streams;
  private final Path stateDir;
  private final IdlePollBackoff idleBackoff;

  public StreamsService(Platform platform, Stage stage, Topology topology, StageInstance instance) {
    try {
      // Stores are in memory and restored from their changelogs, so nothing here need last.
      stateDir = Files.createTempDirectory("neume-streams");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    StageMeters meters = new StageMeters(platform.meters(), stage);
    Cluster cluster = platform.cluster();
    this.stage = stage;
    idleBackoff = cluster.idleBackoff();
    problem = new CurrentProblem(stage.label());
    streams =
        new KafkaStreams(
            topology,
            config(cluster, stage, instance, stateDir),
            new StreamsClients(new OffsetLog(platform, stage), idleBackoff));
    streams.setUncaughtExceptionHandler(
        failure -> {
          meters.outage();
          problem.report(KafkaFailures.describe(failure));
          LOG.debug("Replacing a thread", failure);
          if (stage == Stage.SCORE) {
            matchChangelogs(cluster);
          }
          OutageException.pause();
          return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
    streams.start();
  }

  /** Someone may have added partitions by hand. */
  private void matchChangelogs(Cluster cluster) {
    try {
      TopicSetup.matchChangelogs(cluster);
    } catch (OutageException | SetupException e) {
      problem.report(String.valueOf(e.getMessage()));
    }
  }

  private static StreamsConfig config(
      Cluster cluster, Stage stage, StageInstance instance, Path state) {
    Map<String, Object> defaults = new HashMap<>();
    defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, Cluster.SESSION_TIMEOUT_MS);
    defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, Cluster.HEARTBEAT_MS);
    defaults.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20);
    defaults.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    defaults.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 8L << 20);
    defaults.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, Cluster.REQUESTS_IN_FLIGHT);
    defaults.put(ProducerConfig.LINGER_MS_CONFIG, 5);
    defaults.put(StreamsConfig.producerPrefix(ProducerConfig.RETRY_BACKOFF_MS_CONFIG), 20);
    defaults.put(StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG), 20_000);
    defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 50);
    defaults.put(StreamsConfig.POLL_MS_CONFIG, 50);
    // Records are up to 1 MB each, and the default of 1,000 a partition would fill any heap.
    defaults.put(
        StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, stage == Stage.FEATURE ? 2 : 200);
    defaults.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, stage == Stage.FEATURE ? 4 : 200);
    Map<String, Object> fixed =
        Map.of(
            StreamsConfig.APPLICATION_ID_CONFIG, stage.group(),
            StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
            StreamsConfig.NUM_STREAM_THREADS_CONFIG, instance.threads(),
            StreamsConfig.STATE_DIR_CONFIG, state.toString(),
            // Order across topics does not matter here, so never wait for a quiet partition.
            StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    return new StreamsConfig(cluster.config(defaults, fixed));
  }

  @Override
  public boolean live() {
    return !streams.state().hasStartedOrFinishedShuttingDown();
  }

  @Override
  public boolean ready() {
    return problem().isEmpty();
  }

  @Override
  public Optional<String> problem() {
    if (streams.state() != KafkaStreams.State.RUNNING) {
      return problem.cause().or(() -> Optional.of("waiting to join the group " + stage.group()));
    }
    problem.clearAfter(RETRY_WITHIN);
    return problem.cause();
  }

  @Override
  public void close() {
    idleBackoff.wake();
    streams.close(
        CloseOptions.timeout(DRAIN)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    try {
      FolderRemoval.delete(stateDir);
    } catch (IOException e) {
      LOG.atWarn().setCause(e).addKeyValue("folder", stateDir).log("Cannot remove a state folder");
    }
  }
}
