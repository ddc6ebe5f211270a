package dev.neume.evaluation.scoring;

import dev.neume.evaluation.labels.ChordLabel;
import dev.neume.evaluation.labels.LabelReader;
import dev.neume.evaluation.labels.LabelledSegment;
import dev.neume.evaluation.labels.LabelledStroke;
import dev.neume.evaluation.measures.SegmentMeasure;
import dev.neume.music.Drum;
import dev.neume.music.EnumLabels;
import dev.neume.music.Part;
import dev.neume.text.Row;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the words in a label file that no measure knows, since they would lower it in silence. */
final class UnknownLabels {
  private static final List<String> STYLES = List.of("finger", "pick", "muted", "slap");
  private static final int LISTED = 8;

  private UnknownLabels() {}

  /** A warning that names them and says how they count, if there are any. */
  static Optional<String> in(
      Path file, LabelResultPairing comparison, boolean result, LabelReader reader) {
    return switch (comparison) {
      case SEGMENTS ->
          warning(
              file,
              reader.segments(file).stream()
                  .map(LabelledSegment::type)
                  .filter(type -> !SegmentMeasure.knows(type)),
              "counted as neither note nor ornament");
      case DRUMS ->
          outside(
              labels(Drum.values()),
              file,
              reader.strokes(file).stream().map(LabelledStroke::drum),
              "left out");
      case PARTS ->
          outside(
              labels(Part.values()),
              file,
              reader.notes(file).stream().map(SongScores::part),
              "matched only by the same name");
      case CHORDS ->
          warning(
              file,
              reader.chords(file).stream()
                  .map(LabelledSegment::type)
                  .filter(label -> ChordLabel.parse(label).isEmpty()),
              "counted as X; write chords like A:min7");
      case STYLE ->
          result
              ? Optional.empty()
              : outside(
                  STYLES,
                  file,
                  Stream.of(String.join(" ", reader.words(file)).toLowerCase(Locale.ROOT)),
                  "matched only by the same name");
      default -> Optional.empty();
    };
  }

  private static Optional<String> outside(
      List<String> known, Path file, Stream<String> labels, String effect) {
    return warning(
        file,
        labels.filter(label -> !known.contains(label)),
        effect + "; Neume knows " + String.join(", ", known));
  }

  private static Optional<String> warning(Path file, Stream<String> unknown, String effect) {
    List<String> names = unknown.distinct().map(Row::quoted).toList();
    if (names.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        file
            + (names.size() == 1 ? ": unknown label " : ": unknown labels ")
            + String.join(", ", names.subList(0, Math.min(LISTED, names.size())))
            + (names.size() > LISTED ? " and others, " : ", ")
            + effect);
  }

  private static List<String> labels(Enum<?>[] values) {
    return Stream.of(values).map(EnumLabels::label).toList();
  }
}
