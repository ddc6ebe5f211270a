package dev.neume.inference.decoding;

import dev.neume.music.Chord;
import dev.neume.music.Drum;
import dev.neume.music.EnumLabels;
import dev.neume.music.song.NoteEvidence;

/**
 * The outputs of a song model, all logits. Those that are a choice leave out silence, whose logit
 * is 0.
 */
enum SongOutput {
  /** A choice of the singer's pitch, in thirds of a semitone; the middle one is in tune. */
  SUNG(SongOutput.THIRDS * SongOutput.PITCHES, 1),
  /** The same for whoever has the tune, singer or instrument. */
  LEAD(SongOutput.THIRDS * SongOutput.PITCHES, 1),
  /** A choice of the singer's note. */
  VOICE(SongOutput.PITCHES, 1),
  VOICE_ONSET(SongOutput.PITCHES, 1),
  /** A choice of the bass's note. */
  BASS(SongOutput.PITCHES, 1),
  BASS_ONSET(SongOutput.PITCHES, 1),
  DRUMS(Drum.values().length, 1),
  DRUM_VELOCITY(Drum.values().length, 1),
  /** A beat, and a downbeat. */
  BEATS(2, 1),
  /** Music, and a band. */
  CONTENT(2, 1),
  /** Any note at each pitch. */
  SOUNDING(SongOutput.PITCHES, 2),
  /** For each pitch, the part that plays it, given that one does. */
  PARTS(SongOutput.PITCHES * NoteEvidence.PARTS.size(), 2),
  /** A choice of root and quality. */
  CHORDS(12 * Chord.Quality.values().length, 2),
  /** The pitch class in the bass, given that there is a chord. */
  CHORD_BASS(12, 2);

  /** The MIDI number of the first of the pitches. */
  static final int LOWEST = 24;

  static final int PITCHES = 72;
  static final int THIRDS = 3;

  private final int width;
  private final int stride;

  SongOutput(int width, int stride) {
    this.width = width;
    this.stride = stride;
  }

  GraphOutput inGraph() {
    return new GraphOutput(EnumLabels.label(this), width, stride);
  }
}
