package dev.neume.app.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import dev.neume.app.embedded.EmbeddedBroker;
import dev.neume.app.embedded.EmbeddedSchemaRegistry;
import dev.neume.app.embedded.RegistryRoutes;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.LogLines;
import dev.neume.app.testing.PluckedTune;
import dev.neume.avro.TrackRequest;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.SetupException;
import dev.neume.platform.cli.ConnectionOptions;
import dev.neume.platform.cli.OwnedResources;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.TopicCheck;
import dev.neume.platform.kafka.TopicSetup;
import dev.neume.platform.kafka.WorkerPermissionCheck;
import dev.neume.platform.metrics.Logs;
import dev.neume.platform.metrics.WebServer;
import dev.neume.platform.worker.BatchHandler;
import dev.neume.platform.worker.CorePermits;
import dev.neume.platform.worker.PendingRecords;
import dev.neume.platform.worker.TransactionalWorker;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** Neume on a cluster that it does not control, with the ACLs that the manual lists. */
class RealClusterTest {
  private static final Pattern ACL_ROW =
      Pattern.compile("(?m)^\\| (Topic|Group|TransactionalId) \\| ([^|]+) \\| ([^|]+) \\|");
  private static final OwnedResources LIFETIME = new OwnedResources();

  @TempDir static Path folder;
  private static SecuredBroker broker;
  private static List<AclBinding> documented;
  private static List<String> flags;
  private static String policyRefusal;

  @BeforeAll
  static void start() throws Exception {
    Logs.configure(Logs.Detail.OFF);
    broker = LIFETIME.own(new SecuredBroker(folder));
    documented = documentedRights();
    broker.allow(documented);
    EmbeddedSchemaRegistry registry = LIFETIME.own(new EmbeddedSchemaRegistry(broker.root()));
    WebServer web =
        LIFETIME.own(
            new WebServer(
                "127.0.0.1", 0, WebServer.newMeters(), new RegistryRoutes(registry)::addTo));
    List<String> plain =
        List.of(
            "--bootstrap-servers=" + broker.servers(),
            "--kafka-config=" + properties(broker.login("neume")),
            "--registry-url=http://127.0.0.1:" + web.port() + "/registry",
            "--blob-store=" + folder.resolve("blobs"),
            "--partitions=1",
            "--replicas=1");
    policyRefusal = failure(plain);
    flags = Stream.concat(plain.stream(), Stream.of("--topic-config=segment.bytes=")).toList();
    connect(flags).close();
  }

  @AfterAll
  static void stop() {
    LIFETIME.close();
  }

  @BeforeEach
  void allowWhatIsDocumented() throws Exception {
    broker.allow(documented);
  }

  @Test
  void theDocumentedAclsSufficeOverTlsAndSasl() throws IOException {
    // Its chunks are larger than the broker's own message.max.bytes.
    Path take = PluckedTune.of(3, 5).writeTo(folder.resolve("take.wav"));
    Cli.run("transcribe", take, "--out", folder.resolve("out"), "--threads=1", flags).ok();
    assertThat(folder.resolve("out/take.mid")).isNotEmptyFile();
    Cli.run("scale", 2, flags).ok();
    assertThat(Cli.run("doctor", "--lilypond=none", flags).ok().out())
        .contains("ran a transaction");
  }

  @ParameterizedTest
  @CsvSource({
    "TRANSACTIONAL_ID, WRITE, transactional ids",
    "GROUP, READ, groups",
    "TOPIC, WRITE, topics"
  })
  void aMissingAclIsNamedByDoctorAndByAWorker(
      ResourceType type, AclOperation operation, String named) throws Exception {
    broker.allow(
        documented.stream()
            .filter(
                acl -> acl.pattern().resourceType() != type || acl.entry().operation() != operation)
            .toList());
    try (Platform platform = connect(flags)) {
      assertThatThrownBy(() -> WorkerPermissionCheck.run(platform))
          .hasMessageContainingAll("ACL", named);
      assertNotReady(platform, "ACL", named);
    }
  }

  @Test
  void aRefusedTopicSettingIsNamed() {
    assertThat(policyRefusal).contains("neume", "segment.bytes may not be set", "--topic-config");
  }

  @Test
  void anUntrustedCertificateNamesTheSetting() throws IOException {
    Map<String, String> login = new HashMap<>(broker.login("neume"));
    login.keySet().removeIf(name -> name.startsWith("ssl."));
    List<String> untrusting = new ArrayList<>(flags);
    untrusting.set(1, "--kafka-config=" + properties(login));
    assertThat(failure(untrusting)).contains("TLS", "--kafka-config");
  }

  @Test
  void settingsThatATopicInheritsAreChecked() throws Exception {
    inherit("neume.events", "retention.bytes");
    Eventually.until(
        "the limit is a risk",
        () ->
            TopicCheck.risks(broker.root())
                .contains("retention.bytes is 5000000 and should be -1, on neume.events"));
    inherit("neume.audio", "max.message.bytes");
    try {
      Eventually.until("the broker has the change", () -> !failure(flags).isEmpty());
      assertThat(failure(flags)).contains("raise max.message.bytes of the topic neume.audio");
    } finally {
      alter(
          "neume.audio", new ConfigEntry("max.message.bytes", "2000000"), AlterConfigOp.OpType.SET);
      Eventually.until("it is undone", () -> failure(flags).isEmpty());
    }
  }

  @Test
  void aLowTransactionTimeoutIsNamedAndBrokersThatAreDownStillCount() {
    try (EmbeddedBroker mean =
            new EmbeddedBroker(
                folder.resolve("mean"),
                0,
                "AAAAAAAAAAAAAAAAAAAABA",
                Map.of(
                    "transaction.max.timeout.ms",
                    "60000",
                    "offsets.topic.replication.factor",
                    "3"));
        Cluster counting = new Cluster(ClusterSettings.of(mean.bootstrapServers(), 1))) {
      assertThatThrownBy(() -> TopicSetup.ensure(counting))
          .isInstanceOf(OutageException.class)
          .hasMessageContainingAll("too few brokers", "--replicas");
      List<String> lone = new ArrayList<>(flags.subList(2, flags.size()));
      lone.add("--bootstrap-servers=" + mean.bootstrapServers());
      try (Platform platform = connect(lone)) {
        assertThatThrownBy(() -> WorkerPermissionCheck.run(platform))
            .hasMessageContaining("transaction.max.timeout.ms to 600000");
        assertNotReady(platform, "transaction.max.timeout.ms to 600000");
      }
    }
  }

  private static void assertNotReady(Platform platform, String... words) {
    BatchHandler<TrackRequest> unreached =
        new BatchHandler<>() {
          @Override
          public PendingRecords process(Lane lane, List<ReadRecord<TrackRequest>> batch) {
            throw new AssertionError();
          }

          @Override
          public PendingRecords setAside(
              Lane lane, ReadRecord<TrackRequest> delivery, String cause) {
            throw new AssertionError();
          }
        };
    var settings = new TransactionalWorker.Settings<>(Stage.INGEST, Lane::tracks, "only", 1);
    try (LogLines log = new LogLines();
        WebServer web = new WebServer("127.0.0.1", 0, WebServer.newMeters(), routes -> {});
        Service worker =
            new TransactionalWorker<>(platform, settings, new CorePermits(1), unreached)) {
      web.watch(worker);
      HttpClient http = HttpClient.newHttpClient();
      HttpRequest ready =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + web.port() + "/health/ready"))
              .build();
      Eventually.until(
          "/health/ready gives the cause",
          () -> {
            HttpResponse<String> answer = http.send(ready, HttpResponse.BodyHandlers.ofString());
            return answer.statusCode() == 503 && Stream.of(words).allMatch(answer.body()::contains);
          });
      assertThat(worker.live()).isTrue();
      assertThat(log.at(Level.WARN)).anyMatch(line -> Stream.of(words).allMatch(line::contains));
    }
  }

  private static List<AclBinding> documentedRights() throws IOException {
    List<AclBinding> rights = new ArrayList<>();
    Matcher row = ACL_ROW.matcher(Files.readString(Path.of("../docs/deployment.md")));
    while (row.find()) {
      for (String prefix : row.group(2).replace("`", "").split(", ", -1)) {
        var resource =
            new ResourcePattern(
                ResourceType.valueOf(constant(row.group(1))), prefix, PatternType.PREFIXED);
        for (String operation : row.group(3).split(", ", -1)) {
          var entry =
              new AccessControlEntry(
                  "User:neume",
                  "*",
                  AclOperation.valueOf(constant(operation)),
                  AclPermissionType.ALLOW);
          rights.add(new AclBinding(resource, entry));
        }
      }
    }
    return rights;
  }

  private static String constant(String camelCase) {
    return camelCase.replaceAll("(?<=[a-z])([A-Z])", "_$1").toUpperCase(Locale.ROOT);
  }

  private static Path properties(Map<String, String> values) throws IOException {
    return Files.write(
        Files.createTempFile(folder, "kafka", ".properties"),
        values.entrySet().stream().map(Object::toString).toList());
  }

  private static Platform connect(List<String> words) {
    class Flags {
      @CommandLine.Mixin ConnectionOptions connection;
    }
    return CommandLine.populateCommand(new Flags(), Cli.words(words))
        .connection
        .connect(new SimpleMeterRegistry(), Duration.ofMinutes(1));
  }

  /** Why a process cannot connect, or nothing if it can. */
  private static String failure(List<String> words) {
    try {
      connect(words).close();
      return "";
    } catch (OutageException | SetupException e) {
      return e.getMessage();
    }
  }

  private static void inherit(String topic, String setting) throws Exception {
    alter(topic, new ConfigEntry(setting, null), AlterConfigOp.OpType.DELETE);
  }

  private static void alter(String topic, ConfigEntry entry, AlterConfigOp.OpType how)
      throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    broker
        .root()
        .admin()
        .incrementalAlterConfigs(Map.of(resource, List.of(new AlterConfigOp(entry, how))))
        .all()
        .get();
  }
}
