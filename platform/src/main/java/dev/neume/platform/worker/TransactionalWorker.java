package dev.neume.platform.worker;

import dev.neume.avro.DeadLetter;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.kafka.KafkaFailures;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.TransactionalSender;
import dev.neume.platform.metrics.CurrentProblem;
import dev.neume.platform.metrics.StageMeters;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One thread that reads a stage's two lanes, live first. It computes, then commits outputs and
 * offsets in one short transaction. A record that cannot be processed is set aside alone.
 */
public final class TransactionalWorker<T extends SpecificRecord> implements Service {
  /** Restarts and kills of a healthy service also count, so a good record needs some slack. */
  public static final int MAX_CRASHES = 5;

  private static final Logger LOG = LoggerFactory.getLogger(TransactionalWorker.class);
  private static final int MAX_TRIES = 3;
  private static final Duration SHORT_TRANSACTION = Duration.ofSeconds(15);

  /** A failed record comes again within this time, unless it has gone to another worker. */
  private static final Duration RETRY_WITHIN = Duration.ofSeconds(5);

  private final Platform platform;
  private final Settings<T> settings;
  private final CorePermits cores;
  private final BatchHandler<T> step;
  private final StageMeters meters;
  private final TransactionalSender shortSender;
  private final TransactionalSender longSender;
  private final CurrentProblem problem;
  private final Thread thread;
  private volatile boolean closing;
  private volatile boolean ready;

  /**
   * @param member unique in the group, and best the same after a restart, which then takes over its
   *     partitions and ends its open transaction at once
   */
  public record Settings<T extends SpecificRecord>(
      Stage stage, Function<Lane, Topic<T>> input, String member, int batchSize) {}

  public TransactionalWorker(
      Platform platform, Settings<T> settings, CorePermits cores, BatchHandler<T> step) {
    String id = settings.stage().group() + "-" + settings.member();
    this.platform = platform;
    this.settings = settings;
    this.cores = cores;
    this.step = step;
    this.meters = new StageMeters(platform.meters(), settings.stage());
    this.shortSender = new TransactionalSender(platform, id, SHORT_TRANSACTION);
    this.longSender = new TransactionalSender(platform, id + "-long", TransactionalSender.LONGEST);
    this.problem = new CurrentProblem(settings.stage().label());
    this.thread = new Thread(this::run, id);
    thread.start();
  }

  private void run() {
    try (step;
        shortSender;
        longSender) {
      while (!closing) {
        // After a failed commit nobody knows whether it took effect. A new consumer starts from
        // the committed offsets, once the new producers have settled the transaction.
        try (LaneQueues inbox =
            new LaneQueues(platform, settings.stage(), settings.member(), settings.batchSize())) {
          shortSender.connect();
          longSender.connect();
          consume(inbox);
        } catch (KafkaException | CommitFailure | OutageException e) {
          waitOut(e);
        }
      }
    } catch (RuntimeException | Error e) {
      LOG.atError().setCause(e).addKeyValue("stage", settings.stage().label()).log("Worker died");
    }
  }

  private void consume(LaneQueues inbox) {
    boolean idle = false;
    while (!closing) {
      inbox.fetch(idle);
      try {
        Optional<Lane> lane =
            Arrays.stream(Lane.values()).filter(l -> inbox.has(l) && step.admits(l)).findFirst();
        idle = lane.isEmpty();
        if (lane.isPresent()) {
          handle(inbox, lane.get(), inbox.peek(lane.get()));
          problem.clear();
        } else if (inbox.joined()) {
          problem.clearAfter(RETRY_WITHIN);
        }
        ready = inbox.joined() && problem.cause().isEmpty();
      } catch (OutageException | UncheckedIOException e) {
        waitOut(e);
      }
    }
  }

  private void handle(LaneQueues inbox, Lane lane, List<ConsumerRecord<String, byte[]>> batch) {
    ConsumerRecord<String, byte[]> first = batch.get(0);
    if (!inbox.suspect(first)) {
      process(inbox, lane, batch);
      return;
    }
    int crashes = inbox.crashes(first);
    if (crashes >= MAX_CRASHES) {
      setAside(inbox, lane, first, "its worker died " + crashes + " times while processing it");
      return;
    }
    inbox.recordCrashes(first, crashes + 1);
    try {
      process(inbox, lane, batch);
    } catch (OutageException | UncheckedIOException survived) {
      inbox.recordCrashes(first, crashes);
      throw survived;
    } catch (CommitFailure survived) {
      // Only if the commit did not happen: otherwise this would move the offset back.
      if (inbox.crashes(first) > crashes) {
        inbox.recordCrashes(first, crashes);
      }
      throw survived;
    }
  }

  private void process(LaneQueues inbox, Lane lane, List<ConsumerRecord<String, byte[]>> batch) {
    for (int tries = 1; ; tries++) {
      try {
        List<ReadRecord<T>> deliveries =
            batch.stream().map(record -> decode(lane, record)).toList();
        Supplier<PendingRecords> work = () -> step.process(lane, deliveries);
        commit(inbox, lane, batch, cores.use(() -> meters.timeBatch(batch.size(), work)));
        return;
      } catch (OutageException | UncheckedIOException | CommitFailure e) {
        throw e;
      } catch (RuntimeException e) {
        if (batch.size() > 1) {
          batch.forEach(record -> process(inbox, lane, List.of(record)));
          return;
        }
        if (e instanceof BadInputException || tries == MAX_TRIES) {
          setAside(inbox, lane, batch.get(0), DeadLetters.cause(e));
          return;
        }
      }
    }
  }

  private void setAside(
      LaneQueues inbox, Lane lane, ConsumerRecord<String, byte[]> record, String cause) {
    List<ConsumerRecord<String, byte[]>> alone = List.of(record);
    try {
      commit(inbox, lane, alone, step.setAside(lane, decode(lane, record), cause));
    } catch (BadInputException unreadable) {
      DeadLetter letter =
          DeadLetters.unreadable(
              settings.stage(),
              ReadRecord.positionOf(record),
              record.value(),
              cause,
              platform.blobs());
      commit(inbox, lane, alone, outbox -> outbox.send(letter));
    }
    meters.failed();
  }

  private ReadRecord<T> decode(Lane lane, ConsumerRecord<String, byte[]> record) {
    return ReadRecord.of(
        record, platform.wire().decode(settings.input().apply(lane), record.value()));
  }

  private void commit(
      LaneQueues inbox,
      Lane lane,
      List<ConsumerRecord<String, byte[]>> batch,
      PendingRecords output) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    batch.forEach(r -> offsets.put(LaneQueues.partition(r), new OffsetAndMetadata(r.offset() + 1)));
    try (output) {
      (output.large() ? longSender : shortSender).commit(output::sendTo, offsets, inbox.group());
    } catch (OutageException | UncheckedIOException e) {
      throw new CommitFailure(e);
    }
    inbox.done(lane, batch);
  }

  private void waitOut(RuntimeException outage) {
    meters.outage();
    problem.report(KafkaFailures.describe(outage));
    ready = false;
    OutageException.pause();
  }

  @Override
  public boolean live() {
    return thread.isAlive();
  }

  @Override
  public boolean ready() {
    return ready && live();
  }

  @Override
  public Optional<String> problem() {
    return ready()
        ? Optional.empty()
        : problem
            .cause()
            .or(() -> Optional.of("waiting to join the group " + settings.stage().group()));
  }

  @Override
  public void close() {
    closing = true;
    platform.cluster().idleBackoff().wake();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** A transaction that may or may not have been committed. */
  private static final class CommitFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CommitFailure(RuntimeException cause) {
      super(cause.getMessage(), cause);
    }
  }
}
