package dev.neume.platform.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.FolderBlobStore;
import dev.neume.platform.blob.S3BlobStore;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.metrics.CurrentProblem;
import dev.neume.platform.wire.RegistryClient;
import dev.neume.platform.wire.SchemaRegistry;
import dev.neume.text.TextFile;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that say where a platform's cluster, registry and blob store are. */
public final class ConnectionOptions {
  private static final int MAX_PAUSES = 6;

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
      description = "Of new topics. Default: as many as the cluster keeps of offsets, up to 3.")
  private Optional<Integer> replicas = Optional.empty();

  @Option(
      names = "--retention-hours",
      paramLabel = "N",
      description = "How long new audio and feature topics keep records. Default: 168.")
  private long retentionHours = ClusterSettings.DEFAULT_RETENTION.toHours();

  @Option(
      names = "--topic-config",
      paramLabel = "NAME=VALUE",
      split = ",",
      description = "Settings of new topics in place of Neume's. An empty value leaves one out.")
  private Map<String, String> topicConfig = new HashMap<>();

  @Option(
      names = "--registry-url",
      paramLabel = "URL,...",
      description = "The Schema Registry. Each address is tried in turn.")
  private Optional<String> registryUrls = Optional.empty();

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
      names = "--registry-token-file",
      paramLabel = "FILE",
      description = "A file that holds the bearer token, and is read again for each call.")
  private Optional<Path> registryTokenFile = Optional.empty();

  @Option(
      names = "--blob-store",
      paramLabel = "DIR|s3://BUCKET/PREFIX",
      description = "Where originals and results are kept.")
  private Optional<String> blobStore = Optional.empty();

  @Mixin private S3Options s3 = new S3Options();

  private final CurrentProblem problem = new CurrentProblem("start-up");

  /** Whether a cluster was named. */
  public boolean hasCluster() {
    return bootstrapServers.isPresent();
  }

  public Cluster cluster() {
    return new Cluster(
        new ClusterSettings(
            bootstrapServers.orElseThrow(() -> missing("--bootstrap-servers")),
            kafkaConfig.map(CommandRunner::properties).orElse(Map.of()),
            partitions,
            replicas.map(OptionalInt::of).orElse(OptionalInt.empty()),
            Duration.ofHours(retentionHours),
            topicConfig));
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
    Supplier<Optional<String>> current =
        () -> registryTokenFile.map(file -> "Bearer " + token(file)).or(() -> authorization);
    return registryUrls.map(urls -> new RegistryClient(addresses(urls), current));
  }

  private List<URI> addresses(String urls) {
    try {
      return Stream.of(urls.split(",", -1)).map(String::strip).map(URI::create).toList();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(command.commandLine(), "--registry-url: " + e.getMessage(), e);
    }
  }

  /** A file that is being replaced may be absent or empty for a moment. */
  private static String token(Path file) {
    String cause;
    try {
      String token = TextFile.read(file).strip();
      if (token.matches("[!-~]+")) {
        return token;
      }
      cause = "it must hold one token and nothing else";
    } catch (BadInputException e) {
      cause = CommandRunner.describe(e);
    }
    throw OutageException.refusal("cannot use --registry-token-file " + file + ": " + cause, null);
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

  /** Connects as a service does, which may be started before its cluster, registry or store. */
  public Platform connectPatiently(MeterRegistry meters) {
    return patiently(() -> connect(meters, Duration.ZERO));
  }

  /** Repeats a step of a service's start-up through any outage or refusal, however long. */
  public <T> T patiently(Supplier<T> step) {
    for (int failures = 1; ; failures++) {
      try {
        T result = step.get();
        problem.clear();
        return result;
      } catch (OutageException e) {
        problem.report(String.valueOf(e.getMessage()));
        for (int i = 0; i < Math.min(failures, MAX_PAUSES); i++) {
          OutageException.pause();
        }
      }
    }
  }

  /** What {@link #patiently} is waiting for. */
  public Optional<String> problem() {
    return problem.cause();
  }

  public ParameterException missing(String flag) {
    return new ParameterException(command.commandLine(), "Missing required option: '" + flag + "'");
  }

  private BlobStore open(String location) {
    if (location.startsWith("s3://")) {
      return S3BlobStore.open(location, s3.access());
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
