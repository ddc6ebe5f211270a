package dev.neume.app.direct;

import dev.neume.topics.Stage;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The time spent in each stage, added up over all threads. Thread-safe. */
public final class StageTimes {
  private final AtomicLongArray nanoseconds = new AtomicLongArray(Stage.values().length);

  <T> T of(Stage stage, Supplier<T> work) {
    long started = System.nanoTime();
    try {
      return work.get();
    } finally {
      nanoseconds.addAndGet(stage.ordinal(), System.nanoTime() - started);
    }
  }

  public String summary() {
    return Stream.of(Stage.values())
        .map(
            stage ->
                String.format(
                    Locale.ROOT, "%s %.2f", stage.label(), nanoseconds.get(stage.ordinal()) / 1e9))
        .collect(Collectors.joining(", ", "Seconds by stage: ", ""));
  }
}
