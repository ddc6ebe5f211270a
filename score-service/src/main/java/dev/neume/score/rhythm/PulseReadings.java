package dev.neume.score.rhythm;

import static dev.neume.score.rhythm.CueColumns.flag;

import dev.neume.score.network.PortableMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Bars one pulse in each likely metre, and measures the traits of each such reading. */
final class PulseReadings {
  /** A reading, with a value for every {@link ReadingTrait}. */
  record Candidate(BarredPulse barring, Map<ReadingTrait, Double> traits, PhaseScores phases) {
    /** How well the networks' beliefs in places and in bar lines are met. */
    double sureness() {
      return traits.getOrDefault(ReadingTrait.PLACES, 0.0)
          + traits.getOrDefault(ReadingTrait.DOWNBEATS, 0.0);
    }
  }

  private static final int MOST_METRES = 4;
  private static final double DOUBT = 0.02;

  /** A player runs this far ahead of a click or behind it. */
  static final double PLAYED_AT_ZERO_SECONDS = 0.045;

  private static final double LONGEST_LEAD_IN_BEATS = 8.5;
  private static final double USUAL_BEAT_SECONDS = 0.6;

  /** How much the attack network and the sound count, beside the bar network, at a bar line. */
  private static final double ATTACK_DOWNBEAT_WEIGHT = 1;

  private static final double SOUND_DOWNBEAT_WEIGHT = 2;

  private final AttackTable attacks;
  private final AudioBeats sound;
  private final Pulse pulse;
  private final AttackProbabilities told;
  private final PhaseScores phases;
  private final BarProbabilities bars;
  private final Map<ReadingTrait, Double> shared = new EnumMap<>(ReadingTrait.class);

  /** The attack on each beat, or -1. */
  private final int[] struck;

  private final double awkwardIfSimple;
  private final double awkwardIfCompound;

  /**
   * @param told the attack network's beliefs once it was told this pulse's tempo
   */
  PulseReadings(
      AttackTable attacks,
      AudioBeats sound,
      Pulse pulse,
      AttackProbabilities told,
      PhaseScores phases,
      BarProbabilities bars) {
    this.attacks = attacks;
    this.sound = sound;
    this.pulse = pulse;
    this.told = told;
    this.phases = phases;
    this.bars = bars;
    awkwardIfSimple = awkwardness(4);
    awkwardIfCompound = awkwardness(6);
    struck = new int[pulse.count()];
    for (int b = 0; b < struck.length; b++) {
      int nearest = attacks.nearest(pulse.times()[b]);
      double miss = Math.abs(attacks.seconds[nearest] - pulse.times()[b]);
      struck[b] = miss < Pulse.tolerance(pulse.length(b)) ? nearest : -1;
    }
  }

  /**
   * @param untold the attack network's beliefs before it was told any tempo
   */
  List<Candidate> candidates(AttackProbabilities untold, GivenRhythm given) {
    measurePulse(untold);
    // Whoever knows the tempo of an even pulse has most likely made it in a sequencer.
    double fromSequencer =
        given.beatSeconds().isPresent() ? 2 * flag(pulse.even()) : Math.sqrt(pulse.evenness());
    shared.put(ReadingTrait.BEAT_AT_ZERO, fromSequencer * flag(isAtZero(1, 0)));
    double[] atBarLine = new double[pulse.count()];
    Arrays.setAll(
        atBarLine,
        b ->
            ATTACK_DOWNBEAT_WEIGHT * (downbeat(b, true) - downbeat(b, false))
                + SOUND_DOWNBEAT_WEIGHT * sound.downbeatScore(pulse.times()[b]));
    BarLines lines = new BarLines(pulse, bars, atBarLine, given);
    float[] byAttacks = told.mean(told.metre);
    List<Candidate> candidates = new ArrayList<>();
    for (Metre metre : given.metre().map(List::of).orElseGet(() -> likely(byAttacks, given))) {
      int index = BarProbabilities.METRES.indexOf(metre);
      for (BarredPulse barring : lines.inMetre(metre)) {
        Map<ReadingTrait, Double> traits = new EnumMap<>(shared);
        traits.put(ReadingTrait.PLACES, lines.fit(barring));
        traits.put(ReadingTrait.METRE_BY_BEATS, index < 0 ? 0 : log(bars.metre(metre)));
        traits.put(ReadingTrait.METRE_BY_ATTACKS, index < 0 ? 0 : log(byAttacks[index]));
        measureBars(barring, traits);
        candidates.add(new Candidate(barring, traits, phases));
      }
    }
    return candidates;
  }

  /** A tempo that comes with no metre counts quarters, or dotted quarters. */
  private List<Metre> likely(float[] byAttacks, GivenRhythm given) {
    List<Metre> metres = BarProbabilities.METRES;
    double[] beliefs = new double[metres.size()];
    Arrays.setAll(beliefs, m -> bars.metre(metres.get(m)) + byAttacks[m]);
    return IntStream.range(0, beliefs.length)
        .boxed()
        .sorted(Comparator.comparingDouble(m -> -beliefs[m]))
        .map(metres::get)
        .filter(
            metre ->
                given.beatSeconds().isEmpty()
                    || metre.compound()
                    || metre.beatTicks() == Metre.QUARTER)
        .limit(MOST_METRES)
        .toList();
  }

  private void measurePulse(AttackProbabilities untold) {
    shared.put(ReadingTrait.CONSTANT, 1.0);
    shared.put(ReadingTrait.BEATS_THROUGHOUT, mean(Arrays.stream(bars.right).map(p -> log(p))));
    shared.put(ReadingTrait.BEATS_ON_AVERAGE, log(mean(Arrays.stream(bars.right))));
    double[] places = new double[pulse.count()];
    Arrays.setAll(
        places, b -> AttackProbabilities.periodPlace(pulse.lengthAround(pulse.times()[b], 2)));
    double[] tempo = new double[attacks.size()];
    Arrays.setAll(
        tempo,
        i -> AttackProbabilities.near(untold.period[i], places[pulse.beatAt(attacks.seconds[i])]));
    shared.put(ReadingTrait.TEMPO_THROUGHOUT, mean(Arrays.stream(tempo).map(p -> log(p))));
    shared.put(ReadingTrait.TEMPO_ON_AVERAGE, log(mean(Arrays.stream(tempo))));
    shared.put(ReadingTrait.FIRST_PHASES, onAndOffBeat(untold));
    shared.put(ReadingTrait.PHASES, onAndOffBeat(told));
    shared.put(ReadingTrait.EVEN, flag(pulse.even()));
    shared.put(ReadingTrait.EVENNESS, pulse.evenness());
    shared.put(ReadingTrait.BEND, 5 * pulse.bend());
    shared.put(
        ReadingTrait.SILENT_BEATS, mean(Arrays.stream(struck).mapToDouble(i -> flag(i < 0))));
    double slowness = PortableMath.log2(pulse.medianLength() / USUAL_BEAT_SECONDS);
    shared.put(ReadingTrait.SLOWNESS, slowness);
    shared.put(ReadingTrait.EXTREME_TEMPO, slowness * slowness);
    shared.put(ReadingTrait.SOUND_BEATS, sound.beatAgreement(pulse.times(), start(), end()));
  }

  private void measureBars(BarredPulse barring, Map<ReadingTrait, Double> traits) {
    int[] places = barring.places();
    int[] lengths = barring.barLengths();
    int count = places.length;
    double downbeats = 0;
    double odd = 0;
    double others = 0;
    for (int b = 0; b < count; b++) {
      downbeats += downbeat(b, places[b] == 0);
      odd += flag(b > 0 && places[b] == 0 && places[b - 1] != lengths[b - 1] - 1);
      others += flag(lengths[b] != barring.metre().beats());
    }
    traits.put(ReadingTrait.DOWNBEATS, downbeats / count);
    traits.put(ReadingTrait.ODD_BARS, 30 * odd / count);
    traits.put(ReadingTrait.OTHER_METRES, others / count);
    traits.put(
        ReadingTrait.AWKWARD_PLACES,
        barring.metre().compound() ? awkwardIfCompound : awkwardIfSimple);
    traits.put(ReadingTrait.BAR_AT_ZERO, flag(pulse.even() && isAtZero(lengths[0], places[0])));
    traits.put(ReadingTrait.NO_UPBEAT, flag(places[0] == 0 && struck[0] >= 0));
    traits.put(
        ReadingTrait.BAND_IN_COMMON_TIME,
        sound.trust * flag(barring.metre().equals(Metre.COMMON_TIME)));
    traits.put(
        ReadingTrait.SOUND_DOWNBEATS,
        sound.downbeatAgreement(barring.downbeatTimes(), start(), end()));
  }

  /** How far attacks lie from so many even parts of each beat. */
  private double awkwardness(int parts) {
    double sum = 0;
    for (double time : attacks.seconds) {
      double place = parts * pulse.position(time);
      sum += 4 * Math.abs(place - Math.rint(place));
    }
    return (1 + 4 * pulse.evenness()) * sum / attacks.size();
  }

  /** Whether a cycle of beats, in which the first beat has some place, began with the recording. */
  private boolean isAtZero(int cycle, int firstPlace) {
    double beats = pulse.position(0) + firstPlace;
    return beats > -LONGEST_LEAD_IN_BEATS
        && Math.abs(Math.IEEEremainder(beats, cycle)) * pulse.length(0)
            < (pulse.evenness() == 1 ? AttackCues.AT_ZERO_SECONDS : PLAYED_AT_ZERO_SECONDS);
  }

  private double onAndOffBeat(AttackProbabilities beliefs) {
    return mean(
        IntStream.range(0, attacks.size())
            .mapToDouble(
                i -> {
                  double on = beliefs.phase[i][0];
                  return log(PhaseScores.isOnBeat(pulse, attacks.seconds[i]) ? on : 1 - on);
                }));
  }

  /** By the attack network. A beat on which nothing is struck seldom begins a bar. */
  private double downbeat(int beat, boolean isOne) {
    double belief = struck[beat] < 0 ? 0.15 : told.downbeat[struck[beat]];
    return log(isOne ? belief : 1 - belief);
  }

  private double start() {
    return attacks.seconds[0];
  }

  private double end() {
    return attacks.seconds[attacks.size() - 1];
  }

  private static double log(double probability) {
    return PortableMath.ln(DOUBT + Math.max(0, probability));
  }

  private static double mean(DoubleStream values) {
    return values.average().orElse(0);
  }
}
