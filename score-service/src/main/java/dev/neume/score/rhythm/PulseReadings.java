package dev.neume.score.rhythm;

import static dev.neume.score.rhythm.CueColumns.flag;
import static dev.neume.score.rhythm.ReadingTrait.log;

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

  /** How much the attack network and the sound count, beside the bar network, at a bar line. */
  private static final double ATTACK_DOWNBEAT_WEIGHT = 1;

  private static final double SOUND_DOWNBEAT_WEIGHT = 2;

  private final AttackTable attacks;
  private final AudioBeats sound;
  private final MeasuredPulse measured;
  private final Pulse pulse;
  private final AttackProbabilities told;
  private final int[] struck;
  private final BarProbabilities bars;
  private final double awkwardIfSimple;
  private final double awkwardIfCompound;

  PulseReadings(
      AttackTable attacks, AudioBeats sound, MeasuredPulse measured, BarProbabilities bars) {
    this.attacks = attacks;
    this.sound = sound;
    this.measured = measured;
    this.bars = bars;
    pulse = measured.pulse;
    told = measured.told;
    struck = measured.struck;
    awkwardIfSimple = awkwardness(4);
    awkwardIfCompound = awkwardness(6);
  }

  List<Candidate> candidates(GivenRhythm given) {
    Map<ReadingTrait, Double> shared = new EnumMap<>(measured.traits);
    shared.put(ReadingTrait.BEATS_THROUGHOUT, mean(Arrays.stream(bars.right).map(p -> log(p))));
    shared.put(ReadingTrait.BEATS_ON_AVERAGE, log(mean(Arrays.stream(bars.right))));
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
        candidates.add(new Candidate(barring, traits, measured.phases));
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
    traits.put(
        ReadingTrait.BAR_AT_ZERO, flag(pulse.even() && measured.isAtZero(lengths[0], places[0])));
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

  private static double mean(DoubleStream values) {
    return values.average().orElse(0);
  }
}
