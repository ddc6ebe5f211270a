package dev.neume.music.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.music.BadInputException;
import dev.neume.music.Note;
import dev.neume.music.Pieces;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SliceTokensTest {
  @Property(tries = 150, seed = "1")
  void bothVocabulariesKeepAllButVelocity(@ForAll("pieces") List<Note> notes) {
    List<Note> even =
        notes.stream()
            .map(note -> new Note(note.onset(), note.offset(), note.pitch(), 64))
            .toList();
    List<String> slices = SliceTokens.encode(notes);
    List<String> merged = ChordMerges.encode(notes);
    assertThat(SliceTokens.decode(slices)).isEqualTo(even);
    assertThat(ChordMerges.decode(merged)).isEqualTo(even);
    assertThat(merged.size()).isLessThanOrEqualTo(slices.size());
  }

  @Property(tries = 150, seed = "1")
  void aSecondTripChangesNothingOffTheGrid(@ForAll("loosePieces") List<Note> notes) {
    List<String> slices = SliceTokens.encode(notes);
    assertThat(SliceTokens.encode(SliceTokens.decode(slices))).isEqualTo(slices);
  }

  @Provide
  Arbitrary<List<Note>> pieces() {
    return Pieces.onGrid(160);
  }

  @Provide
  Arbitrary<List<Note>> loosePieces() {
    return Pieces.onGrid(7);
  }

  @Test
  void readsTopDownAndMarksARepeatedNote() {
    List<Note> notes =
        List.of(new Note(160, 480, 48, 1), new Note(160, 320, 60, 1), new Note(320, 330, 60, 1));
    assertThat(String.join(" ", SliceTokens.encode(notes))).isEqualTo("@ 60 48 @ 60! 48 @");
  }

  @Test
  void fusesPitchesThatAreNotNeighbours() {
    List<Note> notes = SliceTokens.decode(List.of("43 35 31 @ 43 40 31 @ 20 @".split(" ", -1)));
    assertThat(String.join(" ", ChordMerges.encode(notes))).isEqualTo("43+31 35 @ 43+31 40 @ 20 @");
  }

  @ParameterizedTest
  @ValueSource(strings = {"60", "128 @", "60 60! @", "60+ @", "60+@ @", "on:60 @"})
  void refusesWhatIsNotSlices(String text) {
    assertThatThrownBy(() -> ChordMerges.decode(List.of(text.split(" ", -1))))
        .isInstanceOf(BadInputException.class);
  }
}
