package dev.neume.platform.metrics;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.Run;
import dev.neume.music.EnumLabels;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * One stage's metrics. Work is counted when it is computed, so work that is repeated after a failed
 * transaction counts twice. Every series exists from the start, so that rates begin at zero.
 */
public final class StageMeters {
  private final Map<Lane, Counter> audioSeconds = new EnumMap<>(Lane.class);
  private final Timer work;
  private final DistributionSummary batchSize;
  private final Counter failures;
  private final Counter outages;

  public StageMeters(MeterRegistry meters, Stage stage) {
    String label = stage.label();
    for (Lane lane : Lane.values()) {
      audioSeconds.put(
          lane,
          Counter.builder("neume.audio.seconds")
              .description("Seconds of audio processed")
              .tags("stage", label, "lane", EnumLabels.label(lane))
              .register(meters));
    }
    work =
        Timer.builder("neume.work")
            .description("Time to process one batch")
            .tag("stage", label)
            .serviceLevelObjectives(buckets(10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000))
            .register(meters);
    batchSize =
        DistributionSummary.builder("neume.batch.size")
            .description("Records in a batch")
            .tag("stage", label)
            .register(meters);
    failures =
        Counter.builder("neume.failures")
            .description("Records set aside as dead letters")
            .tag("stage", label)
            .register(meters);
    outages =
        Counter.builder("neume.outages")
            .description("Retries because the broker, registry or store could not be reached")
            .tag("stage", label)
            .register(meters);
  }

  public static Duration[] buckets(long... milliseconds) {
    return Arrays.stream(milliseconds).mapToObj(Duration::ofMillis).toArray(Duration[]::new);
  }

  public void processed(Run run, long samples) {
    requireNonNull(audioSeconds.get(Lane.of(run)))
        .increment((double) samples / run.getSampleRate());
  }

  public <T> T timeBatch(int records, Supplier<T> batch) {
    long started = System.nanoTime();
    T result = batch.get();
    work.record(Duration.ofNanos(System.nanoTime() - started));
    batchSize.record(records);
    return result;
  }

  public void failed() {
    failures.increment();
  }

  public void outage() {
    outages.increment();
  }
}
