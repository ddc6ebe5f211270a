package dev.neume.app.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.app.testing.BandSong;
import dev.neume.app.testing.RunningServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.w3c.dom.Document;

/** Finishing a song on the page, in a real Chromium against a real {@code neume serve}. */
class EditingTest extends InBrowser {
  /** The singer's staff is the first. */
  private static final String SUNG = ".sheet .measure .staff:nth-child(1 of .staff) .notehead";

  private void upload(String name, int bars) throws IOException {
    browser.open(RunningServer.shared().url(), "");
    browser.choose(new BandSong(bars, bars).writeTo(folder.resolve(name)));
    browser.await(".sheet .note");
  }

  private void awaitSaved() {
    browser.await("#saving", List.of("Saved")::equals);
  }

  @Test
  void aMovedBarLineAMendedNoteAndAChordAreInTheMusicXmlAfterAReload() throws Exception {
    upload("song.mid", 4);
    browser.pointAt(SUNG);
    browser.awaitText("#selected", "E5, voice");
    browser.keys(Keys.ARROW_UP, Keys.ARROW_UP, Keys.ARROW_UP);
    browser.keys(Keys.chord(Keys.CONTROL, "z"), Keys.chord(Keys.CONTROL, "z"));
    browser.awaitText("#selected", "F5, voice");
    browser.keys(Keys.chord(Keys.CONTROL, Keys.SHIFT, "z"));
    browser.awaitText("#selected", "F♯5, voice");
    browser.keys("j", Keys.ARROW_RIGHT, "b");
    awaitSaved();
    browser.keys("c");
    browser.keys("Ebm7", Keys.ENTER);
    awaitSaved();
    browser.awaitText(".sheet .harm", "m7");

    browser.reload();
    browser.awaitText(".sheet .harm", "m7");
    Document score = musicXml();
    String upbeat = "//part[1]/measure[1]";
    assertThat(text(score, upbeat + "/@implicit")).isEqualTo("yes");
    assertThat(text(score, "count(" + upbeat + "/note)")).isEqualTo("1");
    assertThat(text(score, upbeat + "/note/pitch")).isEqualTo("G-15");
    assertThat(text(score, "//part[1]/measure[2]/harmony[1]/root")).isEqualTo("E-1");
    assertThat(text(score, "//part[1]/measure[2]/harmony[1]/kind")).isEqualTo("minor-seventh");
  }

  @Test
  void aChangeMadeElsewhereIsNotOverwrittenAndBothCanBeKept() throws Exception {
    upload("shared.mid", 2);
    String id = browser.address().substring(browser.address().lastIndexOf('/') + 1);
    URI other = RunningServer.shared().url().resolve("v1/tracks/" + id + "/runs?key=G");
    HttpRequest request =
        HttpRequest.newBuilder(other).POST(HttpRequest.BodyPublishers.noBody()).build();
    HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.discarding());

    browser.pointAt(SUNG);
    browser.keys(Keys.ARROW_UP);
    browser.press("Add my changes to theirs");
    browser.awaitText("#facts", "G major");
    awaitSaved();
    assertThat(browser.errors()).singleElement().asString().contains("409");
    assertThat(Files.readString(browser.download("edits", ".json"))).contains("\"pitch\":77");
  }

  @Test
  void aLeadSheetForATrumpetLoopsWithTheCursorFollowing() throws Exception {
    upload("practice.mid", 3);
    assertThat(browser.texts(".sheet .label")).contains("Voice", "Drums");
    browser.awaitText(".result-view", "A MIDI file has no recording");
    browser.click("[name=score] [value=lead-sheet]");
    browser.click("[name=reader] [value='2']");
    awaitSaved();
    browser.await(".sheet .harm", symbols -> symbols.contains("D"));
    assertThat(text(musicXml(), "count(//part)")).isEqualTo("1");

    browser.click("[aria-label='Solo bass']");
    assertThat(browser.texts(".mixer [data-silent]")).hasSize(4);
    browser.type("[name=loop-from]", "2", Keys.TAB);
    browser.keys(Keys.chord(Keys.CONTROL, "a"), "2", Keys.TAB);
    browser.click("[name=countsIn]");
    browser.click("[name=rate] [value='1.25']");
    browser.click("#play");
    browser.await("#elapsed", List.of("0:03")::equals);
    browser.await(".sheet .sounding");
    browser.await("#elapsed", List.of("0:02")::equals);
    browser.click("#play");
  }

  private Document musicXml() throws Exception {
    DocumentBuilderFactory parsers = DocumentBuilderFactory.newInstance();
    parsers.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return parsers.newDocumentBuilder().parse(browser.download("musicxml", ".musicxml").toFile());
  }

  private String text(Document document, String path) throws Exception {
    return XPathFactory.newInstance().newXPath().evaluate(path, document).replaceAll("\\s", "");
  }
}
