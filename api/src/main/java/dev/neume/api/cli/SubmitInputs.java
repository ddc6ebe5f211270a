package dev.neume.api.cli;

import dev.neume.api.cli.ManifestEntry.Faulty;
import dev.neume.api.cli.ManifestEntry.LocalFile;
import dev.neume.music.BadInputException;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.signal.media.RecordingFolder;
import dev.neume.text.Row;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Lists the tracks in the files, folders and manifests that {@code submit} is given. */
final class SubmitInputs {
  private final Charset legacy;
  private final Optional<String> idColumn;
  private final AnswerPrinter console;
  private final List<Path> passedOver = new ArrayList<>();

  SubmitInputs(Charset legacy, Optional<String> idColumn, AnswerPrinter console) {
    this.legacy = legacy;
    this.idColumn = idColumn;
    this.console = console;
  }

  List<ManifestEntry> entries(Path input) throws IOException {
    if (Files.isDirectory(input)) {
      return folder(input);
    }
    return SubmitManifest.isNamedLikeOne(input) ? manifest(input) : List.of(file(input));
  }

  /** Says how many files in the folders so far were not recordings, if any. */
  void countPassedOver() {
    RecordingFolder.describePassedOver(passedOver).ifPresent(console::remark);
  }

  private List<ManifestEntry> folder(Path folder) throws IOException {
    RecordingFolder found = RecordingFolder.walk(folder);
    passedOver.addAll(found.passedOver());
    List<ManifestEntry> entries = new ArrayList<>();
    found.recordings().forEach(recording -> entries.add(file(recording)));
    found
        .unreadable()
        .forEach(
            (path, cause) ->
                entries.add(new Faulty(path.toString(), CommandRunner.describe(cause))));
    return entries.isEmpty()
        ? List.of(new Faulty(folder.toString(), "the folder holds no audio or MIDI file"))
        : entries;
  }

  private List<ManifestEntry> manifest(Path file) {
    try {
      SubmitManifest manifest = SubmitManifest.read(file, legacy, idColumn);
      if (!manifest.leftOut().isEmpty()) {
        console.remark(
            file
                + ": warning: left out of some tracks' metadata, as too much or given twice: "
                + manifest.leftOut().stream().map(Row::quoted).collect(Collectors.joining(", ")));
      }
      return manifest.entries();
    } catch (BadInputException e) {
      return List.of(new Faulty(file.toString(), String.valueOf(e.getMessage())));
    }
  }

  private static ManifestEntry file(Path file) {
    return ManifestEntry.of(new LocalFile(file), Optional.empty());
  }
}
