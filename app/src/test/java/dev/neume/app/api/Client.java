package dev.neume.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.app.testing.Cli;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.RunningServer;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;

/** Calls the API as any program would. */
record Client(URI url, String token) {
  static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Answer(HttpResponse<byte[]> response) {
    int status() {
      return response.statusCode();
    }

    String text() {
      return new String(response.body(), UTF_8);
    }

    String header(String name) {
      return response.headers().firstValue(name).orElse("");
    }

    /** The body, once the status has been checked. */
    JsonNode json(int expected) throws IOException {
      assertThat(status()).as(text()).isEqualTo(expected);
      return JSON.readTree(response.body());
    }

    void refuses(int expected, String cause) throws IOException {
      assertThat(json(expected).path("error").asText()).contains(cause);
    }
  }

  static Client shared() {
    return new Client(RunningServer.shared().url(), "");
  }

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  Answer call(String method, String path, BodyPublisher body, String... headers) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(url.resolve(path)).method(method, body);
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    return new Answer(HTTP.send(request.build(), BodyHandlers.ofByteArray()));
  }

  Answer call(String method, String path, String... headers) throws Exception {
    return call(method, path, BodyPublishers.noBody(), headers);
  }

  JsonNode get(String path) throws Exception {
    return call("GET", path).json(200);
  }

  Answer post(String path, byte[] body) throws Exception {
    return call("POST", path, BodyPublishers.ofByteArray(body));
  }

  /** Uploads, and gives the track's path. */
  String upload(String query, byte[] audio) throws Exception {
    return "/v1/tracks/" + encode(post("/v1/tracks?" + query, audio).json(202).get("id").asText());
  }

  /** The track, once it is done or has failed. */
  JsonNode ended(String track) throws Exception {
    Eventually.until(
        track + " ends",
        () -> get(track + "?wait=30").get("state").asText().matches("done|failed"));
    return get(track);
  }

  /** The id of the run whose files the track has, once it is done. */
  String done(String track) throws Exception {
    JsonNode ended = ended(track);
    assertThat(ended.get("state").asText()).as("%s", ended).isEqualTo("done");
    return ended.get("runId").asText();
  }

  List<String> history(String track) throws Exception {
    return get(track + "/history").findValuesAsText("kind");
  }

  /** Runs an operating command against this server. */
  Cli run(Object... args) {
    return Cli.run(
        List.of(Cli.words(args)), "--url=" + url, token.isEmpty() ? List.of() : "--token=" + token);
  }

  /** What a command that must succeed prints with --json. */
  List<JsonNode> lines(Object... args) throws IOException {
    List<Object> flags = new ArrayList<>(List.of(args));
    flags.add("--json");
    return JSON.readerFor(JsonNode.class)
        .<JsonNode>readValues(run(flags.toArray()).ok().out())
        .readAll();
  }
}
