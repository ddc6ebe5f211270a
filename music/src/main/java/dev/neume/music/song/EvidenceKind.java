package dev.neume.music.song;

import dev.neume.music.Chord;

/**
 * A table of {@link SongEvidence}. Its label names it on the tokens topic. A probability is stored
 * in 255ths.
 */
public enum EvidenceKind {
  /** For each frame, the probability of a beat and that of a downbeat. */
  BEATS(2),

  /** For each frame, the singer's MIDI pitch, its 256ths, and the probability of singing. */
  SUNG(3),

  /** The same for whoever has the tune, singer or instrument. */
  LEAD(3),

  /**
   * For every {@link SongEvidence#SLOW_FRAMES} frames, the probability of no chord, of each {@link
   * Chord.Quality} on each root from C, and of each pitch class being in the bass.
   */
  CHORDS(1 + 12 * Chord.Quality.values().length + 12),

  /** For every {@link SongEvidence#SLOW_FRAMES} frames, the probability of music and of a band. */
  CONTENT(2),

  /** A {@link NoteEvidence} for each note that starts. */
  NOTES(NoteEvidence.BYTES),

  /** For each frame, the probability that a sustain pedal is down. From the notes model. */
  PEDAL(1),

  /** A {@link KeyRelease} for each key that rises before its note ends. From the notes model. */
  RELEASES(KeyRelease.BYTES);

  private final int width;

  EvidenceKind(int width) {
    this.width = width;
  }

  /** The bytes in a row. */
  public int width() {
    return width;
  }
}
