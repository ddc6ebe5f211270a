package dev.neume.score.layout;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Note;
import dev.neume.score.quantise.TickRange;
import dev.neume.score.quantise.Tuplet;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.DrumSound;
import dev.neume.score.sheet.NoteHead;
import dev.neume.score.sheet.NoteValue;
import dev.neume.score.sheet.SpeltPitch;
import dev.neume.score.sheet.WrittenEvent;
import dev.neume.score.signs.NoteSigns;
import dev.neume.score.voicing.NoteStack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Writes the voices of one staff bar by bar, as tied values with rests between them. */
final class StaffBarWriter {
  private final IntFunction<Optional<Tuplet>> tupletAround;
  private final Function<Note, SpeltPitch> pitches;
  private final Map<Note, Integer> strings;
  private final NoteSigns signs;
  private final boolean drums;

  private StaffBarWriter(
      IntFunction<Optional<Tuplet>> tupletAround,
      Function<Note, SpeltPitch> pitches,
      Map<Note, Integer> strings,
      NoteSigns signs,
      boolean drums) {
    this.tupletAround = tupletAround;
    this.pitches = pitches;
    this.strings = strings;
    this.signs = signs;
    this.drums = drums;
  }

  /**
   * @param tupletAround gives the tuplet that has a tick strictly inside it
   */
  static StaffBarWriter pitched(
      IntFunction<Optional<Tuplet>> tupletAround,
      Map<Note, SpeltPitch> pitches,
      Map<Note, Integer> strings,
      NoteSigns signs) {
    return new StaffBarWriter(
        tupletAround, note -> requireNonNull(pitches.get(note)), strings, signs, false);
  }

  /** Drums are never tied, and the feet show their rests as the hands do. */
  static StaffBarWriter drums(IntFunction<Optional<Tuplet>> tupletAround, BeatGrid grid) {
    return new StaffBarWriter(
        tupletAround,
        note -> DrumSound.of(note.pitch()).place(),
        Map.of(),
        new NoteSigns(List.of(), grid),
        true);
  }

  /** Events by bar and then by voice. A bar has a second voice only if that has notes there. */
  List<List<List<WrittenEvent>>> write(List<Bar> bars, List<List<NoteStack>> voices) {
    List<List<List<WrittenEvent>>> measures = new ArrayList<>();
    int[] firsts = new int[2];
    for (Bar bar : bars) {
      List<List<NoteStack>> present = new ArrayList<>();
      for (int voice = 0; voice < 2; voice++) {
        List<NoteStack> chords = voices.get(voice);
        while (firsts[voice] < chords.size() && chords.get(firsts[voice]).endTick() <= bar.tick()) {
          firsts[voice]++;
        }
        int end = firsts[voice];
        while (end < chords.size() && chords.get(end).tick() < bar.endTick()) {
          end++;
        }
        present.add(chords.subList(firsts[voice], end));
      }
      List<List<WrittenEvent>> measure = new ArrayList<>();
      measure.add(Beams.join(bar, voice(bar, present.get(0), present.get(1), true)));
      if (!present.get(1).isEmpty()) {
        measure.add(Beams.join(bar, voice(bar, present.get(1), present.get(0), false)));
      }
      measures.add(measure);
    }
    return measures;
  }

  private List<WrittenEvent> voice(
      Bar bar, List<NoteStack> chords, List<NoteStack> others, boolean upper) {
    if (chords.isEmpty() && others.isEmpty() && !bar.upbeat()) {
      NoteValue whole = new NoteValue(NoteValue.WHOLE, false);
      ValueSplitter.Piece all = new ValueSplitter.Piece(bar.tick(), bar.ticks(), whole);
      return List.of(silence(WrittenEvent.Kind.BAR_REST, all, WrittenEvent.InTuplet.NONE));
    }
    List<WrittenEvent> events = new ArrayList<>();
    int clock = bar.tick();
    for (NoteStack chord : chords) {
      int start = Math.max(bar.tick(), chord.tick());
      rests(bar, new TickRange(clock, start), others, upper, events);
      clock = Math.min(bar.endTick(), chord.endTick());
      cut(bar, new TickRange(start, clock), false, (p, t) -> events.add(sound(chord, p, t)));
    }
    rests(bar, new TickRange(clock, bar.endTick()), others, upper, events);
    return events;
  }

  /**
   * The upper voice shows its rests. The lower shows only those that tell when it comes in against
   * a held note, or that fill out a tuplet.
   */
  private void rests(
      Bar bar, TickRange gap, List<NoteStack> others, boolean upper, List<WrittenEvent> events) {
    int entersUnder =
        others.stream()
            .filter(other -> other.tick() < gap.end() && other.endTick() > gap.end())
            .mapToInt(NoteStack::tick)
            .findFirst()
            .orElse(gap.end());
    cut(
        bar,
        gap,
        true,
        (piece, tuplet) -> {
          boolean drawn =
              upper
                  || drums
                  || tuplet.isTuplet()
                  || (gap.end() < bar.endTick() && piece.tick() + piece.ticks() > entersUnder);
          events.add(
              silence(drawn ? WrittenEvent.Kind.REST : WrittenEvent.Kind.SPACE, piece, tuplet));
        });
  }

  private void cut(
      Bar bar,
      TickRange range,
      boolean rest,
      BiConsumer<ValueSplitter.Piece, WrittenEvent.InTuplet> writer) {
    int start = range.start();
    Optional<Tuplet> closing = tupletAround.apply(range.end());
    while (start < range.end()) {
      int now = start;
      Optional<Tuplet> around =
          tupletAround.apply(start).or(() -> closing.filter(last -> last.range().start() == now));
      if (around.isPresent()) {
        Tuplet tuplet = around.get();
        TickRange group = tuplet.range();
        start = Math.min(range.end(), group.end());
        for (ValueSplitter.Piece piece : ValueSplitter.inTuplet(tuplet, now, start, rest)) {
          boolean first = piece.tick() == group.start();
          boolean last = piece.tick() + piece.ticks() == group.end();
          writer.accept(
              piece, new WrittenEvent.InTuplet(tuplet.actual(), tuplet.normal(), first, last));
        }
      } else {
        start = closing.map(last -> last.range().start()).orElse(range.end());
        ValueSplitter.inBar(bar, now, start, rest)
            .forEach(p -> writer.accept(p, WrittenEvent.InTuplet.NONE));
      }
    }
  }

  private WrittenEvent sound(
      NoteStack chord, ValueSplitter.Piece piece, WrittenEvent.InTuplet tuplet) {
    boolean tiedFrom = piece.tick() > chord.tick();
    boolean tiedOn = !drums && piece.tick() + piece.ticks() < chord.endTick();
    if (drums && tiedFrom) {
      return silence(WrittenEvent.Kind.REST, piece, tuplet);
    }
    return new WrittenEvent(
        WrittenEvent.Kind.CHORD,
        piece.tick(),
        piece.ticks(),
        piece.value(),
        tuplet,
        heads(chord.notes(), tiedFrom, tiedOn),
        tiedFrom ? List.of() : heads(signs.graces(chord), false, false),
        List.of(),
        signs.at(chord, !tiedFrom, !tiedOn));
  }

  private List<NoteHead> heads(List<Note> notes, boolean tiedFrom, boolean tiedOn) {
    List<NoteHead> heads = new ArrayList<>(notes.size());
    for (Note note : notes) {
      SpeltPitch pitch = pitches.apply(note);
      heads.add(new NoteHead(note, pitch, false, tiedFrom, tiedOn, strings.getOrDefault(note, 0)));
    }
    return heads;
  }

  private static WrittenEvent silence(
      WrittenEvent.Kind kind, ValueSplitter.Piece piece, WrittenEvent.InTuplet tuplet) {
    return WrittenEvent.silent(kind, piece.tick(), piece.ticks(), piece.value(), tuplet);
  }
}
