package dev.neume.api.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class IdleSegmentsTest {
  private static final TopicPartition PARTITION = new TopicPartition("neume.events", 0);

  private final IdleSegments segments = new IdleSegments();

  @Test
  void aPartitionThatWasNeverWrittenToIsLeftAlone() {
    assertThat(segments.mayHoldRecords(PARTITION, 0)).isFalse();
  }

  @Test
  void aRecordThatSlipsInBeforeANudgeIsNudgedAgainUntilTwoNudgesMeet() {
    segments.nudged(PARTITION, 10);
    segments.nudged(PARTITION, 13);
    assertThat(segments.mayHoldRecords(PARTITION, 15)).isTrue();

    segments.nudged(PARTITION, 15);
    assertThat(segments.mayHoldRecords(PARTITION, 17)).isFalse();
    assertThat(segments.mayHoldRecords(PARTITION, 18)).isTrue();
  }
}
