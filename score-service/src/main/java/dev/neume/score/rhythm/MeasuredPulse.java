package dev.neume.score.rhythm;

import static dev.neume.score.rhythm.CueColumns.flag;

import dev.neume.score.network.PortableMath;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;

/** A proposed pulse, with those traits of its readings that are known before it is barred. */
final class MeasuredPulse {
  /** A player runs this far ahead of a click or behind it. */
  static final double PLAYED_AT_ZERO_SECONDS = 0.045;

  private static final double LONGEST_LEAD_IN_BEATS = 8.5;
  private static final double USUAL_BEAT_SECONDS = 0.6;

  final Pulse pulse;

  /** The attack network's beliefs once it was told this pulse's tempo. */
  final AttackProbabilities told;

  final PhaseScores phases;

  /** The attack on each beat, or -1. */
  final int[] struck;

  final Map<ReadingTrait, Double> traits = new EnumMap<>(ReadingTrait.class);

  /**
   * @param untold the attack network's beliefs before it was told any tempo
   */
  MeasuredPulse(
      AttackTable attacks,
      AudioBeats sound,
      Pulse pulse,
      AttackProbabilities untold,
      TempoLevel level,
      GivenRhythm given) {
    this.pulse = pulse;
    told = level.told();
    phases = level.phases();
    struck = new int[pulse.count()];
    int silent = 0;
    for (int b = 0; b < struck.length; b++) {
      int nearest = attacks.nearest(pulse.times()[b]);
      double miss = Math.abs(attacks.seconds[nearest] - pulse.times()[b]);
      struck[b] = miss < Pulse.tolerance(pulse.length(b)) ? nearest : -1;
      silent += struck[b] < 0 ? 1 : 0;
    }
    measureBeliefs(attacks.seconds, untold);
    traits.put(ReadingTrait.CONSTANT, 1.0);
    traits.put(ReadingTrait.EVEN, flag(pulse.even()));
    traits.put(ReadingTrait.EVENNESS, pulse.evenness());
    traits.put(ReadingTrait.BEND, 5 * pulse.bend());
    traits.put(ReadingTrait.SILENT_BEATS, (double) silent / struck.length);
    double slowness = PortableMath.log2(pulse.medianLength() / USUAL_BEAT_SECONDS);
    traits.put(ReadingTrait.SLOWNESS, slowness);
    traits.put(ReadingTrait.EXTREME_TEMPO, slowness * slowness);
    traits.put(
        ReadingTrait.SOUND_BEATS,
        sound.beatAgreement(
            pulse.times(), attacks.seconds[0], attacks.seconds[attacks.size() - 1]));
    // Whoever knows the tempo of an even pulse has most likely made it in a sequencer.
    double fromSequencer =
        given.beatSeconds().isPresent() ? 2 * flag(pulse.even()) : Math.sqrt(pulse.evenness());
    traits.put(ReadingTrait.BEAT_AT_ZERO, fromSequencer * flag(isAtZero(1, 0)));
  }

  /** Whether a cycle of beats, in which the first beat has some place, began with the recording. */
  boolean isAtZero(int cycle, int firstPlace) {
    double beats = pulse.position(0) + firstPlace;
    return beats > -LONGEST_LEAD_IN_BEATS
        && Math.abs(Math.IEEEremainder(beats, cycle)) * pulse.length(0)
            < (pulse.evenness() == 1 ? AttackCues.AT_ZERO_SECONDS : PLAYED_AT_ZERO_SECONDS);
  }

  private void measureBeliefs(double[] seconds, AttackProbabilities untold) {
    double[] places = new double[pulse.count()];
    Arrays.setAll(
        places, b -> AttackProbabilities.periodPlace(pulse.lengthAround(pulse.times()[b], 2)));
    double tempo = 0;
    double logTempo = 0;
    double firstPhases = 0;
    double laterPhases = 0;
    for (int i = 0; i < seconds.length; i++) {
      double belief = AttackProbabilities.near(untold.period[i], places[pulse.beatAt(seconds[i])]);
      tempo += belief;
      logTempo += ReadingTrait.log(belief);
      boolean onBeat = PhaseScores.isOnBeat(pulse, seconds[i]);
      firstPhases += ReadingTrait.log(onBeat ? untold.phase[i][0] : 1.0 - untold.phase[i][0]);
      laterPhases += ReadingTrait.log(onBeat ? told.phase[i][0] : 1.0 - told.phase[i][0]);
    }
    traits.put(ReadingTrait.TEMPO_THROUGHOUT, logTempo / seconds.length);
    traits.put(ReadingTrait.TEMPO_ON_AVERAGE, ReadingTrait.log(tempo / seconds.length));
    traits.put(ReadingTrait.FIRST_PHASES, firstPhases / seconds.length);
    traits.put(ReadingTrait.PHASES, laterPhases / seconds.length);
  }
}
