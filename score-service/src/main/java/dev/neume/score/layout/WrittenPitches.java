package dev.neume.score.layout;

import dev.neume.music.Note;
import dev.neume.score.expression.OrnamentedNote;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.spelling.ChordToneFit;
import dev.neume.score.spelling.Speller;
import dev.neume.score.spelling.Transposition;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * Spells notes as the score shows them: in the key, as a user has corrected them, and transposed.
 */
public record WrittenPitches(ScoreAnalysis analysis, Transposition transposition) {

  /** For a note that no staff shows, and so has no line to be judged in. */
  public SpeltPitch alone(Note note) {
    return written(
        note, SpeltPitch.from(note.pitch(), analysis.signatureAt(note.onset()).fifths() - 4));
  }

  /** A note's spelling before it was transposed. */
  public SpeltPitch sounding(Note note, SpeltPitch written) {
    return transposition.undo(written, analysis.signatureAt(note.onset()));
  }

  /**
   * @param attacks one player's
   * @param ornaments that player's
   * @param underSymbols whether chord symbols are printed, with which the notes must then agree
   */
  Map<Note, SpeltPitch> of(
      List<Attack> attacks, List<OrnamentedNote> ornaments, boolean underSymbols) {
    Map<Note, SpeltPitch> pitches = Speller.spell(attacks, analysis.grid(), analysis.keys());
    if (underSymbols) {
      ChordToneFit harmony = new ChordToneFit(analysis.chords());
      pitches.replaceAll((note, pitch) -> harmony.spelling(note).orElse(pitch));
    }
    ornaments.forEach(figure -> spellGraces(figure, pitches));
    pitches.replaceAll(this::written);
    return pitches;
  }

  private SpeltPitch written(Note note, SpeltPitch spelt) {
    OptionalInt chosen = analysis.overrides().fifths(note);
    SpeltPitch sounding =
        chosen.isPresent() ? SpeltPitch.from(note.pitch(), chosen.getAsInt()) : spelt;
    return transposition.of(sounding, analysis.signatureAt(note.onset()));
  }

  /** A cut or strike is too brief to have a clear pitch, so it is written on a note of the key. */
  private void spellGraces(OrnamentedNote figure, Map<Note, SpeltPitch> pitches) {
    List<Note> graces = figure.graces();
    int main = figure.main().pitch();
    int sharps = analysis.signatureAt(figure.main().onset()).fifths();
    for (int i = 0; i < graces.size(); i++) {
      int midi = graces.get(i).pitch();
      int away = midi > main ? 1 : -1;
      while (SpeltPitch.from(midi, sharps - 1).fifths() > sharps + 5
          || (midi == main && i + 1 == graces.size())) {
        midi += away;
      }
      pitches.put(graces.get(i), SpeltPitch.from(midi, sharps - 1));
    }
  }
}
