package dev.neume.score.layout;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Arrangement;
import dev.neume.music.Note;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.Tags;
import dev.neume.score.expression.OrnamentedNote;
import dev.neume.score.parts.Lineup;
import dev.neume.score.sequenced.StatedGrid;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.ChordSymbol;
import dev.neume.score.sheet.Direction;
import dev.neume.score.sheet.Score;
import dev.neume.score.sheet.StaffGroup;
import dev.neume.score.signs.FeelWords;
import dev.neume.score.signs.TempoMarks;
import dev.neume.score.spelling.Transposition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sets an analysed performance on staves, in the arrangement that the options ask for. */
final class ScoreLayout {
  private ScoreLayout() {}

  static Score of(ScoreAnalysis analysis, Performance performance, Options options) {
    List<Note> written = analysis.figures().stream().map(OrnamentedNote::written).toList();
    Lineup lineup = Lineup.of(performance, written, options, analysis.overrides());
    Transposition transposition = new Transposition(options.transpose());
    List<Bar> bars =
        analysis.bars().stream()
            .map(
                b ->
                    new Bar(
                        b.tick(), b.ticks(), b.metre(), b.signature(), transposition.of(b.key())))
            .toList();

    PartLayout layout = new PartLayout(analysis, performance, options, lineup, bars);
    List<StaffGroup> groups = new ArrayList<>(lineup.parts().stream().map(layout::set).toList());
    if (lineup.drums()) {
      groups.addAll(DrumLayout.of(performance, analysis, bars));
    }
    List<ChordSymbol> chords =
        lineup.song() && !lineup.parts().isEmpty()
            ? ChordSymbols.of(analysis, transposition, options.edits())
            : List.of();
    if (lineup.arrangement() == Arrangement.LEAD_SHEET) {
      groups.set(0, SilentBars.withSlashes(groups.get(0), bars, chords));
    }
    List<Direction.Tempo> tempos =
        TempoMarks.of(
            analysis.grid(),
            bars,
            StatedGrid.sequenced(performance, options).isPresent(),
            FeelWords.of(analysis.grid(), analysis.swing(), performance, lineup.song()),
            options);
    boolean onePlayersPage = lineup.song() && groups.size() == 1;
    return new Score(
        new Tags(options.title(), options.artist(), options.composer(), options.isrc()),
        lineup.arrangement(),
        bars,
        groups,
        tempos,
        chords,
        onePlayersPage ? SilentBars.longRests(groups.get(0), bars, tempos, chords) : Map.of(),
        ids(performance, analysis.figures()));
  }

  /** A letter, and the index of the note or the stroke in the performance. */
  private static Map<Note, String> ids(Performance performance, List<OrnamentedNote> figures) {
    Map<Note, String> ids = new HashMap<>();
    for (int i = 0; i < performance.notes().size(); i++) {
      ids.put(performance.notes().get(i), "n" + i);
    }
    figures.forEach(figure -> ids.put(figure.written(), requireNonNull(ids.get(figure.main()))));
    for (int i = 0; i < performance.drums().size(); i++) {
      ids.put(DrumLayout.stroke(performance.drums().get(i)), "d" + i);
    }
    return ids;
  }
}
