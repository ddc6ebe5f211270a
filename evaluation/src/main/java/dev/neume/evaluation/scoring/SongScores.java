package dev.neume.evaluation.scoring;

import dev.neume.evaluation.labels.LabelledNote;
import dev.neume.evaluation.labels.LabelledPitch;
import dev.neume.evaluation.labels.LabelledSegment;
import dev.neume.evaluation.labels.LabelledStroke;
import dev.neume.evaluation.measures.ChordMeasure;
import dev.neume.evaluation.measures.MatchCounts;
import dev.neume.evaluation.measures.MelodyMeasure;
import dev.neume.evaluation.measures.NoteMeasure;
import dev.neume.evaluation.measures.OnsetMeasure;
import dev.neume.music.Drum;
import dev.neume.music.EnumLabels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The measures of a song: its parts, melody, drums and chords. */
final class SongScores {
  /** Labels of a part within a mix are rough, so they get twice the usual window. */
  private static final int PART_WINDOWS = 2;

  private SongScores() {}

  /** Where the labels hold only a voice or only a bass, the result's other parts are left out. */
  static List<ClipMeasure> parts(
      List<LabelledNote> truth, List<LabelledNote> guess, double window) {
    Set<String> parts =
        truth.stream().map(SongScores::part).collect(Collectors.toCollection(HashSet::new));
    String name = "part";
    if (parts.equals(Set.of("voice")) || parts.equals(Set.of("bass"))) {
      name = parts.iterator().next();
    } else {
      guess.forEach(note -> parts.add(part(note)));
    }
    MatchCounts notes = MatchCounts.NONE;
    MatchCounts frames = MatchCounts.NONE;
    for (String part : parts) {
      NoteMeasure measure =
          new NoteMeasure(notesOf(part, truth), notesOf(part, guess), PART_WINDOWS * window);
      notes = notes.plus(measure.byOnset());
      frames = frames.plus(measure.byFrame());
    }
    return List.of(
        ClipMeasure.averaged(name + "_note_f", notes),
        ClipMeasure.averaged(name + "_frame_f", frames));
  }

  static List<ClipMeasure> melody(List<LabelledPitch> truth, List<LabelledPitch> guess) {
    MelodyMeasure measure = MelodyMeasure.of(truth, guess);
    return List.of(
        ClipMeasure.of("melody_accuracy", measure.overall()),
        ClipMeasure.of("melody_pitch", measure.rawPitch()));
  }

  static List<ClipMeasure> drums(
      List<LabelledStroke> truth, List<LabelledStroke> guess, double window) {
    List<ClipMeasure> scores = new ArrayList<>();
    MatchCounts all = MatchCounts.NONE;
    for (Drum drum : Drum.values()) {
      String name = EnumLabels.label(drum);
      MatchCounts tally = OnsetMeasure.tally(timesOf(name, truth), timesOf(name, guess), window);
      scores.add(ClipMeasure.pooled(name + "_f", tally));
      all = all.plus(tally);
    }
    scores.add(0, ClipMeasure.pooled("drum_f", all));
    return scores;
  }

  static List<ClipMeasure> chords(List<LabelledSegment> truth, List<LabelledSegment> guess) {
    return Stream.of(ChordMeasure.values())
        .map(
            measure ->
                ClipMeasure.of("chord_" + EnumLabels.label(measure), measure.of(truth, guess)))
        .toList();
  }

  static String part(LabelledNote note) {
    return note.part().toLowerCase(Locale.ROOT);
  }

  private static List<LabelledNote> notesOf(String part, List<LabelledNote> notes) {
    return notes.stream().filter(note -> part(note).equals(part)).toList();
  }

  private static double[] timesOf(String drum, List<LabelledStroke> strokes) {
    return strokes.stream()
        .filter(stroke -> stroke.drum().equals(drum))
        .mapToDouble(LabelledStroke::time)
        .toArray();
  }
}
