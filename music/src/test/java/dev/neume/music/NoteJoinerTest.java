package dev.neume.music;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class NoteJoinerTest {
  @Property(tries = 200, seed = "1")
  void joinsEventsInAnyOrder(@ForAll("pieces") List<Note> notes, @ForAll long seed) {
    List<NoteEvent> events = new ArrayList<>();
    for (Note note : notes) {
      events.add(NoteEvent.on(note.onset(), note.pitch(), note.velocity()));
      events.add(NoteEvent.off(note.offset(), note.pitch()));
    }
    Collections.shuffle(events, new Random(seed));
    assertThat(NoteJoiner.notes(events, Integer.MAX_VALUE)).isEqualTo(notes);
  }

  @Provide
  Arbitrary<List<Note>> pieces() {
    return Pieces.onGrid(16);
  }

  @Test
  void endsANoteAtTheNextStrikeOrTheEndAndIgnoresAStrayRelease() {
    List<NoteEvent> events =
        List.of(NoteEvent.off(0, 61), NoteEvent.on(16, 60, 10), NoteEvent.on(160, 60, 20));
    assertThat(NoteJoiner.notes(events, 800))
        .containsExactly(new Note(16, 160, 60, 10), new Note(160, 800, 60, 20));
  }

  @Test
  void keepsAChangeOfPedalAndLiftsItAtTheEnd() {
    List<NoteEvent> events =
        List.of(
            NoteEvent.pedal(16, true),
            NoteEvent.pedal(32, true),
            NoteEvent.pedal(64, true),
            NoteEvent.pedal(64, false));
    assertThat(NoteJoiner.pedals(events, 800)).containsExactly(new Span(16, 64), new Span(64, 800));
  }
}
