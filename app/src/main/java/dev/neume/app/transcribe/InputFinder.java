package dev.neume.app.transcribe;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.signal.media.RecordingFolder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Finds the recordings that arguments name, and gives each a place for its results. */
final class InputFinder {
  /**
   * @param passedOver the files in folders that are not recordings
   */
  record Found(List<InputFile> inputs, List<Path> passedOver) {}

  private final Path out;
  private final BiConsumer<Path, String> problems;
  private final Map<Path, Path> folders = new LinkedHashMap<>();
  private final Set<Path> seen = new HashSet<>();
  private final Set<Path> passedOver = new LinkedHashSet<>();

  private InputFinder(Path out, BiConsumer<Path, String> problems) {
    this.out = out;
    this.problems = problems;
  }

  /**
   * A file that is named is always taken, and from a folder what {@link RecordingFolder} finds. The
   * output folder is not entered.
   */
  static Found find(List<Path> arguments, Path out, BiConsumer<Path, String> problems) {
    InputFinder finder = new InputFinder(out, problems);
    arguments.forEach(finder::add);
    // A file that is also named is taken, whatever a walk thought of it.
    finder.passedOver.removeIf(file -> finder.seen.contains(located(file)));
    return new Found(finder.place(), List.copyOf(finder.passedOver));
  }

  private void add(Path argument) {
    try {
      if (Files.isDirectory(argument)) {
        List<Path> files = recordingsUnder(argument);
        if (files.isEmpty()) {
          problems.accept(argument, "the folder holds no audio or MIDI files");
        }
        for (Path file : files) {
          take(file, out.resolve(argument.relativize(requireNonNull(file.getParent()))));
        }
      } else if (Files.isRegularFile(argument)) {
        take(argument, out);
      } else {
        problems.accept(
            argument, Files.exists(argument) ? "not a regular file" : "no such file or folder");
      }
    } catch (IOException e) {
      problems.accept(argument, CommandRunner.describe(e));
    }
  }

  private void take(Path file, Path folder) throws IOException {
    if (!Files.isReadable(file)) {
      problems.accept(file, "permission denied");
    } else if (seen.add(located(file))) {
      folders.put(file, folder);
    }
  }

  private List<Path> recordingsUnder(Path root) throws IOException {
    RecordingFolder found = RecordingFolder.walk(root, this::isOut);
    found.unreadable().forEach((file, failure) -> problems.accept(file, "cannot be read"));
    passedOver.addAll(found.passedOver());
    return found.recordings();
  }

  private boolean isOut(Path folder) {
    try {
      return Files.isSameFile(folder, out);
    } catch (IOException notYetMade) {
      return false;
    }
  }

  /**
   * Files that would share a stem keep their endings in it, and then get numbers. So does a file
   * whose results would replace an input.
   */
  private List<InputFile> place() {
    Map<String, Long> sharers =
        folders.entrySet().stream()
            .collect(
                Collectors.groupingBy(
                    e -> folded(plainStem(e.getKey(), e.getValue())), Collectors.counting()));
    Set<String> taken = new HashSet<>(sharers.keySet());
    List<InputFile> inputs = new ArrayList<>();
    folders.forEach(
        (file, folder) -> {
          InputFile input = new InputFile(file, plainStem(file, folder));
          boolean clash =
              sharers.getOrDefault(folded(input.stem()), 0L) > 1 || replacesAnInput(input);
          for (int n = 1; clash; n++) {
            input =
                new InputFile(file, folder.resolve(file.getFileName() + (n == 1 ? "" : "-" + n)));
            clash = !taken.add(folded(input.stem())) || replacesAnInput(input);
          }
          inputs.add(input);
        });
    return inputs;
  }

  private static Path plainStem(Path file, Path folder) {
    String name = file.getFileName().toString();
    String stem = Options.stem(name);
    return folder.resolve(stem.matches("\\.+") ? name : stem);
  }

  private boolean replacesAnInput(InputFile input) {
    return Arrays.stream(Format.values())
        .map(input::result)
        .filter(Files::exists)
        .anyMatch(result -> seen.contains(located(result)));
  }

  /** The same for every way of spelling the path of an existing file's folder. */
  private static Path located(Path file) {
    try {
      return requireNonNull(file.toAbsolutePath().getParent())
          .toRealPath()
          .resolve(file.getFileName());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Many file systems ignore case. */
  private static String folded(Path stem) {
    return stem.normalize().toString().toLowerCase(Locale.ROOT);
  }
}
