package dev.neume.score.expression;

import dev.neume.music.Gesture;
import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A note, a part of an ornament or a breath.
 *
 * @param pitch absent for a breath
 */
public record OrnamentSegment(long onset, long offset, String type, OptionalInt pitch) {
  /** A flute's notes are parted by the tongue for less than this, and still count as joined. */
  private static final long TONGUE_SAMPLES = SampleClock.samples(0.08);

  /** In order of onset. Where ornaments were listened for, segments meet and never overlap. */
  public static List<OrnamentSegment> allOf(Performance performance) {
    List<OrnamentSegment> segments = new ArrayList<>();
    for (OrnamentedNote figure : Ornaments.of(performance)) {
      for (OrnamentedNote.Part part : figure.parts()) {
        Note note = part.note();
        OptionalInt pitch = OptionalInt.of(note.pitch());
        segments.add(new OrnamentSegment(note.onset(), note.offset(), figure.typeOf(part), pitch));
      }
    }
    if (!Ornaments.listenedFor(performance)) {
      return segments;
    }
    for (Span breath : breaths(performance)) {
      segments.add(
          new OrnamentSegment(breath.start(), breath.end(), "breath", OptionalInt.empty()));
    }
    segments.sort(Comparator.comparingLong(OrnamentSegment::onset));
    for (int i = 0; i + 1 < segments.size(); i++) {
      OrnamentSegment one = segments.get(i);
      long next = segments.get(i + 1).onset();
      if (next > one.onset() && next - one.offset() < TONGUE_SAMPLES) {
        segments.set(i, new OrnamentSegment(one.onset(), next, one.type(), one.pitch()));
      }
    }
    return segments;
  }

  /** At most one between two notes, and none before the first note or after the last. */
  public static List<Span> breaths(Performance performance) {
    TreeSet<Long> onsets = new TreeSet<>();
    performance.notes().forEach(note -> onsets.add(note.onset()));
    SortedMap<Long, Span> byNextNote = new TreeMap<>();
    for (Gesture gesture : performance.gestures()) {
      Long last = onsets.floor(gesture.sample());
      Long next = onsets.higher(gesture.sample());
      if (gesture.kind() == Gesture.Kind.BREATH
          && last != null
          && next != null
          && 2 * (next - gesture.sample()) > gesture.length()) {
        long start = Math.max(gesture.sample(), last + SampleClock.SAMPLES_PER_MILLISECOND);
        Span breath = new Span(start, Math.max(start, Math.min(next, gesture.end())));
        byNextNote.merge(next, breath, (first, second) -> new Span(first.start(), second.end()));
      }
    }
    return List.copyOf(byNextNote.values());
  }
}
