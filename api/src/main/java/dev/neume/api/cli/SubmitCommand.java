package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.models.ModelKind;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Warning;
import dev.neume.platform.OutageException;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.RunOptions;
import dev.neume.platform.cli.Version;
import dev.neume.platform.wire.SenderMetadata;
import dev.neume.topics.Lane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code neume submit}. */
@Command(
    name = "submit",
    description = "Hands recordings to a running platform. Submitting twice does no work twice.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class SubmitCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "INPUT",
      arity = "0..*",
      description =
          "Audio or MIDI files, folders of them, or manifests (.csv, .tsv, .txt, .jsonl).")
  private List<Path> inputs = new ArrayList<>();

  @Option(names = "--id", paramLabel = "ID", description = "Your own id, for a single file.")
  private Optional<String> id = Optional.empty();

  @Option(
      names = "--id-column",
      paramLabel = "NAME",
      description = "The column of a manifest that holds each track's id, such as isrc.")
  private Optional<String> idColumn = Optional.empty();

  @Option(
      names = "--meta",
      paramLabel = "NAME=VALUE",
      description = "Metadata to keep with every track. May be repeated.")
  private Map<String, String> meta = new TreeMap<>();

  @Option(
      names = "--audio-key",
      paramLabel = "KEY",
      description = "A recording that is already in the blob store. May be repeated.")
  private List<String> audioKeys = new ArrayList<>();

  @Option(
      names = "--audio-prefix",
      paramLabel = "PREFIX",
      description = "Every recording in the blob store whose key starts so.")
  private Optional<String> audioPrefix = Optional.empty();

  @Option(
      names = "--id-from",
      paramLabel = "SOURCE",
      description = "For --audio-prefix: digest (of the key; default), key, or stem (of the name).")
  private TrackUploader.IdSource idSource = TrackUploader.IdSource.DIGEST;

  @Mixin private RunOptions options;

  @Option(names = "--force", description = "Run even what has been done before.")
  private boolean force;

  @Option(
      names = "--lane",
      paramLabel = "LANE",
      description = "live (default), or backfill to yield to live work.")
  private Lane lane = Lane.LIVE;

  @Option(names = "--dry-run", description = "Check and list the inputs, and call no server.")
  private boolean dryRun;

  @Option(names = "--wait", description = "Return only when every track is done or has failed.")
  private boolean wait;

  @Option(names = "--jobs", paramLabel = "N", description = "Uploads at once. Default: 4.")
  private int jobs = 4;

  @Mixin private EncodingOption encoding;
  @Mixin private ServerOptions server;

  private int succeeded;
  private int uploaded;
  private int failed;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Map<String, String> common = options.given();
    checkUsage();
    AnswerPrinter console = server.console();
    SubmitInputs found = new SubmitInputs(encoding.charset(), idColumn, console);
    List<ManifestEntry> entries = entries(found);
    if (dryRun) {
      entries.forEach(entry -> list(entry, common, console));
      console.remark(
          AnswerPrinter.count(succeeded, "track")
              + " would be submitted; "
              + failed
              + " would not.");
    } else {
      TrackUploader uploader = uploader(common);
      List<TrackUploader.Outcome> waiting = new ArrayList<>();
      Consumer<TrackUploader.Outcome> each =
          outcome -> {
            if (wait && outcome.error() == null) {
              waiting.add(outcome);
            } else {
              report(outcome, console);
            }
          };
      deliver(entries, uploader, each);
      long others =
          audioPrefix.map(prefix -> uploader.importAll(prefix, idSource, each)).orElse(0L);
      waiting.forEach(outcome -> report(uploader.await(outcome), console));
      console.remark(
          AnswerPrinter.count(succeeded, "track")
              + (wait ? " done, " : " accepted, ")
              + failed
              + " failed; "
              + AnswerPrinter.count(uploaded, "file")
              + " uploaded.");
      if (others > 0) {
        console.remark(
            "Passed over " + AnswerPrinter.count(others, "key") + " not named like audio or MIDI");
      }
    }
    found.countPassedOver();
    return failed == 0 ? 0 : CommandRunner.FAILED;
  }

  private void checkUsage() {
    if (jobs < 1) {
      throw server.wrong("--jobs must be 1 or more");
    }
    if (inputs.isEmpty() && audioKeys.isEmpty() && audioPrefix.isEmpty()) {
      throw server.wrong("give an INPUT, --audio-key or --audio-prefix");
    }
    if (dryRun && audioPrefix.isPresent()) {
      throw server.wrong("--dry-run calls no server, so it cannot list an --audio-prefix");
    }
    boolean several =
        inputs.size() + audioKeys.size() > 1
            || audioPrefix.isPresent()
            || inputs.stream()
                .anyMatch(in -> Files.isDirectory(in) || SubmitManifest.isNamedLikeOne(in));
    if (id.isPresent() && several) {
      throw server.wrong("--id is for one file; give ids to several in a manifest");
    }
    try {
      SenderMetadata.checked(meta);
    } catch (BadInputException e) {
      throw server.wrong("--meta: " + e.getMessage());
    }
  }

  private List<ManifestEntry> entries(SubmitInputs found) throws IOException {
    List<ManifestEntry> entries = new ArrayList<>();
    for (Path input : inputs) {
      entries.addAll(
          id.isPresent()
              ? List.of(ManifestEntry.of(new ManifestEntry.LocalFile(input), id))
              : found.entries(input));
    }
    audioKeys.forEach(
        key -> entries.add(ManifestEntry.of(new ManifestEntry.StoredObject(key), id)));
    return entries;
  }

  /** A model that the server lacks is said once, and not for every track. */
  private TrackUploader uploader(Map<String, String> given) {
    ApiClient api = server.client();
    JsonNode offer = api.get(ApiClient.path("models"), Map.of());
    Map.of("model", ModelKind.NOTES_ROLE, "onset-detector", ModelKind.ONSETS_ROLE)
        .forEach(
            (option, role) -> {
              List<String> names =
                  offer
                      .path("models")
                      .valueStream()
                      .filter(model -> model.path("role").asText().equals(role))
                      .map(model -> model.path("name").asText())
                      .toList();
              String name = given.get(option);
              if (name != null && !names.contains(name)) {
                throw server.wrong(
                    "--"
                        + option
                        + " cannot be '"
                        + name
                        + "'; the server has "
                        + String.join(", ", names));
              }
            });
    Map<String, String> common = new TreeMap<>(given);
    meta.forEach((name, value) -> common.put(SenderMetadata.PREFIX + name, value));
    common.put("force", Boolean.toString(force));
    common.put("lane", EnumLabels.label(lane));
    return new TrackUploader(api, common, offer.path("maxUploadBytes").asLong(Long.MAX_VALUE));
  }

  /** Sends a few at a time, and gives their outcomes in the order of the entries. */
  private void deliver(
      List<ManifestEntry> entries, TrackUploader uploader, Consumer<TrackUploader.Outcome> each)
      throws InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(jobs);
    try {
      Deque<Future<TrackUploader.Outcome>> underWay = new ArrayDeque<>();
      Iterator<ManifestEntry> remaining = entries.iterator();
      while (remaining.hasNext() || !underWay.isEmpty()) {
        while (remaining.hasNext() && underWay.size() < 4L * jobs) {
          ManifestEntry entry = remaining.next();
          underWay.add(pool.submit(() -> uploader.deliver(entry)));
        }
        each.accept(underWay.remove().get());
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof OutageException outage) {
        throw new OutageException(outage.getMessage() + "; run the same command again to go on");
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } finally {
      pool.shutdownNow();
    }
  }

  private void list(ManifestEntry entry, Map<String, String> common, AnswerPrinter console) {
    if (entry instanceof ManifestEntry.Ready track) {
      Map<String, String> merged = new TreeMap<>(common);
      merged.putAll(track.options());
      Map<String, String> kept = new TreeMap<>(meta);
      kept.putAll(track.meta());
      ObjectNode listed = ApiClient.JSON.createObjectNode();
      listed
          .put("source", track.origin())
          .put("id", track.id().orElse(null))
          .put("state", "listed");
      listed
          .put(
              track.audio() instanceof ManifestEntry.LocalFile ? "path" : "audio",
              track.audio().toString())
          .put("name", track.name())
          .putPOJO("options", merged)
          .putPOJO("meta", kept);
      succeeded++;
      console.show(
          listed,
          () -> console.row(track.id().orElse("-"), track.audio().toString(), merged.toString()));
    } else {
      report(TrackUploader.Outcome.refused(entry, ((ManifestEntry.Faulty) entry).cause()), console);
    }
  }

  private void report(TrackUploader.Outcome outcome, AnswerPrinter console) {
    uploaded += outcome.uploaded() ? 1 : 0;
    if (outcome.error() == null) {
      succeeded++;
    } else {
      failed++;
      console.remark("neume: " + outcome.source() + ": " + outcome.error());
    }
    for (Warning warning : outcome.warnings()) {
      console.remark(
          "neume: "
              + outcome.source()
              + ": warning ["
              + warning.code()
              + "]: "
              + warning.message());
    }
    console.show(
        ApiClient.JSON.valueToTree(outcome),
        () -> {
          if (outcome.requestId() != null) {
            console.row(String.valueOf(outcome.id()), outcome.state(), outcome.source());
          }
        });
  }
}
