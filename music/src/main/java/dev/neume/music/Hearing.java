package dev.neume.music;

import java.util.List;

/** All that was heard in the span that one chunk owns, in order of time. */
public record Hearing(Span span, List<Onset> onsets, List<Accent> accents, List<NoteEvent> events) {
  public Hearing {
    onsets = List.copyOf(onsets);
    accents = List.copyOf(accents);
    events = List.copyOf(events);
  }
}
