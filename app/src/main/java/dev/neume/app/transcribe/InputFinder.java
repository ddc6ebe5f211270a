package dev.neume.app.transcribe;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.cli.Commands;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds the recordings that arguments name, and gives each a place for its results. */
final class InputFinder {
  private static final Pattern ENDING =
      Pattern.compile(
          "(?is).*\\.(wav|wave|rf64|bwf|w64|flac|mp3|aac|m4a|mp4|ogg|oga|opus|aif|aiff|aifc|mid|midi)");
  private static final Pattern MAGIC =
      Pattern.compile(
          "(?s)(RIFF....WAVE|RF64|fLaC|OggS|ID3[\\x02-\\x04]|FORM....AIF|....ftypM4A|MThd).*");

  private final Path out;
  private final BiConsumer<Path, String> problems;
  private final Map<Path, Path> folders = new LinkedHashMap<>();
  private final Set<Path> seen = new HashSet<>();

  private InputFinder(Path out, BiConsumer<Path, String> problems) {
    this.out = out;
    this.problems = problems;
  }

  /**
   * A file that is named is always taken. In a folder, a file is taken if its ending or its first
   * bytes say audio or MIDI; hidden files and the output folder are passed over.
   */
  static List<Input> find(List<Path> arguments, Path out, BiConsumer<Path, String> problems) {
    InputFinder finder = new InputFinder(out, problems);
    arguments.forEach(finder::add);
    return finder.place();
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
      problems.accept(argument, Commands.describe(e));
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
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        root,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
              throws IOException {
            boolean passedOver =
                hidden(folder) || (Files.exists(out) && Files.isSameFile(folder, out));
            return passedOver && !folder.equals(root)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && !hidden(file) && looksLikeRecording(file)) {
              files.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            if (!(e instanceof FileSystemLoopException)) {
              problems.accept(file, "cannot be read");
            }
            return FileVisitResult.CONTINUE;
          }
        });
    Collections.sort(files);
    return files;
  }

  private static boolean hidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }

  private static boolean looksLikeRecording(Path file) {
    if (ENDING.matcher(file.getFileName().toString()).matches()) {
      return true;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return MAGIC.matcher(new String(in.readNBytes(12), StandardCharsets.ISO_8859_1)).matches();
    } catch (IOException unreadable) {
      return false;
    }
  }

  /**
   * Files that would share a stem keep their endings in it, and then get numbers. So does a file
   * whose results would replace an input.
   */
  private List<Input> place() {
    Map<String, Long> sharers =
        folders.entrySet().stream()
            .collect(
                Collectors.groupingBy(
                    e -> folded(plainStem(e.getKey(), e.getValue())), Collectors.counting()));
    Set<String> taken = new HashSet<>(sharers.keySet());
    List<Input> inputs = new ArrayList<>();
    folders.forEach(
        (file, folder) -> {
          Input input = new Input(file, plainStem(file, folder));
          boolean clash =
              sharers.getOrDefault(folded(input.stem()), 0L) > 1 || replacesAnInput(input);
          for (int n = 1; clash; n++) {
            input = new Input(file, folder.resolve(file.getFileName() + (n == 1 ? "" : "-" + n)));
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

  private boolean replacesAnInput(Input input) {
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
