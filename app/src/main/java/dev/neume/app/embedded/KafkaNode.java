package dev.neume.app.embedded;

import dev.neume.platform.SetupException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.errors.NotControllerException;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * A KRaft controller and a broker, started one after the other.
 *
 * <p>Kafka 4.4.0 drops a transaction's markers for any partition that has no leader (KAFKA-20734),
 * and the transaction then hangs. A lone broker that was killed meets this as it starts: it still
 * leads in the metadata, begins to end transactions, and then is fenced for having gone away. So
 * its former life is removed before it starts. It then coordinates no transaction until it is given
 * every partition, all in one change of the metadata.
 */
final class KafkaNode implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final SharedServer shared;
  private final ControllerServer controller;
  private final BrokerServer broker;

  KafkaNode(KafkaConfig config) {
    var stored =
        KafkaRaftServer.initializeLogDirs(
            config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
    var voters = QuorumConfig.parseVoterConnections(config.quorumConfig().voters());
    shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            new Metrics(),
            CompletableFuture.completedFuture(voters),
            List.of(),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    broker = new BrokerServer(shared);
    try {
      controller.startup();
      if (voters.size() == 1) {
        removeFormerLife(config.nodeId());
      }
      broker.startup();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** In all but Kafka's own topics, to which an idle Streams client goes on committing. */
  long recordsWritten() {
    long total = 0;
    for (var logs = broker.logManager().allLogs().iterator(); logs.hasNext(); ) {
      var log = logs.next();
      total += Topic.isInternal(log.topicPartition().topic()) ? 0 : log.logEndOffset();
    }
    return total;
  }

  private void removeFormerLife(int nodeId) {
    await("its controller to lead", () -> unregister(nodeId));
    long end = shared.raftManager().client().logEndOffset();
    await("its metadata to load", () -> shared.loader().lastAppliedOffset() >= end - 1);
  }

  /** False if the controller does not lead yet. */
  private boolean unregister(int nodeId) {
    var context =
        new ControllerRequestContext(
            new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
    try {
      controller.controller().unregisterBroker(context, nodeId).join();
      return true;
    } catch (CompletionException e) {
      if (e.getCause() instanceof NotControllerException) {
        return false;
      }
      if (e.getCause() instanceof BrokerIdNotRegisteredException) {
        return true;
      }
      throw e;
    }
  }

  private static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new SetupException("the embedded broker waited in vain for " + what);
      }
      java.util.concurrent.locks.LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
    }
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
    broker.awaitShutdown();
    controller.awaitShutdown();
  }
}
