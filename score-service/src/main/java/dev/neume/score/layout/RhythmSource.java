package dev.neume.score.layout;

import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.score.expression.Ornaments;
import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.Rhythm;
import dev.neume.score.sequenced.StatedGrid;

/** Gives the beats and bars of a performance as it was heard. Edits have no say in them. */
public interface RhythmSource {
  /** Takes the grid that a MIDI file states, or else estimates one. */
  RhythmSource FRESH =
      (heard, options, models) ->
          StatedGrid.of(heard, options)
              .map(Rhythm::known)
              .orElseGet(
                  () ->
                      Rhythm.of(
                          heard, ScoreAnalysis.attacks(Ornaments.of(heard)), options, models));

  Rhythm of(Performance heard, Options options, NotationModels models);
}
