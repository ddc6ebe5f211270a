package dev.neume.score.spelling;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Chord;
import dev.neume.music.ChordSpan;
import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.score.sheet.SpeltPitch;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Tells how a note stands to the chord under it. */
public final class ChordToneFit {
  private final NavigableMap<Long, Optional<Chord>> chords = new TreeMap<>();

  public ChordToneFit(List<ChordSpan> spans) {
    chords.put(Long.MIN_VALUE, Optional.empty());
    spans.forEach(span -> chords.put(span.span().start(), span.chord()));
  }

  /** Whether a note is a tone of its chord, or has no chord to clash with. */
  public boolean admits(Note note) {
    return under(note).map(chord -> tone(chord, note).isPresent()).orElse(true);
  }

  /** The note as a tone of its chord, unless it is none or would need a double sharp or flat. */
  public Optional<SpeltPitch> spelling(Note note) {
    return under(note)
        .flatMap(chord -> tone(chord, note))
        .filter(pitch -> Math.abs(pitch.alter()) < 2);
  }

  /**
   * A note may start a little before its chord, so it is judged in the middle of its first second.
   */
  private Optional<Chord> under(Note note) {
    long middle = (note.onset() + Math.min(note.offset(), note.onset() + SampleClock.RATE_HZ)) / 2;
    return requireNonNull(chords.floorEntry(middle)).getValue();
  }

  private static Optional<SpeltPitch> tone(Chord chord, Note note) {
    return chord.quality().toneFifths().stream()
        .map(tone -> chord.rootFifths() + tone)
        .filter(fifths -> Chord.pitchClass(fifths) == note.pitch() % 12)
        .findFirst()
        .map(fifths -> new SpeltPitch(note.pitch(), fifths));
  }
}
