package dev.neume.music;

/** The token language of a {@code .tokens} result. The tokens topic always speaks time-shift. */
public enum Vocabulary {
  TIMESHIFT,
  SLICES,
  SLICES_BPE,
  LILYPOND
}
