package dev.neume.music.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.music.BadInputException;
import dev.neume.music.Note;
import dev.neume.music.NoteEvent;
import dev.neume.music.NoteJoiner;
import dev.neume.music.Pieces;
import dev.neume.music.Span;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeShiftTokensTest {
  @Property(tries = 200, seed = "1")
  void keepsEveryNote(@ForAll("pieces") List<Note> notes) {
    List<NoteEvent> events = TimeShiftTokens.decode(TimeShiftTokens.encode(notes), 0);
    assertThat(NoteJoiner.notes(events, Integer.MAX_VALUE)).isEqualTo(notes);
  }

  @Property(tries = 100, seed = "1")
  void letsEveryChunkBeReadAlone(@ForAll("pieces") List<Note> notes) {
    List<NoteEvent> events = TimeShiftTokens.decode(TimeShiftTokens.encode(notes), 0);
    List<NoteEvent> joined = new ArrayList<>();
    for (Span span :
        Span.cover(events.isEmpty() ? 0 : events.get(events.size() - 1).sample() + 1, 480)) {
      List<NoteEvent> own = events.stream().filter(event -> span.contains(event.sample())).toList();
      joined.addAll(
          TimeShiftTokens.decode(TimeShiftTokens.encode(own, span.start()), span.start()));
    }
    assertThat(joined).isEqualTo(events);
  }

  @Provide
  Arbitrary<List<Note>> pieces() {
    return Pieces.onGrid(16);
  }

  @Test
  void splitsALongWait() {
    assertThat(TimeShiftTokens.encode(List.of(new Note(24_000, 28_000, 60, 80))))
        .containsExactly("shift:1000", "shift:500", "vel:80", "on:60", "shift:250", "off:60");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shift:0", "shift:1001", "on:128", "vel:0", "pedal:2", "60", ""})
  void refusesOtherTokens(String token) {
    assertThatThrownBy(() -> TimeShiftTokens.decode(List.of(token), 0))
        .isInstanceOf(BadInputException.class);
  }
}
