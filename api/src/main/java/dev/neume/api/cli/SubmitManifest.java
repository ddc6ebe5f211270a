package dev.neume.api.cli;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import dev.neume.api.cli.ManifestRows.Cells;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.text.Row;
import dev.neume.text.Table;
import dev.neume.text.TextFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A list of tracks as CSV or JSON Lines. A bad row fails alone. The columns or keys that mean
 * nothing here, in which a catalogue's export abounds, are each track's metadata.
 *
 * @param leftOut those of them that some track had no room for, or two values of
 */
record SubmitManifest(List<ManifestEntry> entries, Set<String> leftOut) {
  static final String PATH = "path";
  static final String AUDIO_KEY = "audio-key";

  private static final Pattern ENDING =
      Pattern.compile("(?is).*\\.(csv|tsv|txt|jsonl|ndjson|json|xlsx?|ods)");
  private static final Pattern JSON_ENDING = Pattern.compile("(?is).*\\.(jsonl|ndjson|json)");

  /** Options that a catalogue also searches by, so that they are metadata too. */
  private static final Set<String> CREDITS = Set.of("artist", "composer", "isrc");

  private static final ObjectReader LINES =
      ApiClient.JSON
          .reader()
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  static boolean isNamedLikeOne(Path file) {
    return ENDING.matcher(file.toString()).matches();
  }

  /**
   * Throws {@link BadInputException} if nothing in the file can be read.
   *
   * @param idColumn the column that holds each track's id, which every row then needs
   */
  static SubmitManifest read(Path file, Charset legacy, Optional<String> idColumn) {
    String text = TextFile.read(file, legacy);
    ManifestRows rows = new ManifestRows(file);
    if (text.stripLeading().startsWith("{") || JSON_ENDING.matcher(file.toString()).matches()) {
      readLines(text, idColumn, rows);
    } else {
      readTable(text, idColumn, rows);
    }
    return rows.toManifest();
  }

  /** Each field, and the names that it may go by, best first. */
  private static Map<String, List<String>> fields(Optional<String> idColumn) {
    Map<String, List<String>> fields = new LinkedHashMap<>();
    fields.put(
        PATH, List.of(PATH, "file path", "filepath", "file", "audio", "file name", "filename"));
    fields.put(AUDIO_KEY, List.of(AUDIO_KEY, "audiokey"));
    fields.put("id", idColumn.map(List::of).orElse(List.of("id", "track id", "trackid")));
    fields.put("name", List.of("name"));
    Options.NAMES.forEach(name -> fields.put(name, List.of(name, name.replace("-", ""))));
    return fields;
  }

  /** Whether a field's column is kept as metadata as well. */
  private static boolean alsoMetadata(String field, Optional<String> idColumn) {
    return CREDITS.contains(field) || (field.equals("id") && idColumn.isPresent());
  }

  private static void readTable(String text, Optional<String> idColumn, ManifestRows rows) {
    Map<String, List<String>> fields = fields(idColumn);
    Table table =
        Table.parse(
            text, fields.values().stream().flatMap(List::stream).collect(Collectors.toSet()));
    Map<String, Integer> columns = new HashMap<>();
    fields.forEach(
        (field, names) -> columns.put(field, table.column(names.toArray(String[]::new))));
    columns.values().removeIf(column -> column < 0);
    if (!columns.containsKey(PATH) && !columns.containsKey(AUDIO_KEY)) {
      throw new BadInputException(
          "the manifest needs a header with a column named 'path' or 'audio-key'");
    }
    Row header = table.header().orElseThrow();
    if (idColumn.isPresent() && !columns.containsKey("id")) {
      throw new BadInputException(
          "--id-column is "
              + Row.quoted(idColumn.get())
              + ", but the columns are "
              + header.cells().stream().map(Row::quoted).collect(Collectors.joining(", ")));
    }
    Set<Integer> used = new HashSet<>();
    columns.entrySet().stream()
        .filter(field -> !alsoMetadata(field.getKey(), idColumn))
        .forEach(field -> used.add(field.getValue()));
    List<Integer> others =
        IntStream.range(0, header.cells().size())
            .filter(column -> !used.contains(column) && !header.cell(column).isEmpty())
            .boxed()
            .toList();
    for (Row row : table.rows()) {
      rows.add(
          row.line(),
          () -> {
            table.requireWithinHeader(row);
            Map<String, String> values = new TreeMap<>();
            columns.forEach((field, column) -> values.put(field, row.cell(column)));
            // Neither number has thousands marked, so a comma can only be a decimal one.
            Stream.of("tempo", "downbeat")
                .forEach(name -> values.computeIfPresent(name, (field, n) -> n.replace(',', '.')));
            return new Cells(
                values, others.stream().map(c -> Map.entry(header.cell(c), row.cell(c))).toList());
          });
    }
  }

  private static void readLines(String text, Optional<String> idColumn, ManifestRows rows) {
    if (text.stripLeading().startsWith("[") || text.stripLeading().matches("(?s)\\{\\h*\n.*")) {
      throw new BadInputException(
          "this is JSON, not JSON Lines; put each track's object on one line of its own");
    }
    Map<String, List<String>> fields = fields(idColumn);
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      if (!line.isBlank()) {
        rows.add(number, () -> cells(object(line), fields, idColumn));
      }
    }
  }

  private static JsonNode object(String line) {
    try {
      JsonNode parsed = LINES.readTree(line);
      if (!parsed.isObject()) {
        throw new BadInputException("this is not a JSON object");
      }
      return parsed;
    } catch (JsonProcessingException e) {
      throw new BadInputException("this is not JSON: " + e.getOriginalMessage(), e);
    }
  }

  private static Cells cells(
      JsonNode track, Map<String, List<String>> fields, Optional<String> idColumn) {
    Map<String, Map.Entry<String, JsonNode>> given = new LinkedHashMap<>();
    Stream.concat(track.properties().stream(), track.path("options").properties().stream())
        .filter(key -> !(key.getKey().matches("options|meta") && key.getValue().isObject()))
        .forEach(
            key -> {
              if (given.put(bare(key.getKey()), key) != null) {
                throw new BadInputException(Row.quoted(key.getKey()) + " is given twice");
              }
            });
    Map<String, String> values = new TreeMap<>();
    Set<String> used = new HashSet<>();
    fields.forEach(
        (field, names) ->
            names.stream()
                .flatMap(name -> Stream.ofNullable(given.get(bare(name))))
                .findFirst()
                .ifPresent(
                    key -> {
                      values.put(field, fieldText(field, key.getValue()));
                      if (!alsoMetadata(field, idColumn)) {
                        used.add(key.getKey());
                      }
                    }));
    if (idColumn.isPresent() && !values.containsKey("id")) {
      throw new BadInputException("there is no " + Row.quoted(idColumn.get()) + " to be the id");
    }
    List<Map.Entry<String, String>> meta = new ArrayList<>();
    Stream.concat(
            track.path("meta").properties().stream(),
            given.values().stream().filter(key -> !used.contains(key.getKey())))
        .forEach(key -> meta.add(Map.entry(key.getKey(), text(key.getValue()))));
    return new Cells(values, meta);
  }

  private static String fieldText(String field, JsonNode value) {
    if (CREDITS.contains(field) && value.isArray()) {
      return value.valueStream().map(SubmitManifest::text).collect(Collectors.joining(", "));
    }
    if (value.isContainerNode() || value.isBoolean()) {
      throw new BadInputException(field + " must be text or a number");
    }
    return text(value);
  }

  private static String text(JsonNode value) {
    if (value.isContainerNode()) {
      return value.toString();
    }
    return value.isBigDecimal() && Math.abs(value.decimalValue().scale()) < 100
        ? value.decimalValue().toPlainString()
        : value.asText("").strip();
  }

  private static String bare(String key) {
    return key.toLowerCase(Locale.ROOT).replaceAll("[\\h_-]", "");
  }
}
