package dev.neume.music.text;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Writes rows of RFC 4180 CSV that end in a line feed. */
public final class CsvWriter {
  private static final Pattern FORMULA = Pattern.compile("(?![+-][0-9]+(\\.[0-9]+)?$)[=+@\t\r-]");

  private CsvWriter() {}

  /** A row for people. Text that a spreadsheet would run as a formula gets an apostrophe first. */
  public static String row(List<String> cells) {
    return exactRow(
        cells.stream().map(cell -> FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell).toList());
  }

  /** A row for programs, whose cells read back unchanged. */
  public static String exactRow(List<String> cells) {
    return CSVFormat.RFC4180.format(cells.toArray()) + "\n";
  }
}
