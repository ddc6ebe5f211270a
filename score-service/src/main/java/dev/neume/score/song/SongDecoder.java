package dev.neume.score.song;

import dev.neume.music.DrumHit;
import dev.neume.music.Instrument;
import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.Warning;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.NoteEvidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Decides over a whole track what is music, whether a band plays, and whose each note is. */
public final class SongDecoder {
  /** A track with a singer or drums is a band's if one plays in this share of its music. */
  private static final double BAND_SHARE = 0.25;

  /** With neither it takes this much, since a bass and chords may be one player. */
  private static final double BARE_BAND_SHARE = 0.75;

  /**
   * In a band, drums and distortion fool the notes model, so the song model must agree this far.
   */
  private static final double LEAST_SOUNDING = 0.2;

  /** A line with less of the music than this is a mistake for another instrument. */
  private static final double LEAST_LINE_SHARE = 0.06;

  /** A kit is played at least this often, in strokes for each second of music. */
  private static final double LEAST_STROKES_A_SECOND = 0.4;

  /** Drums are alone if the song model agrees with less than this share of the notes. */
  private static final double LEAST_AGREEMENT = 0.25;

  /** Claps and knocks resemble drums, so sound with no pitch must be this surely music. */
  private static final double UNPITCHED_CERTAINTY = 0.75;

  /** Fewer notes than this in a stretch with no music are not worth a warning. */
  private static final int NOTABLE_NOTES = 5;

  private SongDecoder() {}

  /**
   * MIDI input already has its parts. A named instrument has every note, and nothing is left out.
   */
  public static Performance decode(Performance performance, Instrument instrument) {
    return performance.fromMidi()
        ? performance
        : SustainPedal.heardIn(withParts(performance, instrument));
  }

  private static Performance withParts(Performance performance, Instrument instrument) {
    if (instrument != Instrument.ANY) {
      Part part = partOf(instrument);
      return performance.withNotes(
          performance.notes().stream().map(note -> note.withPart(part)).toList(), List.of());
    }
    if (!performance.song().has(EvidenceKind.CONTENT) || performance.sampleCount() == 0) {
      return performance;
    }
    MusicSpans spans = new MusicSpans(performance.song());
    List<Span> gaps = spans.gaps(performance.sampleCount());
    long music = performance.sampleCount() - gaps.stream().mapToLong(Span::length).sum();
    List<Note> notes = performance.notes().stream().filter(n -> spans.isMusic(n.onset())).toList();
    List<DrumHit> drums =
        performance.drums().stream().filter(hit -> spans.isMusic(hit.sample())).toList();
    NoteIndex index = new NoteIndex(FalseSingers.removed(performance.song()));
    boolean kit = drums.size() >= LEAST_STROKES_A_SECOND * SampleClock.seconds(music);
    List<Part> lines = lines(notes, index, music);
    boolean pitched =
        agreed(notes, index).size() > LEAST_AGREEMENT * Math.max(notes.size(), drums.size());
    if (!pitched && spans.certainty() < UNPITCHED_CERTAINTY) {
      return performance
          .withNotes(List.of(), List.of())
          .withAccentsAt(sample -> false)
          .withWarnings(List.of(noMusic("")));
    }
    Performance heard;
    if (spans.bandShare() >= (kit || lines.contains(Part.VOICE) ? BAND_SHARE : BARE_BAND_SHARE)) {
      heard = performance.withNotes(ofBand(notes, lines, index, spans), kit ? drums : List.of());
    } else if (kit && !pitched) {
      heard = performance.withNotes(List.of(), drums);
    } else {
      heard = performance.withNotes(chooser(notes, index).ofPlayers(), List.of());
    }
    boolean notable = performance.notes().size() - notes.size() >= NOTABLE_NOTES;
    return heard
        .withAccentsAt(spans::isMusic)
        .withWarnings(notable ? List.of(noMusic(where(gaps))) : List.of());
  }

  private static Part partOf(Instrument instrument) {
    return switch (instrument) {
      case ANY -> Part.OTHER;
      case PIANO -> Part.PIANO;
      case GUITAR -> Part.GUITAR;
      case BASS -> Part.BASS;
      case FLUTE -> Part.WINDS;
      case STRINGS -> Part.STRINGS;
      case VOICE -> Part.VOICE;
    };
  }

  /** Which of the singer and the bass were followed for long enough. */
  private static List<Part> lines(List<Note> notes, NoteIndex index, long musicSamples) {
    List<Part> lines = new ArrayList<>();
    for (Part part : List.of(Part.VOICE, Part.BASS)) {
      long sounding =
          notes.stream()
              .filter(note -> index.evidence(note).line().equals(Optional.of(part)))
              .mapToLong(note -> note.offset() - note.onset())
              .sum();
      if (sounding > LEAST_LINE_SHARE * musicSamples) {
        lines.add(part);
      }
    }
    return lines;
  }

  private static List<Note> ofBand(
      List<Note> notes, List<Part> lines, NoteIndex index, MusicSpans spans) {
    List<Note> named = new ArrayList<>();
    List<Note> rest = new ArrayList<>();
    for (Note note : notes) {
      NoteEvidence evidence = index.evidence(note);
      Optional<Part> line = evidence.line().filter(lines::contains);
      Optional<Part> likeALine =
          lines.stream().filter(part -> evidence.parts().get(part.ordinal()) > 0.5).findFirst();
      if (line.isPresent()) {
        named.add(note.withPart(line.get()));
      } else if (evidence.sounding() >= LEAST_SOUNDING && likeALine.isEmpty()) {
        rest.add(note);
      } else if (evidence.sounding() >= LEAST_SOUNDING && spans.isSolo(note.onset())) {
        // No line is followed while the band rests. Elsewhere this is a rough copy of one.
        likeALine.ifPresent(part -> named.add(note.withPart(part)));
      }
    }
    named.addAll(chooser(rest, index).ofAccompaniment());
    named.sort(Note.BY_ONSET);
    return named;
  }

  private static List<Note> agreed(List<Note> notes, NoteIndex index) {
    return notes.stream().filter(n -> index.evidence(n).sounding() >= LEAST_SOUNDING).toList();
  }

  private static PartChooser chooser(List<Note> notes, NoteIndex index) {
    return new PartChooser(notes, notes.stream().map(index::evidence).toList());
  }

  private static String where(List<Span> gaps) {
    double seconds = SampleClock.seconds(gaps.stream().mapToLong(Span::length).sum());
    double first = SampleClock.seconds(gaps.get(0).start());
    return String.format(Locale.ROOT, " in %.0f s of it, first at %.0f s", seconds, first);
  }

  private static Warning noMusic(String where) {
    return new Warning(
        Warning.NO_MUSIC,
        "No music was heard"
            + where
            + ", so no notes were written there; to keep them, name an instrument.");
  }
}
