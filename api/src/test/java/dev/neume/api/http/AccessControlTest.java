package dev.neume.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.platform.metrics.Logs;
import dev.neume.platform.metrics.WebServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AccessControlTest {
  private static WebServer server(String... token) {
    Logs.configure(Logs.Detail.OFF);
    return new WebServer(
        "127.0.0.1",
        0,
        WebServer.newMeters(),
        config -> {
          new AccessControl(new AccessTokens(Stream.of(token).findFirst(), Optional.empty()))
              .guard(config);
          for (String path : List.of("/", "/static/app.js", "/v1/tracks", "/registry/subjects")) {
            config.routes.get(path, http -> http.result("ok"));
            config.routes.post(path, http -> http.result("ok"));
          }
        });
  }

  /** On a bare socket, since Java's client will not set Host or send a path as it is. */
  private static int status(WebServer server, String request, String... headers)
      throws IOException {
    List<String> lines =
        new ArrayList<>(List.of(request + " HTTP/1.1", "Connection: close", "Content-Length: 0"));
    lines.addAll(List.of(headers));
    if (lines.stream().noneMatch(line -> line.startsWith("Host:"))) {
      lines.add("Host: localhost:8080");
    }
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n").getBytes(UTF_8));
      return Integer.parseInt(
          new String(socket.getInputStream().readAllBytes(), UTF_8).substring(9, 12));
    }
  }

  @Test
  void aTokenGuardsAllButHealthAndThePage() throws IOException {
    try (WebServer server = server("secret")) {
      for (String request :
          List.of(
              "GET /v1/tracks",
              "GET /v1/tracks/",
              "POST /v1/tracks",
              "GET /metrics",
              "GET /registry/subjects",
              "POST /")) {
        assertThat(status(server, request)).as(request).isEqualTo(401);
        assertThat(status(server, request, "Authorization: Bearer secre")).isEqualTo(401);
        assertThat(status(server, request, "Authorization: bearer secret", "Host: neume.example"))
            .isEqualTo(200);
      }
      assertThat(status(server, "GET /static/../metrics")).isIn(400, 401);
      for (String open : List.of("GET /", "GET /static/app.js", "GET /health/live")) {
        assertThat(status(server, open)).as(open).isEqualTo(200);
      }
    }
  }

  @Test
  void withoutATokenOnlyThisMachineAndThisOriginAreServed() throws IOException {
    try (WebServer server = server()) {
      for (String host : List.of("localhost", "127.0.0.1:80", "[::1]:8080", "neume.localhost:1")) {
        assertThat(
                status(
                    server,
                    "POST /v1/tracks",
                    "Host: " + host,
                    "Origin: http://" + host,
                    "Sec-Fetch-Site: same-origin"))
            .as(host)
            .isEqualTo(200);
      }
      for (String header :
          List.of(
              "Host: rebound.example",
              "Host: 127.0.0.1.rebound.example",
              "Origin: http://other.example",
              "Origin: http://localhost:3000",
              "Origin: null",
              "Sec-Fetch-Site: cross-site")) {
        assertThat(status(server, "POST /v1/tracks", header)).as(header).isEqualTo(403);
        assertThat(status(server, "GET /metrics", header)).as(header).isEqualTo(403);
      }
      assertThat(status(server, "GET /", "Sec-Fetch-Site: cross-site"))
          .as("a link to the page")
          .isEqualTo(200);
    }
  }
}
