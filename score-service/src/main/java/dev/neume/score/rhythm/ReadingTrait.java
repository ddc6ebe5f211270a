package dev.neume.score.rhythm;

import dev.neume.score.network.PortableMath;

/**
 * A measure by which whole readings are compared. The model's {@code readings.json} holds a weight
 * for each, under its label.
 */
enum ReadingTrait {
  /** Always 1. Its weight sets all readings against the chance that none is right. */
  CONSTANT,

  /** The bar network's belief that these are the beats: the mean of logarithms, and the reverse. */
  BEATS_THROUGHOUT,
  BEATS_ON_AVERAGE,

  /** Its belief in each beat's place in the bar, and in the metre. */
  PLACES,
  METRE_BY_BEATS,

  /** The attack network's belief in the tempo and the beats, before it is told a tempo. */
  TEMPO_THROUGHOUT,
  TEMPO_ON_AVERAGE,
  FIRST_PHASES,

  /** Its belief in the beats, the bar lines and the metre, once it is told this tempo. */
  PHASES,
  DOWNBEATS,
  METRE_BY_ATTACKS,

  /** Regularity: whether the pulse is even, how surely it is kept, and how much it bends. */
  EVEN,
  EVENNESS,
  BEND,
  ODD_BARS,
  OTHER_METRES,

  /**
   * Simplicity: the share of beats with no attack, and of attacks between plain places. Those count
   * for more where timing is even, as no slip explains them.
   */
  SILENT_BEATS,
  AWKWARD_PLACES,

  /** Whether an even pulse has a beat, and a bar line, at the very start of the recording. */
  BEAT_AT_ZERO,
  BAR_AT_ZERO,

  /** Whether the first attack begins a bar. */
  NO_UPBEAT,

  /** Octaves from a usual length of beat, and their square. */
  SLOWNESS,
  EXTREME_TEMPO,

  /** Agreement with what the song model heard. */
  SOUND_BEATS,
  SOUND_DOWNBEATS,

  /** Whether a band plays in 4/4, as most do. */
  BAND_IN_COMMON_TIME;

  private static final double DOUBT = 0.02;

  /** A belief as the traits count it: its logarithm, where nothing is quite impossible. */
  static double log(double probability) {
    return PortableMath.ln(DOUBT + Math.max(0, probability));
  }
}
