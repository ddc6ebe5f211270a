package dev.neume.score.edits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.neume.music.Chord;
import dev.neume.music.ChordSpan;
import dev.neume.music.Drum;
import dev.neume.music.DrumHit;
import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.Span;
import dev.neume.music.edits.Hand;
import dev.neume.score.TestPerformances;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EditedNotesTest {
  private static final Note SUNG = note(1, 2, 69, Part.VOICE);
  private static final Note DOUBLING = note(1, 2, 69, Part.PIANO);
  private static final Note REPEAT = note(2, 3, 69, Part.VOICE);
  private static final Note LAST = note(5, 6, 40, Part.BASS);
  private static final List<Note> NOTES = List.of(SUNG, DOUBLING, REPEAT, LAST);
  private static final Performance HEARD =
      TestPerformances.of(NOTES).withNotes(NOTES, List.of(new DrumHit(16_000, Drum.SNARE, 99)));

  private static Note note(double onset, double offset, int pitch, Part part) {
    return TestPerformances.note(onset, offset, pitch, 70).withPart(part);
  }

  private static EditedNotes edited(String... edits) {
    return EditedNotes.of(HEARD, TestEdits.of(edits));
  }

  @Test
  void eachEditFindsTheNoteAsTheOneBeforeLeftIt() {
    EditedNotes edited =
        edited(
            "{'op':'note','at':1.02,'pitch':69,'part':'piano','set':{'pitch':70,'spelling':'A#'}}",
            "{'op':'note','at':1,'pitch':70,'part':'piano','set':{'hand':'left','end':1.5}}",
            "{'op':'delete','at':2,'pitch':69,'part':'voice'}",
            "{'op':'add','at':4,'end':5,'pitch':43,'part':'bass'}");
    Note mended = note(1, 1.5, 70, Part.PIANO);
    assertThat(edited.performance().notes())
        .containsExactly(SUNG, mended, note(4, 5, 43, Part.BASS), LAST);
    assertThat(edited.overrides().fifths(mended)).hasValue(10);
    assertThat(edited.overrides().hand(mended)).hasValue(Hand.LEFT);
    assertThat(edited.overrides().exactLength(mended)).isTrue();
    assertThat(edited.overrides().edited(SUNG)).isFalse();
    assertThat(edited.performance().warnings()).isEmpty();
  }

  @Test
  void aNoteLengthenedOverItsRepetitionTakesItsPlace() {
    EditedNotes edited = edited("{'op':'note','at':1,'pitch':69,'part':'voice','set':{'end':3}}");
    assertThat(edited.performance().notes())
        .containsExactlyInAnyOrder(note(1, 3, 69, Part.VOICE), DOUBLING, LAST);
  }

  @Test
  void anEditThatFindsNothingIsAWarningAndTheOthersHold() {
    Performance performance =
        edited(
                "{'op':'delete','at':3,'pitch':69,'part':'voice'}",
                "{'op':'drum','at':1,'from':'snare','to':'tom'}",
                "{'op':'drum','at':1,'from':'snare'}")
            .performance();
    assertThat(performance.notes()).containsExactlyInAnyOrderElementsOf(NOTES);
    assertThat(performance.drums()).containsExactly(new DrumHit(16_000, Drum.TOM, 99));
    assertThat(performance.warnings())
        .singleElement()
        .satisfies(warning -> assertThat(warning.message()).contains("edits 1, 3"));
  }

  @Test
  void theMelodyFollowsTheSingersNotes() {
    EditedNotes edited =
        edited(
            "{'op':'note','at':1,'pitch':69,'part':'voice','set':{'pitch':57}}",
            "{'op':'delete','at':2,'pitch':69,'part':'voice'}",
            "{'op':'add','at':3,'end':4,'pitch':81,'part':'voice'}",
            "{'op':'delete','at':5,'pitch':40,'part':'bass'}");
    assertThat(edited.frequency(1.5, 444)).isCloseTo(222, within(1e-6));
    assertThat(edited.frequency(1.5, 221)).isEqualTo(221);
    assertThat(edited.frequency(2.5, 444)).isZero();
    assertThat(edited.frequency(3.5, 0)).isCloseTo(880, within(1e-6));
    assertThat(edited.frequency(5.5, 330)).isEqualTo(330);
  }

  @Test
  void aChordSplitsWhatItCoversAndJoinsItsLike() {
    Optional<Chord> c = Optional.of(new Chord(0, Chord.Quality.MAJOR, 0));
    List<ChordSpan> heard =
        List.of(
            new ChordSpan(new Span(0, 64_000), c),
            new ChordSpan(new Span(64_000, 96_000), Optional.empty()));
    List<ChordSpan> chords =
        EditedChords.of(
            heard,
            TestEdits.of(
                "{'op':'chord','at':1,'end':2,'label':'A:min'}",
                "{'op':'chord','at':4.05,'end':5,'label':'C'}",
                "{'op':'chord','at':7,'end':8,'label':'G:7'}"));
    assertThat(chords)
        .extracting(chord -> chord.label() + " " + chord.span().end() / 16_000)
        .containsExactly("C:maj 1", "A:min 2", "C:maj 5", "N 7", "G:7 8");
  }
}
