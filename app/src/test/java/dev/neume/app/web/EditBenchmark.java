package dev.neume.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.testing.BandSong;
import dev.neume.app.testing.RunningServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * Prints how long a changed pitch takes from the key press to the engraved score, on a song of four
 * minutes or on the file that {@code benchmark.song} names. It asserts only that each edit showed.
 */
@Tag("benchmark")
class EditBenchmark {
  private static final int EDITS = Integer.getInteger("benchmark.edits", 21);

  /** Runs in the page, so that the driver's own delays do not count. */
  private static final String STOPWATCH =
      """
      (() => {
        let pressed, saved;
        const now = () => performance.now();
        const watch = (selector, seen) =>
          new MutationObserver(seen).observe(document.querySelector(selector), { childList: true });
        window.laps = [];
        addEventListener("keydown", () => (pressed = now()), true);
        watch("#saving", () => (saved = now()));
        watch(".paper", () => requestAnimationFrame(() => setTimeout(() =>
          laps.push({ saved: saved - pressed, shown: now() - pressed }))));
      })()
      """;

  @Test
  void run(@TempDir Path folder) throws Exception {
    String named = System.getProperty("benchmark.song", "");
    Path song =
        named.isEmpty() ? new BandSong(1, 120).writeTo(folder.resolve("song.mid")) : Path.of(named);
    try (RunningServer served = new RunningServer(folder.resolve("data"));
        Browser browser = new Browser(folder)) {
      browser.open(served.url(), "");
      browser.choose(song.toAbsolutePath());
      browser.await(".sheet .note");
      System.out.println(browser.texts("#facts li"));
      for (String score : List.of("full", "lead-sheet")) {
        browser.click("[name=score] [value=" + score + "]");
        browser.await("#saving", List.of("Saved")::equals);
        browser.reload();
        browser.pointAt(".sheet .notehead");
        browser.evaluate(STOPWATCH);
        List<Map<?, ?>> laps = new ArrayList<>();
        for (int i = 0; i < EDITS; i++) {
          // A pitch never comes twice, so no edit is answered by an earlier run.
          browser.keys(Keys.ARROW_UP);
          laps.add((Map<?, ?>) browser.awaitValue("laps.shift()"));
        }
        assertThat(browser.texts(".sheet .selected")).isNotEmpty();
        System.out.printf(
            "%s: saved %s; in the score %s%n", score, spread(laps, "saved"), spread(laps, "shown"));
        browser.keys(Keys.chord(Keys.SHIFT, Keys.ARROW_DOWN, Keys.ARROW_DOWN));
      }
      browser.leave();
    }
  }

  private static String spread(List<Map<?, ?>> laps, String name) {
    List<Double> seconds =
        laps.stream().map(lap -> ((Number) lap.get(name)).doubleValue() / 1000).toList();
    List<Double> sorted = seconds.stream().sorted().toList();
    return String.format(
        Locale.ROOT,
        "first %.2f s, median %.2f s, slowest %.2f s",
        seconds.get(0),
        sorted.get(sorted.size() / 2),
        sorted.get(sorted.size() - 1));
  }
}
