package dev.neume.music.edits;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.SampleClock;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Reads and checks the fields of a JSON object, and keeps the one spelling of what it has read. */
final class EditFields {
  private static final int MAX_SECONDS = 999_999;
  private static final int MAX_QUOTED_LENGTH = 40;

  private final JsonNode given;
  private final ObjectNode canonical;
  private final List<String> known = new ArrayList<>();

  EditFields(JsonNode given) {
    this(given, JsonNodeFactory.instance.objectNode());
  }

  private EditFields(JsonNode given, ObjectNode canonical) {
    if (!given.isObject()) {
      throw new BadInputException(quoted(given) + " is not a JSON object");
    }
    this.given = given;
    this.canonical = canonical;
  }

  ObjectNode canonical() {
    return canonical;
  }

  /** Reads a field with one of this class's other methods, if it is there. */
  <T> Optional<T> optional(String name, Function<String, T> reader) {
    if (given.hasNonNull(name)) {
      return Optional.of(reader.apply(name));
    }
    known.add(name);
    return Optional.empty();
  }

  JsonNode value(String name) {
    known.add(name);
    if (!given.hasNonNull(name)) {
      throw new BadInputException(name + " is missing");
    }
    return given.get(name);
  }

  EditFields object(String name) {
    return new EditFields(value(name), canonical.putObject(name));
  }

  /** Seconds, as samples on a whole millisecond. */
  long time(String name) {
    JsonNode value = value(name);
    if (!value.isNumber() || value.doubleValue() < 0 || value.doubleValue() > MAX_SECONDS) {
      throw refusal(name, "give seconds from the start of the recording, as a number");
    }
    long millis = Math.round(value.doubleValue() * 1000);
    canonical.put(
        name, new BigDecimal(BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString()));
    return millis * SampleClock.SAMPLES_PER_MILLISECOND;
  }

  int pitch(String name) {
    JsonNode value = value(name);
    if (!value.canConvertToExactIntegral()
        || value.doubleValue() < 0
        || value.doubleValue() > 127) {
      throw refusal(name, "give a MIDI number from 0 to 127");
    }
    canonical.put(name, value.intValue());
    return value.intValue();
  }

  <E extends Enum<E>> E choice(String name, Class<E> type) {
    return text(name, text -> EnumLabels.parse(type, name, text), EnumLabels::label);
  }

  <T> T text(String name, Function<String, T> parser, Function<T, String> spelling) {
    JsonNode value = value(name);
    if (!value.isTextual() || !value.textValue().matches("[ -~]{1," + MAX_QUOTED_LENGTH + "}")) {
      throw refusal(name, "give a short word in quotes");
    }
    T parsed = parser.apply(value.textValue().strip());
    canonical.put(name, spelling.apply(parsed));
    return parsed;
  }

  /** A field that nothing has read is a slip of the pen, which must not pass in silence. */
  void refuseOthers() {
    given
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!known.contains(name)) {
                throw new BadInputException(
                    "there is no field %s; choose from %s"
                        .formatted(quoted(canonical.textNode(name)), String.join(", ", known)));
              }
            });
  }

  BadInputException refusal(String name, String advice) {
    return new BadInputException(name + " cannot be " + quoted(given.path(name)) + "; " + advice);
  }

  private static String quoted(JsonNode value) {
    String text = value.isMissingNode() ? "empty text" : value.toString();
    return text.length() > MAX_QUOTED_LENGTH ? text.substring(0, MAX_QUOTED_LENGTH) + "..." : text;
  }
}
