package dev.neume.api.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.neume.platform.Digests;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpStatus;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page at {@code /} and its files under {@code /static/}. None of them holds users' data. */
public final class WebPage {
  /** No part of a path starts with a dot, so none leads out of the page's folder. */
  private static final Pattern FILE =
      Pattern.compile("(?:[\\w-][\\w.-]*+/)*+[\\w-][\\w.-]*\\.([a-z0-9]+)");

  private static final Map<String, String> MEDIA_TYPES =
      Map.of(
          "js", "text/javascript; charset=utf-8",
          "mjs", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "txt", "text/plain; charset=utf-8",
          "svg", "image/svg+xml",
          "ogg", "audio/ogg",
          "opus", "audio/ogg",
          "mp3", "audio/mpeg",
          "flac", "audio/flac",
          "wav", "audio/wav");

  /** The engraver is WebAssembly. Blobs hold what was fetched with the token: audio and PDFs. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self';"
          + " img-src 'self'; media-src 'self' blob:; frame-src blob:; object-src blob:;"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'; style-src 'self'";

  private static final String A_LIBRARY = "lib/verovio/dist/verovio.mjs";
  private static final int NONCE_BYTES = 16;

  private final Function<String, @Nullable URL> files;
  private final Map<String, String> tags = new ConcurrentHashMap<>();
  private final SecureRandom random = new SecureRandom();

  WebPage(Function<String, @Nullable URL> files) {
    this.files = files;
  }

  public static WebPage bundled() {
    return new WebPage(name -> WebPage.class.getResource("/dev/neume/web/" + name));
  }

  public void addTo(JavalinConfig config) {
    Map<String, Handler> handlers =
        Map.of(
            "/", this::index,
            "/favicon.ico", http -> file(http, "icon.svg"),
            "/static/<file>", http -> file(http, http.pathParam("file")));
    handlers.forEach(
        (path, handler) -> {
          config.routes.get(path, handler);
          config.routes.head(path, handler);
        });
  }

  /** The nonce admits the one style element that the waveform library writes. */
  private void index(Context http) throws IOException {
    byte[] bytes = new byte[NONCE_BYTES];
    random.nextBytes(bytes);
    String nonce = HexFormat.of().formatHex(bytes);
    http.contentType("text/html; charset=utf-8")
        .header("Content-Security-Policy", POLICY + " 'nonce-" + nonce + "'")
        .header("Referrer-Policy", "no-referrer")
        .header("Cache-Control", "no-store")
        .result(
            new String(read("index.html"), UTF_8)
                .replace("{nonce}", nonce)
                .replace("{libraries}", files.apply(A_LIBRARY) == null ? "missing" : "present"));
  }

  private void file(Context http, String name) throws IOException {
    Matcher parts = FILE.matcher(name);
    String type = parts.matches() ? MEDIA_TYPES.get(parts.group(1)) : null;
    if (type == null) {
      throw missing();
    }
    String tag = tags.get(name);
    if (tag == null) {
      tag = "W/\"" + Digests.of(read(name)) + '"';
      tags.put(name, tag);
    }
    // A worker obeys the policy that came with its own script.
    http.contentType(type)
        .header("Content-Security-Policy", POLICY)
        .header("Cache-Control", "no-cache")
        .header("ETag", tag);
    if (requireNonNullElse(http.header("If-None-Match"), "").contains(tag)) {
      http.status(HttpStatus.NOT_MODIFIED);
    } else {
      http.result(open(name));
    }
  }

  private byte[] read(String name) throws IOException {
    try (InputStream in = open(name)) {
      return in.readAllBytes();
    }
  }

  private InputStream open(String name) throws IOException {
    URL file = files.apply(name);
    if (file == null) {
      throw missing();
    }
    return file.openStream();
  }

  private static NotFoundResponse missing() {
    return new NotFoundResponse("the web page has no such file");
  }
}
