package dev.neume.score.midi;

import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.midi.GeneralMidi;
import dev.neume.music.midi.KeyboardMerge;
import dev.neume.music.midi.MidiContent;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.layout.Notation;
import dev.neume.score.parts.PlayerPart;
import dev.neume.score.sheet.Bar;
import dev.neume.score.sheet.Score;
import dev.neume.score.song.KeyReleases;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Writes the performance as it was played, with a track for each part or player. */
public final class PerformanceMidi {
  private static final long STROKE = SampleClock.samples(0.05);
  private static final int USUAL_BEND_SEMITONES = 2;
  private static final int WIDEST_BEND_SEMITONES = 24;

  private PerformanceMidi() {}

  /**
   * @param leadHertz the lead line in each frame of {@link SongEvidence}, or 0
   */
  public static byte[] write(Performance performance, Notation notation, float[] leadHertz) {
    Score score = notation.score();
    List<Bar> bars = notation.analysis().bars();
    TempoMap map =
        new TempoMap(notation.grid(), bars.get(0), score.tempos().get(0).quartersAMinute());
    MidiWriter file = new MidiWriter(score.heading().title());
    file.signatures(bars, map.origin());
    map.changes().forEach(change -> file.tempo(change.tick(), change.microsecondsAQuarter()));

    KeyReleases releases = new KeyReleases(performance);
    for (PlayerPart part : PlayerPart.allOf(performance, performance.notes())) {
      MidiWriter.Track track = file.track(part.name(), part.part(), part.program());
      bends(track, PitchBends.of(part, performance, leadHertz), map);
      notes(
          track,
          part.notes().stream()
              .map(note -> note.withTimes(note.onset(), releases.of(note)))
              .toList(),
          map);
      for (Span pedal : part.pedals()) {
        track.pedal(map.tickAt(pedal.start()), true);
        track.pedal(map.tickAt(pedal.end()), false);
      }
    }
    if (!performance.drums().isEmpty()) {
      List<Note> strokes =
          performance.drums().stream()
              .map(hit -> new Note(hit.sample(), hit.sample() + STROKE, hit.key(), hit.velocity()))
              .toList();
      notes(file.track("Drums", Part.DRUMS, kit(performance)), strokes, map);
    }
    return file.bytes();
  }

  /** In order of onset, so that at one tick a release comes before the next strike of its key. */
  private static void notes(MidiWriter.Track track, List<Note> notes, TempoMap map) {
    Map<Integer, Long> releases = new HashMap<>();
    for (Note note : KeyboardMerge.fold(notes)) {
      long start = Math.max(map.tickAt(note.onset()), releases.getOrDefault(note.pitch(), 0L));
      // At a slow tempo a note may be shorter than a tick.
      long end = Math.max(start + 1, map.tickAt(note.offset()));
      releases.put(note.pitch(), end);
      track.note(start, end, note.pitch(), note.velocity());
    }
  }

  private static void bends(MidiWriter.Track track, SortedMap<Long, Integer> bends, TempoMap map) {
    if (!bends.isEmpty()) {
      int widest =
          bends.values().stream().mapToInt(cents -> (Math.abs(cents) + 99) / 100).max().orElse(0);
      track.bendRange(Math.max(USUAL_BEND_SEMITONES, Math.min(WIDEST_BEND_SEMITONES, widest)));
      bends.forEach((sample, cents) -> track.bend(map.tickAt(sample), cents));
    }
  }

  private static int kit(Performance performance) {
    return performance.midi().stream()
        .flatMap(file -> file.players().stream())
        .filter(player -> player.part() == Part.DRUMS && player.program() >= 0)
        .map(MidiContent.Player::program)
        .findFirst()
        .orElse(GeneralMidi.program(Part.DRUMS));
  }
}
