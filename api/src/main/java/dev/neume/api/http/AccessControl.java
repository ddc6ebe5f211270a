package dev.neume.api.http;

import static java.util.Objects.requireNonNullElse;

import dev.neume.music.EnumLabels;
import dev.neume.text.Row;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpStatus;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Who may call. It stands before every route of the server, whoever added it, and lets only health
 * and the static page through unasked.
 *
 * <p>With no token the server is on loopback, where the threat is a web page in the user's browser.
 * Such a page either shows its own origin, or has pointed its own host name at this machine.
 */
public final class AccessControl {
  private static final Pattern HEALTH = Pattern.compile("/health/(live|ready)");
  private static final Pattern PAGE =
      Pattern.compile("/|/favicon\\.ico|/static(/[\\w@+-][\\w@+.-]*)+");
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile(
          "(?i)(([a-z0-9-]+\\.)*localhost\\.?|127(\\.[0-9]{1,3}){3}|\\[(::1|(0:){7}1)])(:[0-9]+)?");
  private static final Pattern BEARER = Pattern.compile("(?i)bearer +(\\S+) *");

  /** Serializers look a schema up with a POST. */
  private static final Pattern SCHEMA_LOOK_UP = Pattern.compile("/registry/subjects/[^/]+");

  private static final String GRANTED = "neume.scopes";

  private final AccessTokens tokens;

  public AccessControl(AccessTokens tokens) {
    this.tokens = tokens;
  }

  /** Guards all of a server's routes, and words all of its errors alike. */
  public void guard(JavalinConfig config) {
    config.routes.before(this::check);
    ErrorResponses.report(config);
  }

  private void check(Context http) {
    http.header("X-Content-Type-Options", "nosniff");
    boolean reads = http.method().equals(HandlerType.GET) || http.method().equals(HandlerType.HEAD);
    if (reads && HEALTH.matcher(http.path()).matches()) {
      return;
    }
    boolean page = reads && PAGE.matcher(http.path()).matches();
    if (!tokens.required()) {
      checkBrowser(http, page);
      http.attribute(GRANTED, EnumSet.allOf(TokenScope.class));
    } else if (!page) {
      checkToken(http);
      if (!http.path().startsWith("/v1/")) {
        boolean looksUp = reads || SCHEMA_LOOK_UP.matcher(http.path()).matches();
        require(http, Set.of(looksUp ? TokenScope.READ : TokenScope.OPERATE));
      }
    }
  }

  /** Refuses a request whose token has none of these scopes. Each route under /v1 calls it. */
  static void require(Context http, Set<TokenScope> anyOf) {
    Set<TokenScope> granted = requireNonNullElse(http.attribute(GRANTED), Set.of());
    if (Collections.disjoint(granted, anyOf)) {
      throw new HttpErrorException(
          HttpStatus.FORBIDDEN,
          anyOf.stream()
              .map(EnumLabels::label)
              .sorted()
              .collect(Collectors.joining("' or '", "the token lacks the scope '", "'")));
    }
  }

  private void checkToken(Context http) {
    Matcher bearer = BEARER.matcher(requireNonNullElse(http.header("Authorization"), ""));
    Set<TokenScope> granted = bearer.matches() ? tokens.scopes(bearer.group(1)) : Set.of();
    http.attribute(GRANTED, granted);
    if (granted.isEmpty()) {
      http.header("WWW-Authenticate", "Bearer");
      throw new HttpErrorException(
          HttpStatus.UNAUTHORIZED,
          bearer.matches()
              ? "the token is wrong"
              : "this server wants its token, as 'Authorization: Bearer TOKEN'");
    }
  }

  private static void checkBrowser(Context http, boolean page) {
    String host = requireNonNullElse(http.header("Host"), "localhost");
    if (!LOOPBACK_HOST.matcher(host).matches()) {
      throw new HttpErrorException(
          HttpStatus.FORBIDDEN,
          "without --token, this server answers only to localhost, not to " + Row.quoted(host));
    }
    String origin = http.header("Origin");
    // A browser sends no Origin for an image or a script, but says where the request comes from.
    String site = requireNonNullElse(http.header("Sec-Fetch-Site"), "none");
    boolean foreign =
        (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host))
            || !(site.equals("none") || site.equals("same-origin"));
    if (foreign && !page) {
      throw new HttpErrorException(
          HttpStatus.FORBIDDEN, "without --token, this server refuses other web origins");
    }
  }
}
