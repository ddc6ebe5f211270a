package dev.neume.score.song;

import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.SongEvidence;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Decides when a pianist had the sustain pedal down, and lets the notes that it caught ring on. */
public final class SustainPedal {
  /** A press is a stretch above the lower probability that somewhere reaches the higher. */
  private static final double HELD = 0.4;

  private static final double SURE = 0.6;

  /** A note that fades where the pedal is at least this likely down has only become too soft. */
  private static final double RINGING = 0.75;

  private static final long SHORTEST = SampleClock.samples(0.2);

  private SustainPedal() {}

  /** The model has not learnt the pedal inside a band, so a band's piano gets none. */
  static Performance heardIn(Performance performance) {
    List<Part> parts = performance.parts();
    if (!performance.song().has(EvidenceKind.PEDAL)
        || !parts.contains(Part.PIANO)
        || parts.contains(Part.DRUMS)
        || parts.contains(Part.BASS)) {
      return performance;
    }
    float[] down = performance.song().column(EvidenceKind.PEDAL, 0);
    List<Span> sure = stretches(down, RINGING, RINGING, performance.sampleCount());
    return performance
        .withPedals(stretches(down, HELD, SURE, performance.sampleCount()))
        .withNotes(ringingOn(performance.notes(), sure), performance.drums());
  }

  /** The press that holds the dampers up at a sample, or has just let them fall. */
  public static Optional<Span> at(List<Span> presses, long sample) {
    int found =
        Collections.binarySearch(
            presses, new Span(sample, sample), Comparator.comparingLong(Span::start));
    int index = (found >= 0 ? found : -found - 1) - 1;
    return index >= 0 && sample <= presses.get(index).end()
        ? Optional.of(presses.get(index))
        : Optional.empty();
  }

  private static List<Span> stretches(float[] down, double least, double peak, long sampleCount) {
    List<Span> presses = new ArrayList<>();
    int frame = 0;
    while (frame < down.length) {
      long start = (long) frame * SongEvidence.HOP;
      float highest = 0;
      while (frame < down.length && down[frame] >= least) {
        highest = Math.max(highest, down[frame++]);
      }
      long end = Math.min(sampleCount, (long) frame++ * SongEvidence.HOP);
      if (highest >= peak && end - start >= SHORTEST) {
        presses.add(new Span(start, end));
      }
    }
    return presses;
  }

  /** Each note that ends under the pedal lasts until it lifts, or until its key is struck again. */
  private static List<Note> ringingOn(List<Note> notes, List<Span> presses) {
    List<Note> longer = new ArrayList<>(notes);
    Map<Integer, Long> nextOnsets = new HashMap<>();
    for (int i = notes.size() - 1; i >= 0; i--) {
      Note note = notes.get(i);
      long lift = at(presses, note.offset()).map(Span::end).orElse(0L);
      long end = Math.min(lift, nextOnsets.getOrDefault(note.pitch(), lift));
      if (note.part() == Part.PIANO && end > note.offset()) {
        longer.set(i, note.withTimes(note.onset(), end));
      }
      nextOnsets.put(note.pitch(), note.onset());
    }
    return longer;
  }
}
