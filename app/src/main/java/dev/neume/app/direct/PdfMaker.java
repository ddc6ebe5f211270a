package dev.neume.app.direct;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Format;
import dev.neume.platform.engraving.LilyPondProgram;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/** Makes PDFs, which are engraved from the LilyPond result after the pipeline has run. */
public record PdfMaker(LilyPondProgram program) {
  public static final String DEFAULT_COMMAND = "lilypond";
  public static final int DEFAULT_SECONDS = 300;
  public static final PdfMaker DEFAULTS = of(DEFAULT_COMMAND, DEFAULT_SECONDS);

  public static PdfMaker of(String command, int seconds) {
    return new PdfMaker(new LilyPondProgram(command, Duration.ofSeconds(seconds)));
  }

  /** The formats that the pipeline must supply so that all of {@code wanted} can be had. */
  public static Set<Format> sources(Set<Format> wanted) {
    Set<Format> sources = EnumSet.noneOf(Format.class);
    wanted.forEach(format -> sources.add(format == Format.PDF ? Format.LY : format));
    return sources;
  }

  /** Adds a PDF if one is wanted. Throws {@link BadInputException} if LilyPond cannot make it. */
  public void addPdf(Map<Format, byte[]> results, Set<Format> wanted) {
    if (wanted.contains(Format.PDF)) {
      results.put(Format.PDF, program.pdf(requireNonNull(results.get(Format.LY))));
    }
  }
}
