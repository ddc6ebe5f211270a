package dev.neume.app.fault;

import dev.neume.app.Neume;
import dev.neume.app.embedded.EmbeddedSchemaRegistry;
import dev.neume.app.embedded.RegistryRoutes;
import dev.neume.app.testing.Eventually;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.S3BlobStore;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.metrics.WebServer;
import dev.neume.topics.Stage;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.gaul.s3proxy.S3Proxy;
import org.gaul.s3proxy.auth.AuthenticationType;
import org.gaul.s3proxy.nio2blob.TransientNio2BlobStore;

/**
 * Three brokers and the four services as processes, with S3 and a registry over HTTP. All is on
 * loopback, and every connection to a broker, the store or the registry passes through a proxy.
 */
final class LocalCluster implements AutoCloseable {
  static final int BROKERS = 3;

  private static final Duration PATIENCE = Duration.ofMinutes(10);

  final List<ChildProcess> brokers = new ArrayList<>();
  final List<LoopbackProxy> brokerProxies = new ArrayList<>();
  final Map<Stage, ChildProcess> services = new EnumMap<>(Stage.class);
  LoopbackProxy store;
  LoopbackProxy registry;
  Platform platform;

  private final OwnedResources lifetime = new OwnedResources();

  void start(Path folder) throws Exception {
    String servers = startBrokers(folder);
    store = lifetime.own(new LoopbackProxy(startS3()));
    Cluster cluster = lifetime.own(new Cluster(ClusterSettings.of(servers, BROKERS)));
    EmbeddedSchemaRegistry schemas =
        lifetime.own(OutageException.outwait(PATIENCE, () -> new EmbeddedSchemaRegistry(cluster)));
    WebServer web =
        lifetime.own(
            new WebServer(
                "127.0.0.1", 0, WebServer.newMeters(), new RegistryRoutes(schemas)::addTo));
    registry = lifetime.own(new LoopbackProxy(web.port()));
    URI endpoint = URI.create("http://127.0.0.1:" + store.port());
    var access =
        new S3BlobStore.Access(
            Optional.of(endpoint),
            Optional.of("us-east-1"),
            Optional.of("key"),
            Optional.of("secret"));
    BlobStore blobs = lifetime.own(S3BlobStore.open("s3://neume", access));
    platform = Platform.connect(cluster, schemas, blobs, new SimpleMeterRegistry(), PATIENCE);
    List<String> flags =
        List.of(
            "--bootstrap-servers=" + servers,
            "--registry-url=http://127.0.0.1:" + registry.port() + "/registry",
            "--blob-store=s3://neume",
            "--s3-endpoint=" + endpoint,
            "--s3-region=us-east-1",
            "--s3-access-key=key",
            "--s3-secret-key=secret",
            "--instance-id=only");
    for (Stage stage : Stage.values()) {
      // With two threads, a restart also moves partitions between members of the group.
      List<String> own =
          stage == Stage.INGEST
              ? List.of("--threads=1", AcceptedTracks.CHUNK_FLAG)
              : List.of("--threads=2");
      Path log = folder.resolve(stage.label() + ".log");
      services.put(
          stage,
          lifetime.own(new ChildProcess(log, Neume.class, "service", stage.label(), flags, own)));
    }
  }

  /** Waits until the cluster can again spare a broker. */
  void awaitAllInSync() {
    Cluster cluster = platform.cluster();
    var everyTopic = new ListTopicsOptions().listInternal(true);
    Eventually.until(
        "every partition has three replicas in sync",
        PATIENCE,
        () ->
            OutageException.outwait(
                    PATIENCE,
                    () ->
                        cluster.describe(
                            cluster.await(cluster.admin().listTopics(everyTopic).names())))
                .values()
                .stream()
                .flatMap(topic -> topic.partitions().stream())
                .allMatch(partition -> partition.isr().size() == BROKERS));
  }

  private String startBrokers(Path folder) throws IOException {
    List<Integer> ports = FixedPorts.free(2 * BROKERS);
    for (int id = 0; id < BROKERS; id++) {
      LoopbackProxy proxy = lifetime.own(new LoopbackProxy(ports.get(id)));
      brokerProxies.add(proxy);
      brokers.add(
          lifetime.own(
              new ChildProcess(
                  folder.resolve("broker" + id + ".log"),
                  BrokerNode.class,
                  folder.resolve("broker" + id),
                  id,
                  ports.get(id),
                  proxy.port(),
                  ports.subList(BROKERS, 2 * BROKERS))));
    }
    return brokerProxies.stream()
        .map(p -> "127.0.0.1:" + p.port())
        .collect(Collectors.joining(","));
  }

  private int startS3() throws Exception {
    TransientNio2BlobStore objects = new TransientNio2BlobStore();
    objects.createContainer("neume");
    S3Proxy s3 =
        S3Proxy.builder()
            .blobStore(objects)
            .endpoint(URI.create("http://127.0.0.1:0"))
            .awsAuthentication(AuthenticationType.AWS_V4, "key", "secret")
            .stopTimeout(0)
            .build();
    s3.start();
    lifetime.<AutoCloseable>own(s3::stop);
    return s3.getPort();
  }

  @Override
  public void close() {
    lifetime.close();
  }
}
