package dev.neume.evaluation.scoring;

import dev.neume.evaluation.labels.LabelReader;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.midi.MidiReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The label files under a folder, by clip: a path without its ending. A file whose name does not
 * say its kind, such as {@code take.txt} or {@code take.mid}, is judged by its content, and only if
 * the clip has no label file whose name does.
 */
public final class LabelFolder {
  private record Offer(LabelKind kind, Path file, int rank) {}

  /** A file of notes gives onsets too, but after every file that is about onsets. */
  private static final int DERIVED_RANK = 100;

  private final LabelReader reader;
  private final Map<String, List<Offer>> named = new TreeMap<>();
  private final Map<String, List<Path>> unnamed = new TreeMap<>();
  private final Map<String, List<Offer>> judged = new HashMap<>();

  private LabelFolder(LabelReader reader) {
    this.reader = reader;
  }

  /** Lists a folder and those below it, but for hidden files and the folders to {@code skip}. */
  public static LabelFolder read(Path folder, LabelReader reader, Path... skip) {
    LabelFolder labels = new LabelFolder(reader);
    try {
      Set<Path> seen = new HashSet<>();
      for (Path other : skip) {
        seen.add(other.toRealPath());
      }
      seen.add(folder.toRealPath());
      labels.list(folder, "", seen);
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(folder + ": the folder cannot be listed: " + e.getMessage(), e);
    }
    return labels;
  }

  /** One file, taken to be about {@code clip} whatever it is called. */
  public static LabelFolder ofFile(Path file, String clip, LabelReader reader) {
    LabelFolder labels = new LabelFolder(reader);
    if (!labels.add(file, unused -> clip)) {
      labels.unnamed.put(clip, List.of(file));
    }
    return labels;
  }

  public SortedSet<String> clips() {
    SortedSet<String> clips = new TreeSet<>(named.keySet());
    clips.addAll(unnamed.keySet());
    return clips;
  }

  /** Throws {@link BadInputException} if a file cannot be judged, or two have an equal claim. */
  public Optional<Path> find(String clip, LabelKind kind) {
    List<Offer> offers =
        offers(clip).stream()
            .filter(offer -> offer.kind() == kind)
            .sorted(Comparator.comparingInt(Offer::rank))
            .toList();
    if (offers.size() > 1 && offers.get(0).rank() == offers.get(1).rank()) {
      throw new BadInputException(
          offers.get(0).file()
              + ": "
              + offers.get(1).file().getFileName()
              + " also holds this clip's "
              + EnumLabels.label(kind)
              + "; keep one");
    }
    return offers.stream().findFirst().map(Offer::file);
  }

  /** The kinds that file names declare, in any clip. */
  Set<LabelKind> namedKinds() {
    return named.values().stream()
        .flatMap(List::stream)
        .map(Offer::kind)
        .collect(Collectors.toSet());
  }

  Set<LabelKind> kinds(String clip) {
    return offers(clip).stream().map(Offer::kind).collect(Collectors.toSet());
  }

  private List<Offer> offers(String clip) {
    return judged.computeIfAbsent(clip, this::judge);
  }

  private List<Offer> judge(String clip) {
    List<Offer> offers = new ArrayList<>(named.getOrDefault(clip, List.of()));
    if (offers.stream().anyMatch(offer -> offer.kind() != LabelKind.SCORE)) {
      return offers;
    }
    for (Path file : unnamed.getOrDefault(clip, List.of())) {
      // MIDI rounds times and pitches, so a table of the same notes is the better source.
      int rank = MidiReader.isMidi(file) ? 1 : 0;
      for (LabelReader.Content content : reader.contents(file)) {
        offers.add(new Offer(LabelKind.valueOf(content.name()), file, rank));
        if (content == LabelReader.Content.NOTES) {
          offers.add(new Offer(LabelKind.ONSETS, file, rank + DERIVED_RANK));
        }
      }
    }
    return offers;
  }

  private void list(Path folder, String prefix, Set<Path> seen) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.sorted().toList()) {
        String name = entry.getFileName().toString();
        if (name.startsWith(".") || name.startsWith("~$")) {
          continue;
        }
        if (!Files.isDirectory(entry)) {
          add(entry, stem -> Normalizer.normalize(prefix + stem, Normalizer.Form.NFC));
        } else if (seen.add(entry.toRealPath())) {
          list(entry, prefix + name + "/", seen);
        }
      }
    }
  }

  private boolean add(Path file, UnaryOperator<String> clipOfStem) {
    String name = file.getFileName().toString();
    for (LabelKind kind : LabelKind.values()) {
      List<String> endings = kind.endings();
      for (int i = 0; i < endings.size(); i++) {
        Optional<String> clip = stem(name, endings.get(i)).map(clipOfStem);
        if (clip.isPresent()) {
          named
              .computeIfAbsent(clip.get(), unused -> new ArrayList<>())
              .add(new Offer(kind, file, Math.min(i, 1)));
          return true;
        }
      }
    }
    Optional<String> clip =
        LabelReader.ENDINGS.stream()
            .flatMap(ending -> stem(name, "." + ending).stream())
            .findFirst()
            // Basic Pitch names its results so.
            .map(stem -> stem.replaceFirst("(?<=.)_basic_pitch$", ""))
            .map(clipOfStem);
    clip.ifPresent(key -> unnamed.computeIfAbsent(key, unused -> new ArrayList<>()).add(file));
    return clip.isPresent();
  }

  private static Optional<String> stem(String name, String ending) {
    int length = name.length() - ending.length();
    return length > 0 && name.regionMatches(true, length, ending, 0, ending.length())
        ? Optional.of(name.substring(0, length))
        : Optional.empty();
  }
}
