package dev.neume.app.embedded;

import dev.neume.platform.OutageException;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.OpenTransaction;
import dev.neume.platform.kafka.PartitionScan;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.coordinator.transaction.generated.TransactionLogValue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends transactions that are open in a partition although their coordinator has ended them. Such a
 * transaction stops every reader of the partition for good. It is ended as the coordinator's own
 * log says that it was: a request whose commit was acknowledged must not be aborted.
 */
final class HangingTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(HangingTransactions.class);
  private static final String COORDINATOR_LOG = "__transaction_state";
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private HangingTransactions() {}

  /** For a lone broker that listens in plain text. Returns how many it ended. */
  static int end(Cluster cluster) {
    Set<String> topics =
        cluster.await(
            cluster.admin().listTopics(new ListTopicsOptions().listInternal(true)).names());
    if (!topics.contains(COORDINATOR_LOG)) {
      return 0;
    }
    List<TopicPartition> partitions = cluster.partitions(topics);
    List<OpenTransaction> hanging = new ArrayList<>(OpenTransaction.in(cluster, partitions));
    hanging.removeIf(open -> coordinated(cluster, open));
    if (hanging.isEmpty()) {
      return 0;
    }
    CoordinatorHistory history = history(cluster, hanging);
    hanging.removeIf(history::unfinished);
    // Some may have ended in the ordinary way since the first look.
    hanging.retainAll(OpenTransaction.in(cluster, partitions));
    for (OpenTransaction open : hanging) {
      TransactionResult result =
          history.committed(open) ? TransactionResult.COMMIT : TransactionResult.ABORT;
      LOG.atWarn()
          .addKeyValue("partition", open.partition())
          .addKeyValue("offset", open.firstOffset())
          .addKeyValue("result", result)
          .log("Ending a hanging transaction");
      writeMarker(cluster, open, result);
    }
    return hanging.size();
  }

  private static boolean coordinated(Cluster cluster, OpenTransaction open) {
    var ofProducer = new ListTransactionsOptions().filterProducerIds(List.of(open.producerId()));
    List<String> ids =
        cluster.await(cluster.admin().listTransactions(ofProducer).all()).stream()
            .map(TransactionListing::transactionalId)
            .toList();
    return !ids.isEmpty()
        && cluster.await(cluster.admin().describeTransactions(ids).all()).values().stream()
            .anyMatch(transaction -> transaction.topicPartitions().contains(open.partition()));
  }

  private static CoordinatorHistory history(Cluster cluster, List<OpenTransaction> hanging) {
    Set<Long> producers =
        hanging.stream().map(OpenTransaction::producerId).collect(Collectors.toSet());
    List<TransactionLogValue> history = new ArrayList<>();
    List<TopicPartition> log = cluster.partitions(List.of(COORDINATOR_LOG));
    try (KafkaConsumer<String, byte[]> reader = cluster.consumer(Map.of())) {
      reader.assign(log);
      PartitionScan.to(
          reader,
          reader.endOffsets(log),
          record ->
              Optional.ofNullable(record.value())
                  .map(HangingTransactions::parse)
                  .filter(state -> producers.contains(state.producerId()))
                  .ifPresent(history::add));
    } catch (KafkaException e) {
      throw new OutageException("cannot read " + COORDINATOR_LOG, e);
    }
    return new CoordinatorHistory(history);
  }

  private static TransactionLogValue parse(byte[] bytes) {
    ByteBuffer value = ByteBuffer.wrap(bytes);
    short version = value.getShort();
    return new TransactionLogValue(new ByteBufferAccessor(value), version);
  }

  /** Kafka's admin client can send only markers that abort. */
  private static void writeMarker(Cluster cluster, OpenTransaction open, TransactionResult result) {
    var marker =
        new WriteTxnMarkersRequest.TxnMarkerEntry(
            open.producerId(),
            open.producerEpoch(),
            open.coordinatorEpoch(),
            result,
            List.of(open.partition()),
            (short) 0);
    WriteTxnMarkersRequest request = new WriteTxnMarkersRequest.Builder(List.of(marker)).build();
    RequestHeader header = new RequestHeader(request.apiKey(), request.version(), "neume", 1);
    Node broker = cluster.await(cluster.admin().describeCluster().nodes()).iterator().next();
    try (Socket socket = new Socket(broker.host(), broker.port())) {
      socket.setSoTimeout(Math.toIntExact(PATIENCE.toMillis()));
      byte[] bytes = Utils.toArray(request.serializeWithHeader(header));
      DataOutputStream out = new DataOutputStream(socket.getOutputStream());
      out.writeInt(bytes.length);
      out.write(bytes);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      Set<Errors> answers =
          AbstractResponse.parseResponse(ByteBuffer.wrap(in.readNBytes(in.readInt())), header)
              .errorCounts()
              .keySet();
      if (!answers.equals(Set.of(Errors.NONE))) {
        throw new OutageException(
            "cannot end a transaction in " + open.partition() + ": " + answers);
      }
    } catch (IOException e) {
      throw new OutageException("cannot end a transaction in " + open.partition(), e);
    }
  }
}
