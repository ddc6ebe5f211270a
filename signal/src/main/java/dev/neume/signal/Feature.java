package dev.neume.signal;

import dev.neume.music.EnumLabels;

/** The features that a model may read, and their shapes. */
public enum Feature {
  PITCH_SPECTRA(320, 595),
  ONSET_SPECTRA(160, 161),
  MEL_STACK(160, 240),
  QUARTER_TONES(160, 124),
  GROUP_DELAY(160, 124),
  FILTERED_STFT(320, 352),
  CFP(320, 704),
  CQT_CHROMA(320, 253);

  private final int hop;
  private final int width;

  Feature(int hop, int width) {
    this.hop = hop;
    this.width = width;
  }

  /** Throws {@link BadInputException}, with the choices, for an unknown name. */
  public static Feature named(String name) {
    return EnumLabels.parse(Feature.class, "feature", name);
  }

  public String label() {
    return EnumLabels.label(this);
  }

  /** Samples from one frame to the next. */
  public int hop() {
    return hop;
  }

  /** Bytes in a frame. */
  public int width() {
    return width;
  }

  /** The number of the first frame centred on or after a sample. */
  public long frameAtOrAfter(long sample) {
    return -Math.floorDiv(-sample, hop);
  }
}
