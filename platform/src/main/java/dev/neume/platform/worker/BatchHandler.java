package dev.neume.platform.worker;

import dev.neume.platform.kafka.ReadRecord;
import dev.neume.topics.Lane;
import java.util.List;

/** What a {@link TransactionalWorker} does with its records. Called from that worker's thread. */
public interface BatchHandler<T> extends AutoCloseable {
  /**
   * Does the slow part, before any transaction opens. An {@code OutageException} or {@code
   * UncheckedIOException} is retried for as long as it takes; other exceptions set a record aside.
   */
  PendingRecords process(Lane lane, List<ReadRecord<T>> batch);

  /** What to publish in place of the output of a record that cannot be processed. */
  PendingRecords setAside(Lane lane, ReadRecord<T> delivery, String cause);

  /** False holds a lane back, while later stages catch up. */
  default boolean admits(Lane lane) {
    return true;
  }

  @Override
  default void close() {}
}
