package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.neume.api.export.Export;
import dev.neume.api.export.ExportCheckpoint;
import dev.neume.api.export.ExportDestination;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.blob.S3BlobStore;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.S3Options;
import dev.neume.platform.cli.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code neume export}. */
@Command(
    name = "export",
    description = "Writes the catalogue's results as Parquet tables. Run it again to resume.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class ExportCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR|s3://BUCKET/PREFIX",
      description = "Where the tables go.")
  private String out = "";

  @Option(
      names = "--since",
      paramLabel = "CURSOR",
      description = "Only what changed after the export that printed this cursor.")
  private Optional<String> since = Optional.empty();

  @Option(
      names = "--tracks-per-file",
      paramLabel = "N",
      description = "Also the most that a resumed export repeats. Default: 10000.")
  private int tracksPerFile = 10_000;

  @Option(names = "--jobs", paramLabel = "N", description = "Downloads at once. Default: 8.")
  private int jobs = 8;

  @Mixin private S3Options s3;

  @Mixin private ServerOptions server;

  private record ApiSource(ApiClient api) implements Export.Source {
    @Override
    public JsonNode changes(Optional<String> since, Optional<String> after, int limit) {
      return api.get(
          ApiClient.path("changes"),
          Map.of(
              "since",
              since.orElse(""),
              "after",
              after.orElse(""),
              "limit",
              Integer.toString(limit)));
    }

    @Override
    public Optional<byte[]> result(String trackId, String runId) {
      Optional<byte[]> result =
          api.download(ApiClient.path("tracks", trackId, "files", "json"), Map.of("run", runId));
      if (result.isEmpty()
          && api.download(ApiClient.path("tracks", trackId), Map.of()).isPresent()) {
        throw new BadInputException("the server has no JSON result of run " + runId);
      }
      return result;
    }
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (jobs < 1 || tracksPerFile < 1) {
      throw server.wrong("--jobs and --tracks-per-file must be 1 or more");
    }
    if (out.contains("://") && !out.startsWith("s3://")) {
      throw server.wrong("--out must be a folder or s3://bucket/prefix");
    }
    AnswerPrinter console = server.console();
    Export.Source source = new ApiSource(server.client());
    ExportCheckpoint done;
    try (ExportDestination destination = destination()) {
      done = new Export(source, destination, tracksPerFile, jobs, console::remark).run(since);
    } catch (OutageException e) {
      throw new OutageException(e.getMessage() + "; run the same command again to go on");
    }
    console.remark(
        "Exported %s and %s; %s failed."
            .formatted(
                AnswerPrinter.count(done.tracks(), "track"),
                AnswerPrinter.count(done.deletions(), "deletion"),
                done.failed()));
    console.show(ApiClient.JSON.valueToTree(done), () -> console.line(done.cursor()));
    return done.failed() == 0 ? 0 : CommandRunner.FAILED;
  }

  private ExportDestination destination() {
    return out.startsWith("s3://")
        ? new ExportDestination.Bucket(S3BlobStore.openUnmarked(out, s3.access()))
        : new ExportDestination.Folder(Path.of(out));
  }
}
