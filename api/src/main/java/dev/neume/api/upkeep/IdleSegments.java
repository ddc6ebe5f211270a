package dev.neume.api.upkeep;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Which partitions may still have records in their open segment. A nudge is an aborted record that
 * is sent to make the broker close that segment, and nothing tells whether it did. It does not if a
 * record slips in just before it, or if the broker has yet to hear of a new {@code segment.ms}. So
 * a segment counts as closed only after two nudges with nothing between them.
 */
final class IdleSegments {
  /** An aborted record and its marker. */
  private static final int OFFSETS_PER_NUDGE = 2;

  private final Map<TopicPartition, Long> nudgedUntil = new HashMap<>();
  private final Map<TopicPartition, Long> closedUntil = new HashMap<>();

  /**
   * @param end the partition's next offset
   */
  boolean mayHoldRecords(TopicPartition partition, long end) {
    return end > closedUntil.getOrDefault(partition, 0L);
  }

  /** Nudges must be further apart than a segment stays open. */
  void nudged(TopicPartition partition, long offset) {
    Long before = nudgedUntil.put(partition, offset + OFFSETS_PER_NUDGE);
    if (before != null && before == offset) {
      closedUntil.put(partition, offset + OFFSETS_PER_NUDGE);
    }
  }
}
