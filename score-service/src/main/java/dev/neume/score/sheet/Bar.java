package dev.neume.score.sheet;

import dev.neume.music.Key;
import dev.neume.music.TimeSignature;
import dev.neume.score.rhythm.Metre;

/**
 * What all staves share for one bar.
 *
 * @param metre the metre of the passage, whose beat this bar counts
 * @param signature that of the metre, unless this bar has a beat more or fewer
 */
public record Bar(int tick, int ticks, Metre metre, TimeSignature signature, Key key) {
  public int endTick() {
    return tick + ticks;
  }

  /** The length that the signature asks for. Only an upbeat is shorter. */
  public int fullTicks() {
    return new Metre(signature).barTicks();
  }

  public boolean upbeat() {
    return ticks < fullTicks();
  }
}
