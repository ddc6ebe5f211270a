package dev.neume.score.rhythm;

/**
 * One beat, in the performance and in the score.
 *
 * @param seconds when it falls; the first may come before the recording starts
 * @param tick where it is written, counted from the first beat
 * @param place its place in its bar, from 0
 * @param heard false for beats that only fill out a bar, or lie under a last ringing chord
 */
public record Beat(double seconds, int tick, int place, Metre metre, boolean heard) {
  public int endTick() {
    return tick + metre.beatTicks();
  }
}
