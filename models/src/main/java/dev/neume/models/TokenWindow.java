package dev.neume.models;

/**
 * What a model that generates tokens reads at a time, in frames. Windows lie on a fixed grid of the
 * recording, so they are the same wherever chunks are cut.
 *
 * @param lead how many come before those that it owns
 * @param owned how many it transcribes, which is also the step from one window to the next
 */
public record TokenWindow(int frames, int lead, int owned) {
  /** Samples from one frame to the next. */
  public static final int HOP = 320;

  public static final TokenWindow TIMESHIFT = new TokenWindow(160, 8, 128);

  /** Earlier words tell the tempo, and a word's value needs its end, so this reads far each way. */
  public static final TokenWindow LILYPOND = new TokenWindow(384, 96, 128);

  /** How many frames come after those that it owns. */
  public int tail() {
    return frames - lead - owned;
  }

  /** How far, each way, the windows that own some samples can reach beyond them. */
  int overhangSamples() {
    return (owned + Math.max(lead, tail())) * HOP;
  }
}
