package dev.neume.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.neume.api.catalogue.TrackFilter;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Options;
import dev.neume.platform.wire.SenderMetadata;
import dev.neume.text.Row;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A request's query parameters. Whatever is wrong with one is a {@link BadInputException}. */
final class QueryParameters {
  /** Among a route's parameters, it stands for every name of metadata. */
  static final String METADATA = SenderMetadata.PREFIX + "NAME";

  private static final int DEFAULT_PAGE = 50;
  private static final int MAX_PAGE = 1000;

  private final Map<String, String> values = new TreeMap<>();

  /** Javalin's own reading follows the body's character set, and drops what it cannot decode. */
  QueryParameters(@Nullable String text, List<String> known) {
    for (String pair : requireNonNullElse(text, "").split("&", -1)) {
      if (pair.isEmpty()) {
        continue;
      }
      String[] parts = pair.split("=", 2);
      String name = decode(parts[0]);
      if (!known.contains(name.startsWith(SenderMetadata.PREFIX) ? METADATA : name)) {
        throw new BadInputException(
            "there is no parameter "
                + Row.quoted(name)
                + (known.isEmpty() ? "" : "; choose from " + String.join(", ", known)));
      }
      if (values.put(name, parts.length == 1 ? "" : decode(parts[1])) != null) {
        throw new BadInputException(name + " is given twice");
      }
    }
  }

  private static String decode(String text) {
    try {
      String decoded = URLDecoder.decode(text, UTF_8);
      if (decoded.indexOf('\uFFFD') < 0 || text.toUpperCase(Locale.ROOT).contains("%EF%BF%BD")) {
        return decoded;
      }
    } catch (IllegalArgumentException expected) {
      // Reported below, like bytes that are not UTF-8.
    }
    throw new BadInputException(Row.quoted(text) + " is not percent-encoded UTF-8");
  }

  /** Empty if it is absent or blank. */
  Optional<String> text(String name) {
    return Optional.ofNullable(values.get(name)).filter(value -> !value.isBlank());
  }

  /** A flag that is given with no value is on. */
  boolean flag(String name) {
    String value = values.getOrDefault(name, "false");
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "", "true", "1" -> true;
      case "false", "0" -> false;
      default ->
          throw new BadInputException(
              name + " cannot be " + Row.quoted(value) + "; give true or false");
    };
  }

  Optional<Integer> number(String name, int least, int most) {
    return text(name)
        .map(
            value -> {
              int number = value.matches("[0-9]{1,9}") ? Integer.parseInt(value) : -1;
              if (number < least || number > most) {
                throw new BadInputException(
                    name + " cannot be " + Row.quoted(value) + "; give " + least + " to " + most);
              }
              return number;
            });
  }

  int limit() {
    return number("limit", 1, MAX_PAGE).orElse(DEFAULT_PAGE);
  }

  <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
    return text(name).map(value -> EnumLabels.parse(type, name, value));
  }

  /** The options of a run that were given, blank ones included. */
  Map<String, String> options() {
    Map<String, String> options = new TreeMap<>(values);
    options.keySet().retainAll(Options.NAMES);
    return options;
  }

  Map<String, String> meta() {
    return SenderMetadata.among(values);
  }

  TrackFilter filter() {
    Map<String, String> filter = new TreeMap<>(values);
    filter.keySet().removeAll(List.of("limit", "after"));
    return new TrackFilter(filter);
  }
}
