package dev.neume.score.service;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.Run;
import dev.neume.avro.TrackWarning;
import dev.neume.music.EnumLabels;
import dev.neume.music.Warning;
import dev.neume.platform.metrics.StageMeters;
import dev.neume.topics.Lane;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The metrics of whole runs, which only the last stage can know. */
final class ScoreMeters {
  private final Map<Lane, Timer> latency = new EnumMap<>(Lane.class);
  private final MeterRegistry meters;
  private final Counter done;
  private final Counter failed;
  private final AtomicLong openRuns = new AtomicLong();

  ScoreMeters(MeterRegistry meters) {
    for (Lane lane : Lane.values()) {
      latency.put(
          lane,
          Timer.builder("neume.track.latency")
              .description("From a request to its results")
              .tag("lane", EnumLabels.label(lane))
              .serviceLevelObjectives(
                  StageMeters.buckets(500, 1000, 2500, 5000, 15_000, 60_000, 300_000, 3_600_000))
              .register(meters));
    }
    this.meters = meters;
    Warning.CODES.forEach(code -> warning(meters, code));
    done = outcome(meters, "done");
    failed = outcome(meters, "failed");
    Gauge.builder("neume.open.runs", openRuns::get)
        .description("Runs in this instance's state stores")
        .register(meters);
  }

  private static Counter outcome(MeterRegistry meters, String outcome) {
    return Counter.builder("neume.runs")
        .description("Runs that have ended")
        .tag("outcome", outcome)
        .register(meters);
  }

  private static Counter warning(MeterRegistry meters, String code) {
    return Counter.builder("neume.warnings")
        .description("Warnings of finished runs")
        .tag("code", code)
        .register(meters);
  }

  void done(Run run, List<TrackWarning> warnings) {
    warnings.forEach(warning -> warning(meters, warning.getCode()).increment());
    done.increment();
    requireNonNull(latency.get(Lane.of(run)))
        .record(Duration.between(run.getRequestedAt(), Instant.now()));
  }

  void failed() {
    failed.increment();
  }

  void openRunsChanged(long change) {
    openRuns.addAndGet(change);
  }
}
