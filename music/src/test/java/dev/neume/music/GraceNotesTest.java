package dev.neume.music;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class GraceNotesTest {
  private static final Gesture CUT = new Gesture(4000, Gesture.Kind.CUT, 800, 3, 1);

  @Test
  void aCutPartsANoteThatWasHeardAsOne() {
    assertThat(GraceNotes.insert(List.of(new Note(0, 8000, 69, 70)), List.of(CUT)))
        .containsExactly(
            new Note(0, 4000, 69, 70), new Note(4000, 4800, 72, 70), new Note(4800, 8000, 69, 70));
  }

  @Test
  void aGraceNoteThatWasHeardAlreadyKeepsItsPitchAndIsNotDoubled() {
    List<Note> notes = List.of(new Note(4160, 4960, 71, 50), new Note(4960, 8000, 69, 70));
    assertThat(GraceNotes.insert(notes, List.of(CUT)))
        .extracting(Note::pitch)
        .containsExactly(71, 69);
  }

  @Test
  void aGraceNoteThatLeadsNowhereIsLeftOut() {
    List<Note> notes = List.of(new Note(0, 3000, 69, 70), new Note(9000, 12_000, 69, 70));
    assertThat(GraceNotes.insert(notes, List.of(CUT))).isEqualTo(notes);
  }

  @Test
  void aNoteThatIsCutAndAtOnceRepeatedWasPartedByAStrike() {
    Note cut = new Note(4000, 6000, 69, 70);
    assertThat(GraceNotes.withStrikes(List.of(cut, new Note(6000, 8000, 69, 70)), List.of(CUT)))
        .containsExactly(CUT, new Gesture(6000, Gesture.Kind.STRIKE, 560, -1, 0));
    assertThat(GraceNotes.withStrikes(List.of(cut, new Note(6000, 8000, 71, 70)), List.of(CUT)))
        .containsExactly(CUT);
  }

  @Property(seed = "6", tries = 300, shrinking = ShrinkingMode.OFF)
  void aLineStaysALine(@ForAll long seed) {
    Random random = new Random(seed);
    List<Note> notes = new ArrayList<>();
    List<Gesture> graces = new ArrayList<>();
    for (long at = 0; at < 60_000; at += 16L * random.nextInt(2) * random.nextInt(90)) {
      long onset = at;
      at += 16 + 16L * random.nextInt(200);
      notes.add(new Note(onset, at, random.nextInt(128), 70));
    }
    for (long at = 0; at < 60_000; at += 320 + 16L * random.nextInt(200)) {
      graces.add(new Gesture(at, Gesture.Kind.CUT, 320 + 16L * random.nextInt(80), 5, 1));
    }

    List<Note> line = GraceNotes.insert(notes, GraceNotes.withStrikes(notes, graces));

    for (int i = 1; i < line.size(); i++) {
      assertThat(line.get(i).onset()).isGreaterThanOrEqualTo(line.get(i - 1).offset());
    }
  }
}
