package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.Version;
import dev.neume.platform.kafka.Submitter;
import dev.neume.text.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code neume delete}. */
@Command(
    name = "delete",
    description = "Takes tracks down, in whatever state they are.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class DeleteCommand implements Callable<Integer> {
  /** Few enough to be deleted from S3 well within one call's time. */
  private static final int BATCH = 100;

  @Parameters(paramLabel = "TRACK", description = "Ids of tracks.")
  private List<String> ids = new ArrayList<>();

  @Option(names = "--ids-file", paramLabel = "FILE", description = "Tracks, one id a line.")
  private Optional<Path> idsFile = Optional.empty();

  @Mixin private EncodingOption encoding;

  @Option(names = "--block", description = "Refuse these ids from now on.")
  private boolean block;

  @Option(names = "--original", description = "Remove originals that you put in the store, too.")
  private boolean original;

  @Option(names = "--unblock", description = "Accept these ids again, in place of deleting.")
  private boolean unblock;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() {
    if (ids.isEmpty() && idsFile.isEmpty()) {
      throw server.wrong("name tracks by id, or with --ids-file");
    }
    if (unblock && (block || original)) {
      throw server.wrong("--unblock goes with neither --block nor --original");
    }
    Set<String> named = new LinkedHashSet<>(ids);
    idsFile.ifPresent(file -> named.addAll(IdList.read(file, encoding.charset())));
    ApiClient api = server.client();
    AnswerPrinter console = server.console();
    int status = 0;
    List<String> usable = new ArrayList<>();
    for (String id : named) {
      try {
        Submitter.check(TrackRequest.newBuilder().setTrackId(id).build());
        if (unblock) {
          unblock(id, api, console);
        } else {
          usable.add(id);
        }
      } catch (BadInputException e) {
        console.remark("neume: " + Row.quoted(id) + ": " + e.getMessage());
        status = CommandRunner.FAILED;
      }
    }
    for (int from = 0; from < usable.size(); from += BATCH) {
      List<String> batch = usable.subList(from, Math.min(usable.size(), from + BATCH));
      api.postJson(
              ApiClient.path("deletions"),
              Map.of("ids", batch, "block", block, "original", original))
          .path("deletions")
          .forEach(deleted -> report(deleted, console));
    }
    return status;
  }

  private static void unblock(String id, ApiClient api, AnswerPrinter console) {
    api.delete(ApiClient.path("blocks", id));
    console.show(
        ApiClient.JSON.createObjectNode().put("id", id).put("blocked", false),
        () -> console.row(id, "unblocked"));
  }

  private static void report(JsonNode deleted, AnswerPrinter console) {
    String id = deleted.path("id").asText();
    console.show(
        deleted,
        () -> console.row(id, deleted.path("blocked").asBoolean() ? "blocked" : "deleted"));
    if (!deleted.path("known").asBoolean()) {
      console.remark(id + ": no such track was listed; any request that waits for it is dropped");
    }
    for (JsonNode key : deleted.path("keptOriginals")) {
      console.remark(id + ": your original " + key.asText() + " is still in the store");
    }
  }
}
