package dev.neume.api.cli;

import dev.neume.api.catalogue.TrackFilter;
import dev.neume.music.BadInputException;
import dev.neume.platform.cli.Version;
import dev.neume.platform.wire.SenderMetadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code neume search}. */
@Command(
    name = "search",
    description = "Lists the tracks that meet every filter, newest first.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class SearchCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "WORD",
      description = "In the name, title, artist, composer, ISRC or id.")
  private List<String> words = new ArrayList<>();

  @Option(names = "--state", paramLabel = "STATE", description = "queued, running, done or failed.")
  private String state = "";

  @Option(names = "--key", paramLabel = "KEY", description = "D, Bb, 'F# minor'.")
  private String key = "";

  @Option(names = "--time-signature", paramLabel = "N/D", description = "The metre: 3/4.")
  private String timeSignature = "";

  @Option(names = "--tempo-min", paramLabel = "BPM", description = "This fast, or faster.")
  private String tempoMin = "";

  @Option(names = "--tempo-max", paramLabel = "BPM", description = "This slow, or slower.")
  private String tempoMax = "";

  @Option(names = "--part", paramLabel = "LIST", description = "All of these play: voice,drums.")
  private String part = "";

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "It is among the models of the results.")
  private String model = "";

  @Option(names = "--warning", paramLabel = "CODE", description = "The results have this warning.")
  private String warning = "";

  @Option(
      names = "--meta",
      paramLabel = "NAME=VALUE",
      description = "Has this metadata. May be repeated.")
  private Map<String, String> meta = new TreeMap<>();

  @Option(names = "--limit", paramLabel = "N", description = "The most to list. Default: 50.")
  private long limit = 50;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() {
    if (limit < 1) {
      throw server.wrong("--limit must be 1 or more");
    }
    TrackListPrinter.print(
        server.client(),
        filter(),
        limit,
        server.console(),
        "ID,STATE,KEY,TEMPO,METRE,PARTS,WARNINGS,NAME",
        track -> {
          List<String> cells = AnswerPrinter.cells(track, "id", "state");
          cells.addAll(TrackListPrinter.findings(track));
          cells.add(TrackListPrinter.joined(track.path("warnings").findValuesAsText("code")));
          cells.add(AnswerPrinter.text(track, "name"));
          return cells;
        });
    return 0;
  }

  private Map<String, String> filter() {
    Map<String, String> filter =
        new TreeMap<>(
            Map.of(
                "q", String.join(" ", words),
                "state", state,
                "key", key,
                "time-signature", timeSignature,
                "tempo-min", tempoMin,
                "tempo-max", tempoMax,
                "part", part,
                "model", model,
                "warning", warning));
    meta.forEach((name, value) -> filter.put(SenderMetadata.PREFIX + name, value));
    try {
      return new TrackFilter(filter).isEmpty() ? Map.of() : filter;
    } catch (BadInputException e) {
      throw server.wrong("--" + e.getMessage());
    }
  }
}
