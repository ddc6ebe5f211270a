package dev.neume.platform.worker;

import dev.neume.platform.wire.Outbox;

/** Records that are ready to be sent. It is closed once their transaction has ended. */
public interface PendingRecords extends AutoCloseable {
  void sendTo(Outbox outbox);

  /** Whether sending may take minutes, and so needs a transaction with a long timeout. */
  default boolean large() {
    return false;
  }

  @Override
  default void close() {}
}
