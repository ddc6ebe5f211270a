package dev.neume.score.midi;

import static java.util.Objects.requireNonNull;

import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.parts.PlayerPart;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;

/** The pitch bends of one player: a MIDI file's own, or the lead line's curve around its notes. */
final class PitchBends {
  /** A curve further than this from a note is another note's. */
  private static final int WIDEST_CENTS = 200;

  /** The curve is a note's if it keeps within half a semitone for more than this share of it. */
  private static final double ON_PITCH_SHARE = 0.55;

  private static final int ON_PITCH_CENTS = 45;

  /** Smaller movements cannot be heard, and are not written. */
  private static final int STEP_CENTS = 5;

  /** The end of a note may overlap the next by this much, and still be one line with it. */
  private static final long OVERLAP = SampleClock.samples(0.08);

  private PitchBends() {}

  /** Cents from each sample on. Empty for a player who does not bend. */
  static SortedMap<Long, Integer> of(PlayerPart part, Performance performance, float[] leadHertz) {
    NavigableMap<Long, Integer> bends = new TreeMap<>();
    if (performance.midi().isPresent()) {
      int player = part.notes().stream().mapToInt(Note::player).max().orElse(0);
      performance.midi().get().bends().stream()
          .filter(bend -> bend.player() == player)
          .forEach(bend -> bends.put(bend.sample(), bend.value()));
    } else if (part.part() != Part.PIANO && !performance.fromMidi()) {
      follow(part.notes(), leadHertz, performance.tuningCents(), bends);
    }
    return bends;
  }

  /** A bend moves a whole channel, so only a note that sounds alone has one. */
  private static void follow(
      List<Note> notes, float[] hertz, float tuningCents, NavigableMap<Long, Integer> bends) {
    long sounding = 0;
    for (int i = 0; i < notes.size(); i++) {
      Note note = notes.get(i);
      long next = i + 1 < notes.size() ? notes.get(i + 1).onset() : Long.MAX_VALUE;
      boolean alone =
          sounding <= note.onset() + OVERLAP
              && note.offset() - OVERLAP <= next
              && next > note.onset();
      sounding = Math.max(sounding, note.offset());
      SortedMap<Long, Integer> curve =
          alone ? curve(note, Math.min(next, note.offset()), hertz, tuningCents) : new TreeMap<>();
      add(bends, note.onset(), curve.isEmpty() ? 0 : requireNonNull(curve.get(curve.firstKey())));
      curve.forEach((sample, cents) -> add(bends, sample, cents));
    }
  }

  /** Cents from the note as the recording tunes it. Empty if the lead line is elsewhere. */
  private static SortedMap<Long, Integer> curve(
      Note note, long end, float[] hertz, float tuningCents) {
    SortedMap<Long, Integer> curve = new TreeMap<>();
    int frames = 0;
    int onPitch = 0;
    for (long sample = (note.onset() / SongEvidence.HOP + 1) * SongEvidence.HOP;
        sample < end;
        sample += SongEvidence.HOP) {
      int frame = (int) (sample / SongEvidence.HOP);
      frames++;
      if (frame < hertz.length && hertz[frame] > 0) {
        double fromA = 1200 * StrictMath.log(hertz[frame] / 440.0) / StrictMath.log(2);
        int cents = (int) Math.round(fromA - 100 * (note.pitch() - 69) - tuningCents);
        onPitch += Math.abs(cents) <= ON_PITCH_CENTS ? 1 : 0;
        if (Math.abs(cents) <= WIDEST_CENTS) {
          curve.put(sample, cents);
        }
      }
    }
    return onPitch > ON_PITCH_SHARE * frames ? curve : new TreeMap<>();
  }

  private static void add(NavigableMap<Long, Integer> bends, long sample, int cents) {
    int last = bends.isEmpty() ? 0 : bends.lastEntry().getValue();
    if (Math.abs(cents - last) >= STEP_CENTS || (cents == 0 && last != 0)) {
      bends.put(sample, cents);
    }
  }
}
