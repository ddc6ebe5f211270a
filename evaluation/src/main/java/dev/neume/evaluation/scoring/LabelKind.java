package dev.neume.evaluation.scoring;

import dev.neume.evaluation.labels.LabelReader;
import dev.neume.music.EnumLabels;
import java.util.List;
import java.util.stream.Stream;

/** What a file says about a clip, with the ending under which Neume writes or expects it. */
public enum LabelKind {
  ONSETS(".onsets"),
  ACCENTS(".accents"),
  BEATS(".beats"),
  NOTES(".notes.csv"),
  PARTS(".parts.csv"),
  MELODY(".melody.csv"),
  DRUMS(".drums.csv"),
  CHORDS(".chords"),
  SEGMENTS(".segments.csv"),
  TOKENS(".tokens"),
  STYLE(".style"),
  SIGNATURES(".meta.json"),
  SCORE(".musicxml");

  private final String ending;

  LabelKind(String ending) {
    this.ending = ending;
  }

  /** The usual ending, then those that other tools make of it, such as {@code .beats.txt}. */
  List<String> endings() {
    if (this == SIGNATURES || this == SCORE) {
      return List.of(ending);
    }
    String word = "." + EnumLabels.label(this);
    // A take.drums.mid is a stem's notes, and no table of strokes.
    boolean tableOnly = this == PARTS || this == MELODY || this == DRUMS || this == CHORDS;
    return Stream.concat(
            Stream.of(ending, word),
            (tableOnly ? LabelReader.TABLE_ENDINGS : LabelReader.ENDINGS)
                .stream().map(format -> word + "." + format))
        .distinct()
        .toList();
  }
}
