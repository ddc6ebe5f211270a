package dev.neume.app.transcribe;

import static java.util.Objects.requireNonNull;

import dev.neume.app.direct.PdfMaker;
import dev.neume.music.BadInputException;
import dev.neume.music.Format;
import dev.neume.music.Warning;
import dev.neume.platform.cli.CommandRunner;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;

/** Ends each input: writes its results and lists them, or says why there are none. Thread-safe. */
final class ResultReporter {
  private final Set<Format> formats;
  private final PdfMaker engraving;
  private final PrintWriter out;
  private final ProgressPrinter progress;

  ResultReporter(
      Set<Format> formats, PdfMaker engraving, PrintWriter out, ProgressPrinter progress) {
    this.formats = formats;
    this.engraving = engraving;
    this.out = out;
    this.progress = progress;
  }

  /** The formats that the pipeline must supply. */
  Set<Format> needed() {
    return PdfMaker.sources(formats);
  }

  void advance(InputFile input, double share) {
    progress.advance(input, share);
  }

  void warned(InputFile input, List<Warning> warnings) {
    progress.warned(input.file(), warnings);
  }

  void done(InputFile input, Map<Format, byte[]> results) {
    Map<Format, byte[]> files = new EnumMap<>(results);
    try {
      engraving.addPdf(files, formats);
    } catch (BadInputException e) {
      progress.failed(input.file(), "no PDF: " + e.getMessage());
    }
    files.keySet().retainAll(formats);
    try {
      write(input, files);
      synchronized (progress) {
        progress.clear();
        files.keySet().forEach(format -> out.println(input.result(format)));
      }
      progress.ended(input);
    } catch (IOException e) {
      failed(input, "cannot write its results: " + CommandRunner.describe(e));
    }
  }

  void failed(InputFile input, String cause) {
    progress.failed(input.file(), cause);
    progress.ended(input);
  }

  /** No file gets its name until all are written, so a full disk leaves no partial result. */
  private static void write(InputFile input, Map<Format, byte[]> files) throws IOException {
    Files.createDirectories(requireNonNull(input.stem().toAbsolutePath().getParent()));
    String hidden = "." + UUID.randomUUID();
    Function<Format, Path> part = format -> input.stem().resolveSibling(hidden + format.ending());
    try {
      for (Map.Entry<Format, byte[]> file : files.entrySet()) {
        Files.write(part.apply(file.getKey()), file.getValue());
      }
      for (Format format : files.keySet()) {
        Files.move(part.apply(format), input.result(format), StandardCopyOption.ATOMIC_MOVE);
      }
    } finally {
      for (Format format : files.keySet()) {
        Files.deleteIfExists(part.apply(format));
      }
    }
  }
}
