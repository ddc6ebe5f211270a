package dev.neume.score.song;

import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.song.KeyRelease;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** When a pianist let go of each key, which under the pedal is before its note stops sounding. */
public final class KeyReleases {
  /** A key is down for at least this long, and for this long after the pedal that catches it. */
  private static final long SHORTEST = SampleClock.samples(0.04);

  private final List<Span> presses;
  private final Map<Integer, NavigableSet<Long>> byPitch = new HashMap<>();

  public KeyReleases(Performance performance) {
    presses = performance.pedals();
    for (KeyRelease release : KeyRelease.in(performance.song())) {
      byPitch.computeIfAbsent(release.pitch(), pitch -> new TreeSet<>()).add(release.sample());
    }
  }

  /** The note's offset, unless the pedal held it from some earlier release until then. */
  public long of(Note note) {
    NavigableSet<Long> heard = byPitch.get(note.pitch());
    Long release = heard == null ? null : heard.ceiling(note.onset() + SHORTEST);
    if (release == null || note.part() != Part.PIANO) {
      return note.offset();
    }
    return SustainPedal.at(presses, note.offset())
        .map(press -> Math.min(note.offset(), Math.max(release, press.start() + SHORTEST)))
        .orElse(note.offset());
  }
}
