package dev.neume.app.transcribe;

import dev.neume.music.Warning;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Tells the user how far the work is, on standard error: one line that is redrawn on a terminal,
 * and otherwise a line for each tenth. Thread-safe.
 */
final class ProgressPrinter {
  private static final int BAR_WIDTH = 30;

  private final PrintWriter err;
  private final boolean terminal;
  private final Map<InputFile, Double> underWay = new HashMap<>();
  private int total;
  private int ended;
  private int failures;
  private int warned;
  private int shownTenths;

  ProgressPrinter(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  synchronized void expect(int inputs) {
    total = inputs;
  }

  synchronized void say(String line) {
    clear();
    err.println(line);
  }

  synchronized void advance(InputFile input, double share) {
    underWay.merge(input, share, Math::max);
    draw();
  }

  synchronized void ended(InputFile input) {
    underWay.remove(input);
    ended++;
    draw();
  }

  synchronized void failed(Path file, String cause) {
    failures++;
    sayOf(file, cause);
  }

  synchronized void warned(Path file, List<Warning> warnings) {
    warned += warnings.isEmpty() ? 0 : 1;
    for (Warning warning : warnings) {
      sayOf(file, "warning [" + warning.code() + "]: " + warning.message());
    }
  }

  /** Reminds the user of warnings that a long run has pushed off the screen. */
  synchronized void countWarnings() {
    if (warned > 0 && total > 1) {
      say(warned + " of " + total + " files " + (warned == 1 ? "has" : "have") + " warnings");
    }
  }

  synchronized boolean anyFailed() {
    return failures > 0;
  }

  /** Takes the bar off the screen, so that another line can be printed. */
  synchronized void clear() {
    if (terminal) {
      err.print("\r\033[K");
      err.flush();
    }
  }

  /** One line, whatever the name or the text holds. */
  private void sayOf(Path file, String text) {
    say(("neume: " + file + ": " + text).replaceAll("\\p{Cc}", " "));
  }

  private void draw() {
    double share = (ended + underWay.values().stream().mapToDouble(s -> s).sum()) / total;
    String text =
        String.format(Locale.ROOT, "%3d%%  %d of %d files", (int) (100 * share), ended, total);
    if (terminal) {
      int filled = (int) (BAR_WIDTH * share);
      err.print("\r[" + "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + text);
      err.print(ended == total ? System.lineSeparator() : "");
      err.flush();
    } else if ((int) (10 * share) > shownTenths) {
      shownTenths = (int) (10 * share);
      err.println(text);
    }
  }
}
