package dev.neume.app.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.platform.SetupException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;

/** A real Kafka node, broker and KRaft controller in one, that listens only on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  public static final String LOOPBACK = "127.0.0.1";

  private final KafkaNode node;
  private final int port;

  /**
   * @param port where clients connect, or 0 for any free port
   * @param overrides broker properties that replace those of a lone node
   */
  public EmbeddedBroker(Path folder, int port, String clusterId, Map<String, String> overrides) {
    // The broker changes case and numbers its files in the default locale; in Turkish it cannot
    // start.
    Locale.setDefault(Locale.ROOT);
    this.port = freePort(port);
    Properties properties = loneNode(folder, this.port);
    properties.putAll(overrides);
    KafkaConfig config = KafkaConfig.fromProps(properties, false);
    if (!Files.exists(folder.resolve("meta.properties"))) {
      format(folder, config.nodeId(), clusterId);
    }
    node = new KafkaNode(config);
  }

  /** The broker of a data folder. */
  public static EmbeddedBroker start(DataFolder data, int port) {
    Map<String, String> overrides =
        data.isTemporary()
            // Nothing is replayed from a temporary folder, so it keeps little more than is unread.
            ? Map.of("log.retention.bytes", Long.toString(4L << 30))
            // A lone broker has no replica to fall back on after a power cut.
            : Map.of("log.flush.interval.messages", "1");
    return new EmbeddedBroker(data.kafka(), port, Uuid.randomUuid().toString(), overrides);
  }

  /** Checks that a loopback port is free, or for 0 finds one that is. */
  public static int freePort(int port) {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(LOOPBACK)[0])) {
      return socket.getLocalPort();
    } catch (IOException | IllegalArgumentException e) {
      throw new SetupException(
          "cannot listen on port " + port + " (" + e.getMessage() + "); change --kafka-port", e);
    }
  }

  private static Properties loneNode(Path folder, int port) {
    if (folder.toString().contains(",")) {
      throw new SetupException(
          "Kafka cannot keep data under a path with a comma; change --data-dir");
    }
    String controller = LOOPBACK + ":" + freePort(0);
    Properties p = new Properties();
    p.put("process.roles", "broker,controller");
    p.put("node.id", "1");
    p.put("controller.quorum.voters", "1@" + controller);
    p.put("listeners", "PLAINTEXT://" + LOOPBACK + ":" + port + ",CONTROLLER://" + controller);
    p.put("controller.listener.names", "CONTROLLER");
    p.put("log.dirs", folder.toString());
    p.put("auto.create.topics.enable", "false");
    for (String internal :
        List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
      p.put(internal + ".replication.factor", "1");
      p.put(internal + ".num.partitions", "1");
    }
    p.put("transaction.state.log.min.isr", "1");
    p.put("share.coordinator.state.topic.min.isr", "1");
    // No partition may lose its leader while this broker runs, however long it is paused and
    // while it stops: see KafkaNode.
    p.put("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
    p.put("broker.heartbeat.interval.ms", "5000");
    p.put("controlled.shutdown.enable", "false");
    // A data folder may lie unused for years.
    p.put("offsets.retention.minutes", Integer.toString(Integer.MAX_VALUE));
    // Erasing a deleted track waits for these.
    p.put("log.retention.check.interval.ms", "5000");
    p.put("log.initial.task.delay.ms", "1000");
    p.put("log.cleaner.backoff.ms", "2000");
    // The rest shortens start-up and recovery, and keeps the heap small.
    p.put("group.initial.rebalance.delay.ms", "0");
    p.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    p.put("metadata.max.idle.interval.ms", "0");
    p.put("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20));
    p.put("log.index.size.max.bytes", Integer.toString(1 << 20));
    p.put("num.network.threads", "1");
    p.put("num.io.threads", "4");
    return p;
  }

  private static void format(Path folder, int nodeId, String clusterId) {
    try (PrintStream quiet = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8)) {
      new Formatter()
          .setPrintStream(quiet)
          .setNodeId(nodeId)
          .setClusterId(clusterId)
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new SetupException("cannot prepare " + folder + " for Kafka: " + e.getMessage(), e);
    }
  }

  long recordsWritten() {
    return node.recordsWritten();
  }

  public String bootstrapServers() {
    return LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    node.close();
  }
}
