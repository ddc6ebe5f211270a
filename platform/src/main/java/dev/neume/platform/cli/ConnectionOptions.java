package dev.neume.platform.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.FolderBlobStore;
import dev.neume.platform.blob.S3BlobStore;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.wire.RegistryClient;
import dev.neume.platform.wire.SchemaRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say where a platform's cluster, registry and blob store are. */
public final class ConnectionOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT,...",
      description = "Kafka brokers.")
  private Optional<String> bootstrapServers = Optional.empty();

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties for every Kafka client, such as those for TLS and SASL.")
  private Optional<Path> kafkaConfig = Optional.empty();

  @Option(names = "--partitions", paramLabel = "N", description = "Of new topics. Default: 12.")
  private int partitions = 12;

  @Option(
      names = "--replicas",
      paramLabel = "N",
      description = "Of new topics. Default: 3, or every broker if there are fewer.")
  private Optional<Integer> replicas = Optional.empty();

  @Option(
      names = "--retention-hours",
      paramLabel = "N",
      description = "How long new audio and feature topics keep records. Default: 168.")
  private long retentionHours = ClusterSettings.DEFAULT_RETENTION.toHours();

  @Option(names = "--registry-url", paramLabel = "URL", description = "The Schema Registry.")
  private Optional<URI> registryUrl = Optional.empty();

  @Option(
      names = "--registry-user",
      paramLabel = "USER:PASSWORD",
      description = "Basic authentication for the registry.")
  private Optional<String> registryUser = Optional.empty();

  @Option(
      names = "--registry-token",
      paramLabel = "TOKEN",
      description = "A bearer token for the registry.")
  private Optional<String> registryToken = Optional.empty();

  @Option(
      names = "--blob-store",
      paramLabel = "DIR|s3://BUCKET/PREFIX",
      description = "Where originals and results are kept.")
  private Optional<String> blobStore = Optional.empty();

  @Option(names = "--s3-endpoint", paramLabel = "URL", description = "An S3-compatible store.")
  private Optional<URI> s3Endpoint = Optional.empty();

  @Option(names = "--s3-region", paramLabel = "REGION", description = "Default: the AWS SDK's.")
  private Optional<String> s3Region = Optional.empty();

  @Option(names = "--s3-access-key", paramLabel = "KEY", description = "Default: the AWS SDK's.")
  private Optional<String> s3AccessKey = Optional.empty();

  @Option(names = "--s3-secret-key", paramLabel = "KEY", description = "Default: the AWS SDK's.")
  private Optional<String> s3SecretKey = Optional.empty();

  /** Whether a cluster was named. */
  public boolean hasCluster() {
    return bootstrapServers.isPresent();
  }

  public Cluster cluster() {
    return new Cluster(
        new ClusterSettings(
            bootstrapServers.orElseThrow(() -> missing("--bootstrap-servers")),
            kafkaConfig.map(Commands::properties).orElse(Map.of()),
            partitions,
            replicas.map(OptionalInt::of).orElse(OptionalInt.empty()),
            Duration.ofHours(retentionHours)));
  }

  public Optional<SchemaRegistry> registry() {
    Optional<String> authorization =
        registryToken
            .map(token -> "Bearer " + token)
            .or(
                () ->
                    registryUser.map(
                        user ->
                            "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8))));
    return registryUrl.map(url -> new RegistryClient(url, authorization));
  }

  public Optional<BlobStore> blobs() {
    return blobStore.map(this::open);
  }

  /** Connects to all three, each of which must be named, waiting out outages. */
  public Platform connect(MeterRegistry meters, Duration patience) {
    if (!hasCluster()) {
      throw missing("--bootstrap-servers");
    }
    SchemaRegistry registry = registry().orElseThrow(() -> missing("--registry-url"));
    BlobStore blobs =
        OutageException.outwait(patience, this::blobs).orElseThrow(() -> missing("--blob-store"));
    Cluster cluster = cluster();
    try {
      return Platform.connect(cluster, registry, blobs, meters, patience);
    } catch (RuntimeException e) {
      cluster.close();
      blobs.close();
      throw e;
    }
  }

  public ParameterException missing(String flag) {
    return new ParameterException(command.commandLine(), "Missing required option: '" + flag + "'");
  }

  private BlobStore open(String location) {
    if (location.startsWith("s3://")) {
      return S3BlobStore.open(
          location, new S3BlobStore.Access(s3Endpoint, s3Region, s3AccessKey, s3SecretKey));
    }
    if (location.startsWith("file:")) {
      return FolderBlobStore.open(
          Path.of(
              URLDecoder.decode(
                  location.replaceFirst("^file:(//)?", "").replace("+", "%2B"), UTF_8)));
    }
    if (location.contains("://")) {
      throw new ParameterException(
          command.commandLine(), "--blob-store must be a folder or s3://bucket/prefix");
    }
    return FolderBlobStore.open(Path.of(location));
  }
}
