package dev.neume.score.signs;

import dev.neume.music.Accent;
import dev.neume.music.Gesture;
import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.score.expression.OrnamentSegment;
import dev.neume.score.expression.OrnamentedNote;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.rhythm.BeatGrid;
import dev.neume.score.rhythm.Metre;
import dev.neume.score.sheet.WrittenEvent.Mark;
import dev.neume.score.voicing.NoteStack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The signs and grace notes that belong to the written notes of a performance. */
public final class NoteSigns {
  /** An accent or articulation belongs to the nearest attack within this. */
  private static final double NEAR_SECONDS = 0.06;

  /**
   * A page with a sign wherever an attack may have stood out is no use; only clear ones get one.
   */
  private static final double CLEAR_ACCENT = 0.95;

  /** A dot is needed only where a note was played for less than this share of its written value. */
  private static final double STACCATO_SHARE = 0.8;

  private final BeatGrid grid;
  private final NavigableMap<Double, Attack> attacks = new TreeMap<>();
  private final Map<Note, Set<Mark>> marks = new HashMap<>();
  private final Map<Note, List<Note>> graces = new HashMap<>();

  /**
   * @param figures those of one player's written notes that are ornaments
   */
  public NoteSigns(List<OrnamentedNote> figures, BeatGrid grid) {
    this.grid = grid;
    for (OrnamentedNote figure : figures) {
      switch (figure.kind()) {
        case SHORT_ROLL, LONG_ROLL -> add(figure.written(), Mark.ROLL);
        case CRANN -> add(figure.written(), Mark.CRANN);
        case TRILL -> add(figure.written(), Mark.TRILL);
        default -> graces.put(figure.written(), figure.graces());
      }
    }
  }

  /**
   * Adds the accents, articulations and breaths that were heard. They say nothing of who made them,
   * so they are for one who plays alone.
   */
  public void addHeard(Performance performance, List<Attack> written) {
    written.forEach(attack -> attacks.put(attack.seconds(), attack));
    for (Accent accent : performance.accents()) {
      if (accent.strength() >= CLEAR_ACCENT) {
        loudest(notesAt(accent.sample())).ifPresent(note -> add(note, Mark.ACCENT));
      }
    }
    for (Gesture gesture : performance.gestures(Gesture.Family.ARTICULATION)) {
      List<Note> notes = notesAt(gesture.sample());
      if (gesture.kind() == Gesture.Kind.MARCATO) {
        loudest(notes).ifPresent(note -> add(note, Mark.MARCATO));
      } else {
        Mark mark = gesture.kind() == Gesture.Kind.STACCATO ? Mark.STACCATO : Mark.TENUTO;
        notes.forEach(note -> add(note, mark));
      }
    }
    for (Span breath : OrnamentSegment.breaths(performance)) {
      Map.Entry<Double, Attack> before = attacks.floorEntry(SampleClock.seconds(breath.start()));
      if (before != null) {
        add(before.getValue().highest(), Mark.BREATH);
      }
    }
  }

  /** The signs of one of a chord's tied values. */
  public Set<Mark> at(NoteStack chord, boolean first, boolean last) {
    Set<Mark> signs = EnumSet.noneOf(Mark.class);
    chord.notes().forEach(note -> signs.addAll(marks.getOrDefault(note, Set.of())));
    signs.removeIf(mark -> mark.closes() ? !last : !first);
    if (signs.contains(Mark.MARCATO)) {
      signs.remove(Mark.ACCENT);
    }
    if (signs.contains(Mark.STACCATO) && !(last && needsDot(chord))) {
      signs.remove(Mark.STACCATO);
    }
    return signs;
  }

  /** Those that the quantiser found, and then those of the chord's ornaments. */
  public List<Note> graces(NoteStack chord) {
    List<Note> all = new ArrayList<>(chord.graces());
    chord.notes().forEach(note -> all.addAll(graces.getOrDefault(note, List.of())));
    return all;
  }

  /** A short note before a written rest says the same without a dot. */
  private boolean needsDot(NoteStack chord) {
    double written = grid.secondsAt(chord.endTick()) - grid.secondsAt(chord.tick());
    return chord.endTick() - chord.tick() <= Metre.QUARTER * 3 / 2
        && chord.notes().stream()
            .anyMatch(n -> SampleClock.seconds(n.offset() - n.onset()) < STACCATO_SHARE * written);
  }

  private List<Note> notesAt(long sample) {
    double time = SampleClock.seconds(sample);
    return attacks.subMap(time - NEAR_SECONDS, time + NEAR_SECONDS).values().stream()
        .min(Comparator.comparingDouble(attack -> Math.abs(attack.seconds() - time)))
        .map(Attack::notes)
        .orElse(List.of());
  }

  private static Optional<Note> loudest(List<Note> notes) {
    return notes.stream().max(Comparator.comparingInt(Note::velocity));
  }

  void add(Note note, Mark mark) {
    marks.computeIfAbsent(note, key -> EnumSet.noneOf(Mark.class)).add(mark);
  }
}
