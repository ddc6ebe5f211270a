package dev.neume.api.upkeep;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Trims the topics and prunes runs, now and then. Every instance may, and none need. */
public final class RetentionTask implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(RetentionTask.class);
  private static final Duration LONGEST_PERIOD = Duration.ofHours(1);

  /** Lets a start settle, and is short enough for a {@code serve} that never runs for long. */
  private static final Duration FIRST_PASS = Duration.ofMinutes(1);

  private static final Duration PRUNING_PERIOD = Duration.ofSeconds(10);
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(10);

  private final Catalogue catalogue;
  private final Counter failures;

  /** One thread for each job, so that a long vacuum holds up no other. */
  private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(3);

  private final List<Future<?>> jobs = new ArrayList<>();
  private final List<Runnable> closing = new ArrayList<>();

  /**
   * @param records how long topics keep their records; empty for good
   * @param runs how many runs of a track keep their files; empty for all
   */
  public RetentionTask(
      Platform platform, Catalogue catalogue, Optional<Duration> records, OptionalInt runs) {
    this.catalogue = catalogue;
    this.failures =
        Counter.builder("neume.upkeep.failures")
            .description("Passes of trimming or pruning that failed, and so put off an erasure")
            .register(platform.meters());
    records.ifPresent(
        keep -> {
          TopicTrimmer trimmer = new TopicTrimmer(platform, catalogue, keep);
          closing.add(trimmer::close);
          Duration period = shorter(keep.dividedBy(8), LONGEST_PERIOD);
          repeat(shorter(period, FIRST_PASS), period, trimmer::pass);
          DatabaseVacuum vacuum = new DatabaseVacuum(catalogue.database(), keep.dividedBy(2));
          repeat(shorter(period, FIRST_PASS), period, () -> vacuum.pass(Instant.now()));
        });
    runs.ifPresent(
        keep -> {
          RunPruner pruner = new RunPruner(platform, catalogue, keep);
          closing.add(pruner::close);
          repeat(PRUNING_PERIOD, PRUNING_PERIOD, pruner::pass);
        });
  }

  private static Duration shorter(Duration a, Duration b) {
    return a.compareTo(b) < 0 ? a : b;
  }

  private void repeat(Duration first, Duration period, Runnable pass) {
    jobs.add(
        timer.scheduleWithFixedDelay(
            () -> attempt(pass), first.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS));
  }

  private void attempt(Runnable pass) {
    try {
      if (catalogue.ready()) {
        pass.run();
      }
    } catch (RuntimeException e) {
      if (!timer.isShutdown()) {
        failures.increment();
        LOG.atWarn().addKeyValue("cause", e.getMessage()).log("Upkeep is put off to its next pass");
      }
    }
  }

  @Override
  public boolean live() {
    return jobs.stream().noneMatch(Future::isDone);
  }

  @Override
  public boolean ready() {
    return true;
  }

  @Override
  public void close() {
    timer.shutdownNow();
    try {
      if (timer.awaitTermination(STOP_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
        closing.forEach(Runnable::run);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
