package dev.neume.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.RunningServer;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackEvent;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.wire.RunRecords;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The web page in a real Chromium, against a real {@code neume serve}. */
class WebPageTest extends InBrowser {
  private static final String NOTES = ".sheet .note";

  @Test
  void aRecordingBecomesAScoreThatPlaysIsCorrectedAndDownloads() throws IOException {
    PluckedTune melody = PluckedTune.of(81, 8);
    browser.open(RunningServer.shared().url(), "");
    browser.click("[name=instrument] [value=piano]");
    browser.choose(melody.writeTo(folder.resolve("take one.wav")));

    List<String> drawn = browser.await(NOTES);
    JsonNode result = result();
    assertThat(result.at("/options/instrument").asText()).isEqualTo("piano");
    assertThat(result.get("notes").size()).isGreaterThan(melody.pitches().size() / 2);
    assertThat(drawn).hasSizeGreaterThanOrEqualTo(result.get("notes").size());
    assertThat(browser.download("mid", ".mid"))
        .hasFileName("take one.mid")
        .binaryContent()
        .startsWith('M', 'T', 'h', 'd');
    browser.await(".waveform.drawn");

    browser.await("[value=both]:enabled");
    browser.click("[value=both]");
    String start = cursor();
    browser.click("#play");
    browser.await("#elapsed", times -> !times.contains("0:00"));
    assertThat(cursor()).isNotEqualTo(start);
    browser.type("[type=range]", Keys.END);
    browser.await("#play[aria-label=Play]");

    browser.type("[name=tempo]", "61", Keys.ENTER);
    browser.awaitText("#facts", "61 bpm");
    browser.awaitText(".sheet .tempo", "61");
    browser.click("[name=time-signature] [value='3/4']");
    browser.click("[name=key] [value='Eb major']");
    browser.press("Update score");
    browser.awaitText("#facts", "E♭ major");
    assertThat(result().get("notes")).hasSameSizeAs(result.get("notes"));
    browser.type("#tab-score", Keys.ARROW_RIGHT);
    browser.keys(Keys.ENTER);
    assertThat(String.join("", browser.await(".source"))).contains("\\time 3/4", "= 61");

    browser.reload();
    browser.awaitText(".sheet .tempo", "61");
  }

  @Test
  void aBadFileFailsAloneWithItsReasonAndCanBeRetried() throws IOException {
    browser.open(RunningServer.shared().url(), "");
    browser.choose(
        Files.writeString(
            folder.resolve("shopping list.mp3"), "Eggs, flour and milk.\n".repeat(50)),
        PluckedTune.of(82, 2).writeTo(folder.resolve("sound.wav")));

    browser.awaitText("#uploads", "2 of 2 finished");
    assertThat(browser.texts("#uploads .badge")).containsExactly("Failed", "Done");
    String reason = browser.texts("#uploads .problem").get(0);
    assertThat(reason).contains("audio");
    browser.click("#uploads a");
    browser.awaitText("#standing", reason);
    String track = browser.address();

    browser.click("nav [href='#/operations']");
    assertThat(browser.await(".chart:first-child .key")).hasSize(4);
    browser.click("[aria-label='Retry shopping list.mp3']");
    browser.awaitText("#letters", "Submitted again");
    browser.open(RunningServer.shared().url(), track.substring(track.indexOf('#')));
    browser.awaitText("#standing", reason);
  }

  @Test
  void aNameFullOfMarkupIsShownAsTyped() throws IOException {
    String title = "<img src=x onerror=alert(1)>  &amp; \"#(exit)\" {$&} 100% Ünï";
    browser.open(RunningServer.shared().url(), "");
    browser.choose(PluckedTune.of(83, 2).writeTo(folder.resolve(title + ".wav")));

    browser.await(NOTES);
    assertThat(browser.texts("h1")).containsExactly(title);
    assertThat(browser.title()).startsWith("<img src=x");
    assertThat(result().get("title").asText()).isEqualTo(title);
    assertThat(browser.texts("main img")).isEmpty();

    browser.click("nav [href='#/tracks']");
    browser.type("[type=search]", "onerror");
    browser.await("#tracks a", List.of(title)::equals);
    assertThat(browser.texts("main img")).isEmpty();
  }

  @Test
  void withATokenAnExamplePlaysAndTenThousandTracksArePagedAndSearched() throws IOException {
    try (RunningServer served = new RunningServer(folder.resolve("data"), "--token=open-sesame")) {
      browser.open(served.url(), "");
      browser.type("[name=token]", "open-barley", Keys.ENTER);
      browser.awaitText("dialog", "That token is wrong");
      browser.type("dialog[open] [name=token]", "open-sesame", Keys.ENTER);
      browser.click("[data-example=bass]");
      assertThat(browser.errors()).hasSize(2).allMatch(error -> error.contains("401"));

      browser.await(NOTES);
      browser.await(".waveform.drawn");
      browser.await("[value=original]:checked");
      assertThat(result().at("/options/instrument").asText()).isEqualTo("bass");
      assertThat(browser.address()).doesNotContain("sesame");

      addFinishedTracks(served, 9_999);
      browser.click("nav [href='#/tracks']");
      browser.awaitText(".pager", "1–25 of 10,000");
      List<String> newest = browser.texts("#tracks a");
      browser.press("Older");
      browser.awaitText(".pager", "26–50 of 10,000");
      assertThat(browser.texts("#tracks a")).hasSize(25).doesNotContainAnyElementsOf(newest);
      browser.type("[type=search]", "etude 7654");
      browser.await("#tracks a", List.of("Étude 7654")::equals);
      browser.leave();
    }
  }

  /** Writes the events that finished runs would have left, without the work. */
  private void addFinishedTracks(RunningServer served, int count) {
    try (Submitter submitter = new Submitter(served.platform())) {
      submitter.commit(
          outbox -> {
            for (int i = 0; i < count; i++) {
              TrackEvent.Builder event =
                  RunRecords.event(EventKind.STARTED, "track-" + i)
                      .setRunId("run-" + i)
                      .setName("Étude " + i + ".flac")
                      .setOptions(Map.of("title", "Étude " + i))
                      .setSeconds(180);
              outbox.send(event.build());
              outbox.send(event.setKind(EventKind.DONE).build());
            }
          });
    }
  }

  private JsonNode result() throws IOException {
    return new ObjectMapper().readTree(browser.download("json", ".json").toFile());
  }

  private String cursor() {
    return String.valueOf(browser.evaluate("document.querySelector('.cursor').style.translate"));
  }
}
