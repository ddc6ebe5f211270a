package dev.neume.api.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.cli.Version;
import dev.neume.topics.Stage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code neume dead-letters}. */
@Command(
    name = "dead-letters",
    description = "Lists, retries or dismisses work that was set aside.",
    mixinStandardHelpOptions = true,
    sortOptions = false,
    versionProvider = Version.class)
public final class DeadLettersCommand implements Callable<Integer> {
  private static final String LETTERS = "dead-letters";

  private enum Action {
    LIST,
    RETRY,
    DISMISS
  }

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description = "list (default), retry or dismiss.")
  private String verb = "list";

  @Parameters(
      index = "1..*",
      paramLabel = "LETTER",
      description = "Ids of letters to retry or dismiss.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--all",
      description = "List closed letters too; or retry or dismiss every open one.")
  private boolean all;

  @Option(
      names = "--stage",
      paramLabel = "STAGE",
      description = "Only those of ingest, feature, inference or score.")
  private Optional<Stage> stage = Optional.empty();

  @Option(names = "--track", paramLabel = "TRACK", description = "Only those of this track.")
  private Optional<String> track = Optional.empty();

  @Option(names = "--dry-run", description = "List what would be retried or dismissed.")
  private boolean dryRun;

  @Mixin private ServerOptions server;

  @Override
  public Integer call() {
    Action action = action();
    boolean filtered = all || stage.isPresent() || track.isPresent();
    if (action == Action.LIST ? !ids.isEmpty() : ids.isEmpty() != filtered) {
      throw server.wrong(
          action == Action.LIST
              ? "list takes no ids; narrow it with --stage or --track"
              : "name letters by id, or else choose them with --all, --stage or --track");
    }
    ApiClient api = server.client();
    AnswerPrinter console = server.console();
    if (action == Action.LIST) {
      print(letters(api, all), console);
      return 0;
    }
    if (dryRun) {
      print(
          chosen(action, api, console).stream()
              .filter(l -> filtered || ids.contains(l.path("id").asText()))
              .toList(),
          console);
      return 0;
    }
    int status = 0;
    for (String id :
        filtered
            ? chosen(action, api, console).stream().map(l -> l.path("id").asText()).toList()
            : ids) {
      try {
        act(action, id, api, console);
      } catch (BadInputException e) {
        console.remark("neume: " + id + ": " + e.getMessage());
        status = CommandRunner.FAILED;
      }
    }
    return status;
  }

  private Action action() {
    try {
      return EnumLabels.parse(Action.class, "the action", verb);
    } catch (BadInputException e) {
      throw server.wrong(String.valueOf(e.getMessage()));
    }
  }

  /** All are read before any is retried, so a track that fails again is not met twice. */
  private List<JsonNode> letters(ApiClient api, boolean closedToo) {
    Map<String, String> filter =
        Map.of(
            "all",
            Boolean.toString(closedToo),
            "stage",
            stage.map(Stage::label).orElse(""),
            "track",
            track.orElse(""));
    List<JsonNode> letters = new ArrayList<>();
    api.each(ApiClient.path(LETTERS), filter, "deadLetters", Long.MAX_VALUE, letters::add);
    return letters;
  }

  /** Oldest first, so that a track's latest request stays its latest. */
  private List<JsonNode> chosen(Action action, ApiClient api, AnswerPrinter console) {
    List<JsonNode> letters = letters(api, false);
    Collections.reverse(letters);
    int open = letters.size();
    if (action == Action.RETRY
        && letters.removeIf(letter -> !letter.path("retryable").asBoolean())) {
      console.remark(
          "Leaving "
              + AnswerPrinter.count(open - letters.size(), "unreadable record")
              + ", which can only be dismissed.");
    }
    return letters;
  }

  private static void act(Action action, String id, ApiClient api, AnswerPrinter console) {
    JsonNode receipt =
        api.post(ApiClient.path(LETTERS, id, EnumLabels.label(action)), Map.of()).orElseThrow();
    String state = action == Action.RETRY ? "retried" : "dismissed";
    ObjectNode done = ApiClient.JSON.createObjectNode().put("id", id).put("state", state);
    done.put("trackId", receipt.path("id").textValue());
    console.show(done, () -> console.row(id, state, AnswerPrinter.text(done, "trackId")));
  }

  private static void print(List<JsonNode> letters, AnswerPrinter console) {
    if (console.json()) {
      letters.forEach(console.out()::println);
    } else if (letters.isEmpty()) {
      console.line("No dead letters.");
    } else {
      console.table(
          "LETTER,STATE,AT,STAGE,TRACK,NAME,CAUSE",
          letters,
          letter ->
              AnswerPrinter.cells(
                  letter, "id", "state", "at", "stage", "trackId", "name", "cause"));
    }
  }
}
