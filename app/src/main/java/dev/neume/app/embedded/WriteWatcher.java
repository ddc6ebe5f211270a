package dev.neume.app.embedded;

import dev.neume.platform.kafka.IdlePollBackoff;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Wakes resting consumers when anyone writes to the embedded broker. It reads the broker's own
 * counters, which costs far less than the fetches that it saves.
 */
final class WriteWatcher implements AutoCloseable {
  private static final long PERIOD_MILLIS = 250;

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "neume-write-watcher"));
  private long seen;

  @SuppressWarnings("FutureReturnValueIgnored") // Closing the timer ends the task.
  WriteWatcher(EmbeddedBroker broker, IdlePollBackoff backoff) {
    backoff.enable();
    Runnable look =
        () -> {
          long written = broker.recordsWritten();
          if (written != seen) {
            seen = written;
            backoff.wake();
          }
        };
    timer.scheduleWithFixedDelay(look, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
