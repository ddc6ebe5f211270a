package dev.neume.platform.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * Slows a process's consumers down while there is no work, since polling is nearly all that an idle
 * process does. Something must call {@link #wake} when a record is written, so it is enabled only
 * beside an embedded broker. Thread-safe.
 */
public final class IdlePollBackoff {
  private static final Duration QUIET = Duration.ofSeconds(10);
  private static final Duration REST = Duration.ofSeconds(30);
  private static final Duration MEMORY = Duration.ofMinutes(1);

  private final Map<Object, Figure> figures = new ConcurrentHashMap<>();
  private volatile boolean enabled;
  private volatile long activeAt = System.nanoTime();

  private record Figure(Object value, long readAt) {}

  public void enable() {
    enabled = true;
  }

  /** Says that something has happened, or is about to. */
  public synchronized void wake() {
    activeAt = System.nanoTime();
    notifyAll();
  }

  /** Runs a consumer's poll, after a rest if the process is idle and the caller can wait. */
  public <K, V> ConsumerRecords<K, V> poll(
      Duration wait, Function<Duration, ConsumerRecords<K, V>> poll) {
    if (enabled && !wait.isZero()) {
      rest();
    }
    ConsumerRecords<K, V> records = poll.apply(wait);
    if (!records.isEmpty()) {
      wake();
    }
    return records;
  }

  /** Reads a figure from the brokers, or repeats one that was read since the process fell idle. */
  public <T> T figure(Object name, Class<T> type, Supplier<T> read) {
    long now = System.nanoTime();
    Figure last = figures.get(name);
    if (enabled
        && last != null
        && last.readAt() - activeAt > QUIET.toNanos()
        && now - last.readAt() < MEMORY.toNanos()) {
      return type.cast(last.value());
    }
    T value = read.get();
    figures.put(name, new Figure(value, now));
    return value;
  }

  private synchronized void rest() {
    long began = System.nanoTime();
    try {
      for (long now = began;
          now - activeAt > QUIET.toNanos() && now - began < REST.toNanos();
          now = System.nanoTime()) {
        TimeUnit.NANOSECONDS.timedWait(this, REST.toNanos() - (now - began));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
