package dev.neume.app.embedded;

import static org.apache.kafka.coordinator.transaction.TransactionState.COMPLETE_COMMIT;
import static org.apache.kafka.coordinator.transaction.TransactionState.ONGOING;
import static org.apache.kafka.coordinator.transaction.TransactionState.PREPARE_ABORT;
import static org.apache.kafka.coordinator.transaction.TransactionState.PREPARE_COMMIT;

import dev.neume.platform.kafka.OpenTransaction;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;

/** What the transaction coordinator's log says of open transactions. Its states are in order. */
record CoordinatorHistory(List<TransactionLogValue> states) {
  private static final Set<Byte> DECISIONS = Set.of(PREPARE_COMMIT.id(), PREPARE_ABORT.id());

  /**
   * A coordinator that is still loading lists no transactions, but its log shows which it has yet
   * to end. To end one of those for it could commit half of what it is about to abort.
   */
  boolean unfinished(OpenTransaction open) {
    return last(of(open))
        .filter(state -> state.transactionStatus() == ONGOING.id() || decides(state))
        .filter(state -> names(state, open.partition()))
        .isPresent();
  }

  /**
   * The last decision that names the partition is this transaction's: a later one would have ended
   * it. Once compaction has taken that, only the producer's final state is left to go by.
   */
  boolean committed(OpenTransaction open) {
    return last(of(open).filter(state -> decides(state) && names(state, open.partition())))
        .map(decision -> decision.transactionStatus() == PREPARE_COMMIT.id())
        .orElseGet(
            () ->
                last(of(open))
                    .filter(state -> state.transactionStatus() == COMPLETE_COMMIT.id())
                    .filter(state -> state.producerEpoch() <= open.producerEpoch() + 1)
                    .isPresent());
  }

  private Stream<TransactionLogValue> of(OpenTransaction open) {
    return states.stream().filter(state -> state.producerId() == open.producerId());
  }

  private static boolean decides(TransactionLogValue state) {
    return DECISIONS.contains(state.transactionStatus());
  }

  private static boolean names(TransactionLogValue state, TopicPartition partition) {
    return state.transactionPartitions() != null
        && state.transactionPartitions().stream()
            .anyMatch(
                topic ->
                    topic.topic().equals(partition.topic())
                        && topic.partitionIds().contains(partition.partition()));
  }

  private static <T> Optional<T> last(Stream<T> items) {
    return items.reduce((earlier, later) -> later);
  }
}
