package dev.neume.models;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes {@code manifest.json}. It uses Jackson's streaming layer alone, because every
 * command reads manifests and data binding would add a quarter of a second to each start.
 */
public final class ManifestJson {
  public static final String FILE = "manifest.json";

  private static final int FORMAT_VERSION = 1;
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build();

  private ManifestJson() {}

  /** Fields that it does not know are ignored. Throws {@link BadInputException}. */
  public static ModelManifest read(byte[] bytes) {
    Map<?, ?> root = as(Map.class, parse(bytes), "the manifest");
    double format = field(Double.class, root, "formatVersion");
    if (format != FORMAT_VERSION) {
      throw new BadInputException(
          "formatVersion must be "
              + FORMAT_VERSION
              + (format > FORMAT_VERSION ? "; this model needs a newer Neume" : ""));
    }
    Map<String, String> files = entries(String.class, root, "files");
    files.replaceAll((file, hash) -> hash.toLowerCase(Locale.ROOT));
    return new ModelManifest(
        field(String.class, root, "name"),
        field(String.class, root, "version"),
        EnumLabels.parse(ModelKind.class, "kind", field(String.class, root, "kind")),
        text(root, "description"),
        objects(root, "features")
            .map(
                input ->
                    new ModelManifest.Input(
                        field(String.class, input, "name"),
                        field(Double.class, input, "contextSeconds")))
            .toList(),
        files,
        entries(Double.class, root, "settings"),
        text(root, "licence"),
        objects(root, "training")
            .map(
                source ->
                    new ModelManifest.Material(
                        field(String.class, source, "name"),
                        field(String.class, source, "licence"),
                        text(source, "credit")))
            .toList());
  }

  public static String write(ModelManifest manifest) {
    return print(json -> write(manifest, false, json));
  }

  /** An array of manifests, each with its {@code role} and {@code checksum} too. */
  public static String writeListing(List<ModelManifest> manifests) {
    return print(
        json -> {
          json.writeStartArray();
          for (ModelManifest manifest : manifests) {
            write(manifest, true, json);
          }
          json.writeEndArray();
        });
  }

  private static @Nullable Object parse(byte[] bytes) {
    try (JsonParser parser = JSON.createParser(bytes)) {
      Object root = value(parser, parser.nextToken());
      if (parser.nextToken() != null) {
        throw new BadInputException("more text follows the manifest");
      }
      return root;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String cause = e.getOriginalMessage().replaceAll("(?s)(: | \\(|\\R).*", "");
      throw new BadInputException(
          (at == null ? "it" : "line " + at.getLineNr()) + " is not valid JSON: " + cause, e);
    } catch (IOException e) {
      throw new BadInputException("it is not text in UTF-8 or UTF-16", e);
    }
  }

  private static @Nullable Object value(JsonParser parser, @Nullable JsonToken token)
      throws IOException {
    if (token == JsonToken.START_OBJECT) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        object.put(key, value(parser, parser.nextToken()));
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<@Nullable Object> array = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(value(parser, parser.currentToken()));
      }
      return array;
    }
    if (token == null || token == JsonToken.VALUE_NULL) {
      return null;
    }
    return token.isNumeric() ? parser.getDoubleValue() : parser.getText();
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String what) {
    if (value == null) {
      throw new BadInputException(what + " is missing");
    }
    if (!type.isInstance(value)) {
      Map<Class<?>, String> words =
          Map.of(Double.class, "a number", String.class, "in quotes", List.class, "an array");
      throw new BadInputException(what + " must be " + words.getOrDefault(type, "an object"));
    }
    return type.cast(value);
  }

  private static <T> T field(Class<T> type, Map<?, ?> object, String key) {
    return as(type, object.get(key), key);
  }

  private static String text(Map<?, ?> object, String key) {
    return object.get(key) == null ? "" : field(String.class, object, key);
  }

  private static Stream<Map<?, ?>> objects(Map<?, ?> object, String key) {
    List<?> items = object.get(key) == null ? List.of() : field(List.class, object, key);
    return items.stream().map(item -> (Map<?, ?>) as(Map.class, item, "each of " + key));
  }

  private static <T> Map<String, T> entries(Class<T> type, Map<?, ?> object, String key) {
    Map<?, ?> given = object.get(key) == null ? Map.of() : field(Map.class, object, key);
    Map<String, T> entries = new HashMap<>();
    given.forEach((name, value) -> entries.put(name.toString(), as(type, value, name.toString())));
    return entries;
  }

  private interface Content {
    void writeTo(JsonGenerator json) throws IOException;
  }

  private static String print(Content content) {
    StringWriter text = new StringWriter();
    DefaultIndenter lines = new DefaultIndenter("  ", "\n");
    Separators separators =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    try (JsonGenerator json = JSON.createGenerator(text)) {
      json.setPrettyPrinter(
          new DefaultPrettyPrinter(separators).withObjectIndenter(lines).withArrayIndenter(lines));
      content.writeTo(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  private static void write(ModelManifest manifest, boolean withId, JsonGenerator json)
      throws IOException {
    json.writeStartObject();
    json.writeNumberField("formatVersion", FORMAT_VERSION);
    json.writeStringField("name", manifest.name());
    json.writeStringField("version", manifest.version());
    json.writeStringField("kind", EnumLabels.label(manifest.kind()));
    if (withId) {
      json.writeStringField("role", manifest.kind().role());
      json.writeStringField("checksum", manifest.id().checksum());
    }
    json.writeStringField("description", manifest.description());
    json.writeArrayFieldStart("features");
    for (ModelManifest.Input input : manifest.features()) {
      json.writeStartObject();
      json.writeStringField("name", input.name());
      json.writeNumberField("contextSeconds", input.contextSeconds());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeObjectFieldStart("files");
    for (Map.Entry<String, String> file : manifest.files().entrySet()) {
      json.writeStringField(file.getKey(), file.getValue());
    }
    json.writeEndObject();
    json.writeObjectFieldStart("settings");
    for (Map.Entry<String, Double> setting : manifest.settings().entrySet()) {
      json.writeNumberField(setting.getKey(), setting.getValue());
    }
    json.writeEndObject();
    json.writeStringField("licence", manifest.licence());
    json.writeArrayFieldStart("training");
    for (ModelManifest.Material material : manifest.training()) {
      json.writeStartObject();
      json.writeStringField("name", material.name());
      json.writeStringField("licence", material.licence());
      json.writeStringField("credit", material.credit());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
