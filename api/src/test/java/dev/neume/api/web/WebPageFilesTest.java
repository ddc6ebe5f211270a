package dev.neume.api.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.platform.metrics.WebServer;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The page as a build without npm serves it. */
class WebPageFilesTest {
  private static final WebPage PAGE =
      new WebPage(
          name ->
              name.startsWith("lib/") ? null : WebPage.class.getResource("/dev/neume/web/" + name));
  private static final WebServer SERVER =
      new WebServer("127.0.0.1", 0, WebServer.newMeters(), PAGE::addTo);
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  @AfterAll
  static void stop() {
    SERVER.close();
  }

  @Test
  void thePageSaysWhatToInstall() throws Exception {
    assertThat(get("/", "").body()).contains("data-libraries=\"missing\"", "apt install npm");
  }

  @Test
  void thePolicyAdmitsNoOtherServerAndEachPageHasItsOwnNonce() throws Exception {
    HttpResponse<String> page = get("/", "");
    String policy = page.headers().firstValue("Content-Security-Policy").orElseThrow();
    String nonce = policy.replaceFirst(".*'nonce-(\\w+)'", "$1");

    assertThat(policy)
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe-inline", "'unsafe-eval", "http", "*");
    assertThat(page.body()).contains("nonce=\"" + nonce + "\"");
    assertThat(get("/", "").body()).doesNotContain(nonce);
  }

  @Test
  void aFileIsSentOnlyIfTheBrowserLacksIt() throws Exception {
    HttpResponse<String> script = get("/static/js/main.js", "");
    String tag = script.headers().firstValue("ETag").orElseThrow();

    assertThat(script.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("text/javascript");
    assertThat(get("/static/js/main.js", tag).statusCode()).isEqualTo(304);
    assertThat(get("/static/css/base.css", tag).statusCode()).isEqualTo(200);
  }

  @Test
  void theExamplesThatAreListedAreThere() throws Exception {
    List<String> names = get("/static/examples/index.txt", "").body().lines().toList();

    assertThat(names).isNotEmpty();
    for (String name : names) {
      assertThat(get("/static/examples/" + name, "").statusCode()).as(name).isEqualTo(200);
    }
  }

  @Test
  void onlyThePagesOwnFilesAreServed() throws Exception {
    for (String name :
        List.of(
            "js", "js/absent.js", "index.html", "css/../js/main.js", "../api/http/openapi.yaml")) {
      assertThat(get("/static/" + name, "").statusCode()).as(name).isBetween(400, 404);
    }
  }

  private static HttpResponse<String> get(String path, String tag)
      throws IOException, InterruptedException {
    URI address = URI.create("http://127.0.0.1:" + SERVER.port() + path);
    return CLIENT.send(
        HttpRequest.newBuilder(address).header("If-None-Match", tag).build(),
        HttpResponse.BodyHandlers.ofString());
  }
}
