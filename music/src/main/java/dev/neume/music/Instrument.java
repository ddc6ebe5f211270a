package dev.neume.music;

/** What is playing, as far as the user knows. It narrows what is heard and shapes the score. */
public enum Instrument {
  ANY,
  PIANO,
  GUITAR,
  BASS,
  FLUTE,
  STRINGS,
  VOICE
}
