package dev.neume.score.layout;

import dev.neume.music.EnumLabels;
import dev.neume.music.Options;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.TrackSummary;
import dev.neume.music.Warning;
import dev.neume.score.edits.EditedGrid;
import dev.neume.score.edits.EditedNotes;
import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Rhythm;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Score;
import java.util.List;
import java.util.stream.Stream;

/** A performance as each stage read it, from its beats to its score. */
public record Notation(Rhythm rhythm, ScoreAnalysis analysis, Score score) {

  public static Notation of(Performance heard, Options options) {
    return of(heard, options, NotationModels.bundled());
  }

  /**
   * @param heard with its parts decided, and before any edits
   */
  public static Notation of(Performance heard, Options options, NotationModels models) {
    return on(RhythmSource.FRESH.of(heard, options, models), heard, options, models);
  }

  /** Runs the later stages alone, on beats that are already known. */
  public static Notation on(Rhythm found, Performance heard, Options options) {
    return on(found, heard, options, NotationModels.bundled());
  }

  public static Notation on(
      Rhythm found, Performance heard, Options options, NotationModels models) {
    EditedNotes edited = EditedNotes.of(heard, options.edits());
    Rhythm rhythm =
        options.edits().isEmpty()
            ? found
            : found.withGrid(EditedGrid.of(found.grid(), options.edits(), edited.performance()));
    ScoreAnalysis analysis = ScoreAnalysis.of(rhythm.grid(), heard, edited, options, models);
    return new Notation(rhythm, analysis, ScoreLayout.of(analysis, edited.performance(), options));
  }

  public TrackSummary summary(Performance performance, Options options) {
    Bar first = analysis.bars().get(0);
    return new TrackSummary(
        first.key(),
        score.tempos().get(0).perMinute(),
        first.signature(),
        performance.parts(),
        rhythm.confidence(),
        Stream.of(performance.warnings(), rhythm.warnings(), absentParts(performance, options))
            .flatMap(List::stream)
            .toList());
  }

  private static List<Warning> absentParts(Performance performance, Options options) {
    List<Part> playing = performance.parts();
    return options.parts().stream()
        .filter(part -> !playing.contains(part))
        .sorted()
        .map(
            part ->
                "The score was to show the part '"
                    + EnumLabels.label(part)
                    + "', which does not play.")
        .map(message -> new Warning(Warning.ABSENT_PART, message))
        .toList();
  }

  public BeatGrid grid() {
    return rhythm.grid();
  }
}
