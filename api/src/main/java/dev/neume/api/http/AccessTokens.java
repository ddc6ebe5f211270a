package dev.neume.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.platform.Digests;
import dev.neume.platform.SetupException;
import dev.neume.text.TextFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The tokens that callers may show: one that grants everything, and those of a file that is read
 * again while the server runs. Thread-safe.
 */
public final class AccessTokens {
  public static final AccessTokens NONE = new AccessTokens(Optional.empty(), Optional.empty());

  private static final Logger LOG = LoggerFactory.getLogger(AccessTokens.class);
  private static final Duration FRESH = Duration.ofSeconds(1);

  private final Optional<String> fullDigest;
  private final Optional<Path> file;

  /** By digest, so that the time of a look-up tells nothing of any token. */
  private Map<String, Set<TokenScope>> listed = Map.of();

  private String lastReading = "";
  private long readAt = System.nanoTime();

  /** Throws {@link SetupException} if the file cannot be read, or has a bad line. */
  public AccessTokens(Optional<String> full, Optional<Path> file) {
    this.fullDigest = full.map(AccessTokens::digest);
    this.file = file;
    file.ifPresent(
        path ->
            read(
                path,
                cause -> {
                  throw new SetupException("--token-file " + path + ": " + cause);
                }));
  }

  /** Whether callers must show a token. */
  public boolean required() {
    return fullDigest.isPresent() || file.isPresent();
  }

  /** Empty for a token that is not known. */
  synchronized Set<TokenScope> scopes(String token) {
    if (file.isPresent() && System.nanoTime() - readAt > FRESH.toNanos()) {
      readAt = System.nanoTime();
      read(file.get(), cause -> LOG.atWarn().addKeyValue("cause", cause).log("Bad token file"));
    }
    String digest = digest(token);
    return fullDigest.filter(digest::equals).isPresent()
        ? EnumSet.allOf(TokenScope.class)
        : listed.getOrDefault(digest, Set.of());
  }

  /** A bad line grants nothing and stops no other. A file that cannot be read changes nothing. */
  private void read(Path path, Consumer<String> problem) {
    String text;
    try {
      text = TextFile.read(path, UTF_8);
    } catch (BadInputException e) {
      if (isNews(String.valueOf(e.getMessage()))) {
        problem.accept(String.valueOf(e.getMessage()));
      }
      return;
    }
    if (!isNews(text)) {
      return;
    }
    Map<String, Set<TokenScope>> found = new HashMap<>();
    List<String> lines = text.lines().map(line -> line.replaceAll("\\h+", " ").strip()).toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replaceFirst("(^| )#.*", "");
      if (!line.isEmpty() && !add(line, found)) {
        // The line is not quoted, since it holds a secret.
        problem.accept(
            "line " + (i + 1) + " must be a token, a space, and any of read, submit and operate");
      }
    }
    listed = found;
  }

  private boolean isNews(String reading) {
    String before = lastReading;
    lastReading = digest(reading);
    return !lastReading.equals(before);
  }

  private static boolean add(String line, Map<String, Set<TokenScope>> found) {
    String[] parts = line.split(" ", 2);
    if (parts.length < 2 || !parts[0].matches("[!-~]+")) {
      return false;
    }
    try {
      List<TokenScope> scopes =
          Stream.of(parts[1].split("[ ,;]+"))
              .map(s -> EnumLabels.parse(TokenScope.class, "scope", s))
              .toList();
      found.computeIfAbsent(digest(parts[0]), d -> EnumSet.noneOf(TokenScope.class)).addAll(scopes);
      return !scopes.isEmpty();
    } catch (BadInputException e) {
      return false;
    }
  }

  private static String digest(String text) {
    return Digests.of(text.getBytes(UTF_8));
  }
}
