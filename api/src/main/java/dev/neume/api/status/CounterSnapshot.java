package dev.neume.api.status;

import static java.util.Objects.requireNonNull;

import dev.neume.api.catalogue.RunningCounts;
import dev.neume.platform.kafka.Backlog;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Running totals at one time. Two of them give rates. */
record CounterSnapshot(Instant at, long ended, double audioSeconds, Map<Stage, Position> stages) {

  /**
   * @param reached the sum of the stage's committed offsets
   */
  record Position(int workers, long live, long backfill, long reached) {}

  /** These stages, at this moment and with these totals. */
  CounterSnapshot renewed(RunningCounts totals) {
    return new CounterSnapshot(now(), totals.ended(), totals.audioSeconds(), stages);
  }

  private static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.MILLIS);
  }

  static CounterSnapshot take(Backlog backlog, RunningCounts totals) {
    Map<Stage, Position> stages = new EnumMap<>(Stage.class);
    for (Stage stage : Stage.values()) {
      Map<TopicPartition, Long> ends = backlog.ends(stage.inputs());
      Map<TopicPartition, Long> reached = backlog.reached(stage, ends.keySet());
      stages.put(
          stage,
          new Position(
              backlog.workers(stage),
              lag(stage.inputs(Lane.LIVE), ends, reached),
              lag(stage.inputs(Lane.BACKFILL), ends, reached),
              reached.values().stream().mapToLong(Long::longValue).sum()));
    }
    return new CounterSnapshot(now(), totals.ended(), totals.audioSeconds(), stages);
  }

  private static long lag(
      List<Topic<?>> topics, Map<TopicPartition, Long> ends, Map<TopicPartition, Long> reached) {
    return ends.entrySet().stream()
        .filter(end -> topics.stream().anyMatch(topic -> topic.name().equals(end.getKey().topic())))
        .mapToLong(end -> Math.max(0, end.getValue() - reached.getOrDefault(end.getKey(), 0L)))
        .sum();
  }

  ThroughputReading since(CounterSnapshot earlier) {
    double seconds = Math.max(1, Duration.between(earlier.at, at).toMillis() / 1000.0);
    List<StageReading> readings = new ArrayList<>();
    stages.forEach(
        (stage, now) -> {
          double rate =
              Math.max(0, now.reached() - requireNonNull(earlier.stages.get(stage)).reached())
                  / seconds;
          readings.add(
              new StageReading(
                  stage,
                  now.workers(),
                  now.live(),
                  now.backfill(),
                  rounded(rate),
                  secondsLeft(now.live() + now.backfill(), rate)));
        });
    return new ThroughputReading(
        at,
        rounded((ended - earlier.ended) * 60 / seconds),
        rounded((audioSeconds - earlier.audioSeconds) / seconds),
        readings);
  }

  static @Nullable Double secondsLeft(long waiting, double perSecond) {
    if (waiting == 0) {
      return 0.0;
    }
    return perSecond > 0 ? Math.ceil(waiting / perSecond) : null;
  }

  private static double rounded(double value) {
    return Math.round(value * 100) / 100.0;
  }
}
