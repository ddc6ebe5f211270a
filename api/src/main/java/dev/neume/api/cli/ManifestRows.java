package dev.neume.api.cli;

import static java.util.Objects.requireNonNullElse;

import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.platform.wire.SenderMetadata;
import dev.neume.text.Row;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes an entry of each row of a manifest, and checks it against those before it. */
final class ManifestRows {
  /** What a spreadsheet makes of a long number, with its last digits lost. */
  private static final Pattern ROUNDED = Pattern.compile("[0-9]([.,][0-9]+)?E\\+[0-9]+");

  /**
   * One row.
   *
   * @param fields what Neume knows, by its own names
   * @param meta the rest, by the manifest's names and in its order
   */
  record Cells(Map<String, String> fields, List<Map.Entry<String, String>> meta) {}

  private final Path manifest;
  private final List<ManifestEntry> entries = new ArrayList<>();
  private final Set<String> leftOut = new LinkedHashSet<>();
  private final Map<String, ManifestEntry.Ready> byId = new HashMap<>();

  ManifestRows(Path manifest) {
    this.manifest = manifest;
  }

  void add(int line, Supplier<Cells> cells) {
    String origin = manifest + ": line " + line;
    try {
      ManifestEntry entry = entry(origin, cells.get());
      if (!(entry instanceof ManifestEntry.Ready ready && repeats(ready))) {
        entries.add(entry);
      }
    } catch (BadInputException e) {
      entries.add(
          new ManifestEntry.Faulty(
              origin, String.valueOf(e.getMessage()).replaceFirst("^line [0-9]+: ", "")));
    }
  }

  SubmitManifest toManifest() {
    if (entries.isEmpty()) {
      throw new BadInputException("the manifest lists no track");
    }
    return new SubmitManifest(entries, leftOut);
  }

  private ManifestEntry entry(String origin, Cells cells) {
    Map<String, String> values = new TreeMap<>(cells.fields());
    Optional<String> id = Optional.ofNullable(values.remove("id"));
    if (id.filter(String::isEmpty).isPresent()) {
      throw new BadInputException("the id is empty");
    }
    if (id.filter(ROUNDED.asMatchPredicate()).isPresent()) {
      throw new BadInputException(
          "a spreadsheet has rounded the id to "
              + id.get()
              + "; format the column as text and export it again");
    }
    values.values().removeIf(String::isEmpty);
    String path = values.remove(SubmitManifest.PATH);
    String key = values.remove(SubmitManifest.AUDIO_KEY);
    if (path != null && key != null) {
      throw new BadInputException("give a path or an audio-key, not both");
    }
    ManifestEntry.Audio audio =
        key != null
            ? new ManifestEntry.StoredObject(key)
            : new ManifestEntry.LocalFile(file(requireNonNullElse(path, "")));
    String name = requireNonNullElse(values.remove("name"), audio.fileName());
    Options.parse(values);
    return new ManifestEntry.Ready(
            origin, audio, id, name, Map.copyOf(values), fitting(cells.meta()))
        .checked();
  }

  /** A column of lyrics, or a sixtieth column, is no reason to fail a track. */
  private Map<String, String> fitting(List<Map.Entry<String, String>> cells) {
    Map<String, String> meta = new TreeMap<>();
    for (Map.Entry<String, String> cell : cells) {
      String name = cell.getKey().replaceFirst("(?i)^meta\\.", "").replaceAll("\\p{Cc}+", " ");
      if (cell.getValue().isBlank()) {
        continue;
      }
      String earlier = meta.putIfAbsent(name, cell.getValue());
      try {
        SenderMetadata.checked(meta);
      } catch (BadInputException tooMuch) {
        meta.remove(name);
        leftOut.add(name);
      }
      if (earlier != null && !earlier.equals(cell.getValue())) {
        leftOut.add(name);
      }
    }
    return meta;
  }

  private Path file(String path) {
    if (path.isEmpty()) {
      throw new BadInputException("there is no path");
    }
    if (path.matches("(?s)[A-Za-z][A-Za-z0-9]+://.*")) {
      throw new BadInputException(
          Row.quoted(path)
              + " is a URL; give the path of a file, or a key in the blob store as audio-key");
    }
    try {
      // Windows parts folders with backslashes, and macOS may store an accent as its own character.
      return Stream.of(path, path.replace('\\', '/'))
          .flatMap(
              p ->
                  Stream.of(
                      p,
                      Normalizer.normalize(p, Normalizer.Form.NFC),
                      Normalizer.normalize(p, Normalizer.Form.NFD)))
          .map(manifest::resolveSibling)
          .filter(Files::exists)
          .findFirst()
          .orElse(manifest.resolveSibling(path));
    } catch (InvalidPathException e) {
      throw new BadInputException(Row.quoted(path) + " cannot be a path here: " + e.getReason(), e);
    }
  }

  /** Whether an earlier row is the same track. Two different ones under one id are a mistake. */
  private boolean repeats(ManifestEntry.Ready row) {
    ManifestEntry.Ready first = row.id().map(id -> byId.putIfAbsent(id, row)).orElse(null);
    if (first == null) {
      return false;
    }
    if (!(first.audio().equals(row.audio())
        && first.name().equals(row.name())
        && first.options().equals(row.options()))) {
      throw new BadInputException(
          "the id "
              + Row.quoted(row.id().orElseThrow())
              + " is already that of another row ("
              + first.origin()
              + ")");
    }
    // A recording that is on two albums has a row for each.
    row.meta().entrySet().stream()
        .filter(item -> !item.getValue().equals(first.meta().get(item.getKey())))
        .forEach(item -> leftOut.add(item.getKey()));
    return true;
  }
}
