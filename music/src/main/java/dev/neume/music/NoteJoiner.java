package dev.neume.music;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Pairs events into notes, wherever the chunks that carried them were cut. */
public final class NoteJoiner {
  private NoteJoiner() {}

  /**
   * A note lasts until the next event of its pitch, or else to the end of the recording. A note-off
   * with nothing to end is ignored: a chunk cannot know what earlier chunks left sounding.
   */
  public static List<Note> notes(List<NoteEvent> events, long sampleCount) {
    List<Note> notes = new ArrayList<>();
    Map<Integer, NoteEvent> sounding = new HashMap<>();
    for (NoteEvent event : events.stream().sorted(NoteEvent.IN_ORDER).toList()) {
      if (event.kind() == NoteEvent.Kind.ON || event.kind() == NoteEvent.Kind.OFF) {
        NoteEvent start = sounding.remove(event.pitch());
        if (start != null && event.sample() > start.sample()) {
          notes.add(new Note(start.sample(), event.sample(), start.pitch(), start.velocity()));
        }
        if (event.kind() == NoteEvent.Kind.ON) {
          sounding.put(event.pitch(), event);
        }
      }
    }
    for (NoteEvent start : sounding.values()) {
      long end = Math.max(sampleCount, start.sample() + SampleClock.SAMPLES_PER_MILLISECOND);
      notes.add(new Note(start.sample(), end, start.pitch(), start.velocity()));
    }
    notes.sort(Note.BY_ONSET);
    return notes;
  }

  /** The spans during which the sustain pedal is down. */
  public static List<Span> pedals(List<NoteEvent> events, long sampleCount) {
    List<Span> pedals = new ArrayList<>();
    long down = -1;
    for (NoteEvent event : events.stream().sorted(NoteEvent.IN_ORDER).toList()) {
      if (event.kind() == NoteEvent.Kind.PEDAL_DOWN && down < 0) {
        down = event.sample();
      } else if (event.kind() == NoteEvent.Kind.PEDAL_UP && down >= 0) {
        pedals.add(new Span(down, event.sample()));
        down = -1;
      }
    }
    if (down >= 0 && down < sampleCount) {
      pedals.add(new Span(down, sampleCount));
    }
    return pedals;
  }
}
