package dev.neume.platform.metrics;

import dev.neume.music.EnumLabels;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.SetupException;
import dev.neume.platform.kafka.Backlog;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import io.micrometer.core.instrument.Gauge;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Exports a stage's lag. It is the lag of the whole group, so every instance reports the same
 * figure. It is read in the background, so a scrape never waits for Kafka, and is NaN while Kafka
 * cannot be reached.
 */
public final class LagGauges implements Service {
  private static final long PERIOD_SECONDS = 5;

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Map<Lane, Double> lags = new ConcurrentHashMap<>();
  private final CurrentProblem problem;
  private final Future<?> refreshing;

  public LagGauges(Platform platform, Stage stage) {
    for (Lane lane : Lane.values()) {
      Gauge.builder("neume.lag.records", () -> lags.getOrDefault(lane, Double.NaN))
          .description("Offsets that the stage's group has yet to commit")
          .tags("stage", stage.label(), "lane", EnumLabels.label(lane))
          .register(platform.meters());
    }
    problem = new CurrentProblem(stage.label());
    Backlog backlog = new Backlog(platform.cluster());
    refreshing =
        timer.scheduleWithFixedDelay(
            () -> refresh(backlog, stage), 0, PERIOD_SECONDS, TimeUnit.SECONDS);
  }

  private void refresh(Backlog backlog, Stage stage) {
    try {
      for (Lane lane : Lane.values()) {
        lags.put(lane, (double) backlog.lag(stage, lane));
      }
      problem.clear();
    } catch (OutageException | SetupException e) {
      lags.clear();
      if (!timer.isShutdown()) {
        problem.report(String.valueOf(e.getMessage()));
      }
    }
  }

  @Override
  public boolean live() {
    return !refreshing.isDone();
  }

  @Override
  public boolean ready() {
    return !lags.isEmpty();
  }

  @Override
  public Optional<String> problem() {
    return problem.cause();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
