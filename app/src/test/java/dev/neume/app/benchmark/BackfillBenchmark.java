package dev.neume.app.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.music.Options;
import dev.neume.platform.Platform;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.kafka.TopicReader;
import dev.neume.topics.Lane;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Prints what a large backfill does to live latency, heap and state. It asserts only that the work
 * was done: figures depend on the machine.
 */
@Tag("benchmark")
class BackfillBenchmark {
  private static final int TRACKS = Integer.getInteger("benchmark.tracks", 1000);
  private static final int TRACK_SECONDS = Integer.getInteger("benchmark.seconds", 10);
  private static final int LIVE_SECONDS = 30;
  private static final int PROBES = 9;

  @TempDir Path folder;
  private Platform platform;
  private Submitter submitter;
  private TopicReader<TrackEvent> events;
  private final Set<String> done = new HashSet<>();
  private int backfilled;

  @Test
  void run() throws Exception {
    try (OwnedResources lifetime = new OwnedResources()) {
      platform = lifetime.own(new RunningServer(folder.resolve("data"))).platform();
      submitter = lifetime.own(new Submitter(platform));
      events = lifetime.own(new TopicReader<>(platform, Topics.EVENTS));
      Path live = PluckedTune.of(1, LIVE_SECONDS).writeTo(folder.resolve("live.wav"));
      Path old = PluckedTune.of(2, TRACK_SECONDS).writeTo(folder.resolve("old.wav"));
      List<TrackRequest> backfill = new ArrayList<>();
      for (int i = 0; i < TRACKS; i++) {
        backfill.add(request(old));
      }
      latencies(live, PROBES);
      List<Double> idle = latencies(live, PROBES);
      print("idle: a %d s track takes %s", LIVE_SECONDS, summary(idle));

      long started = System.nanoTime();
      submitter.submit(Lane.BACKFILL, backfill);
      List<Double> busy = new ArrayList<>();
      for (int tenth = 1; tenth <= 10; tenth++) {
        int count = TRACKS * tenth / 10;
        follow(() -> backfilled >= count);
        if (tenth == 1 || tenth == 5 || tenth == 10) {
          printMemory();
        }
        if (tenth < 10) {
          busy.addAll(latencies(live, 1));
        }
      }
      double seconds = (System.nanoTime() - started) / 1e9;
      print("behind the backfill: %s, %.1f times idle", summary(busy), median(busy) / median(idle));
      print(
          "backfill: %.1f tracks a second, %.0f times real time",
          TRACKS / seconds, TRACKS * TRACK_SECONDS / seconds);
      assertThat(Records.all(platform, Topics.DEAD_LETTERS)).isEmpty();
    }
  }

  private TrackRequest request(Path file) throws IOException {
    return submitter
        .store(file, "take.wav", Options.DEFAULTS, Optional.of(UUID.randomUUID().toString()))
        .build();
  }

  private List<Double> latencies(Path file, int count) throws IOException {
    List<Double> seconds = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      long started = System.nanoTime();
      TrackRequest request = request(file);
      submitter.submit(Lane.LIVE, List.of(request));
      follow(() -> done.remove(request.getTrackId()));
      seconds.add((System.nanoTime() - started) / 1e9);
    }
    return seconds;
  }

  private void follow(BooleanSupplier until) {
    while (!until.getAsBoolean()) {
      for (ReadRecord<TrackEvent> delivery : events.poll(Duration.ofMillis(100))) {
        TrackEvent event = delivery.value();
        assertThat(event.getKind()).as(event.getDetail()).isNotEqualTo(EventKind.FAILED);
        if (event.getKind() == EventKind.DONE && event.getBackfill()) {
          backfilled++;
        } else if (event.getKind() == EventKind.DONE) {
          done.add(event.getTrackId());
        }
      }
    }
  }

  private void printMemory() {
    ManagementFactory.getMemoryMXBean().gc();
    print(
        "after %d tracks: %d MB of heap in use, broker included; %.0f runs in the state stores",
        backfilled,
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
        platform.meters().get("neume.open.runs").gauge().value());
  }

  private static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  private static String summary(List<Double> seconds) {
    return String.format(
        Locale.ROOT, "%.2f s (median; worst %.2f s)", median(seconds), Collections.max(seconds));
  }

  @com.google.errorprone.annotations.FormatMethod
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
