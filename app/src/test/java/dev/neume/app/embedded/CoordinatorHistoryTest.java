package dev.neume.app.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.platform.kafka.OpenTransaction;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoordinatorHistoryTest {
  private static final OpenTransaction OPEN =
      new OpenTransaction(new TopicPartition("here", 0), 0, 7, (short) 3, 0, Instant.EPOCH);

  @ParameterizedTest
  @CsvSource({
    "PREPARE_COMMIT:here COMPLETE_COMMIT, commit",
    "PREPARE_ABORT:here COMPLETE_ABORT PREPARE_COMMIT:other COMPLETE_COMMIT, abort",
    "PREPARE_COMMIT:here COMPLETE_COMMIT ONGOING:other, commit",
    "PREPARE_COMMIT:here COMPLETE_COMMIT ONGOING:here, leave",
    "PREPARE_COMMIT:here COMPLETE_COMMIT PREPARE_ABORT:here, leave",
    "COMPLETE_COMMIT, commit",
    "COMPLETE_ABORT, abort"
  })
  void aTransactionEndsAsItWasDecidedAndOneUnderWayIsLeftToItsCoordinator(String log, String end) {
    CoordinatorHistory history =
        new CoordinatorHistory(
            Stream.of(log.split(" ")).map(CoordinatorHistoryTest::state).toList());
    assertThat(history.unfinished(OPEN) ? "leave" : history.committed(OPEN) ? "commit" : "abort")
        .isEqualTo(end);
  }

  private static TransactionLogValue state(String text) {
    List<String> words = List.of(text.split(":"));
    return new TransactionLogValue()
        .setProducerId(OPEN.producerId())
        .setProducerEpoch((short) 4)
        .setTransactionStatus(TransactionState.valueOf(words.get(0)).id())
        .setTransactionPartitions(
            words.stream()
                .skip(1)
                .map(
                    topic ->
                        new TransactionLogValue.PartitionsSchema()
                            .setTopic(topic)
                            .setPartitionIds(List.of(0)))
                .toList());
  }
}
