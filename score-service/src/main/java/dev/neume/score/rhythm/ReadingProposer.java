package dev.neume.score.rhythm;

import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.PulseReadings.Candidate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Proposes whole readings of one passage. The attack network names a few metrical levels. It is
 * then told each in turn, a pulse is laid through what it says, and the bar network judges that.
 */
final class ReadingProposer {
  /** How far a click's beat may be from an estimated one, or from one that the user gave. */
  private static final double CLICK_SLACK = 0.1;

  /** How many of a click's ticks are tried as the one on the beat. */
  private static final int CLICK_PHASES = 2;

  /** A tick that fits worse than the best by this, in nats a beat, is not tried. */
  private static final double HOPELESS_PHASE = 0.5;

  /** A player who keeps to a click this closely is not also read as bending. */
  private static final double CERTAIN_COHERENCE = 0.8;

  private static final double[] NO_TEMPO = {};

  private final AttackTable attacks;
  private final AudioBeats sound;
  private final GivenRhythm given;
  private final NotationModels models;
  private final LocalHarmony harmony;
  private final AttackCues cues;
  private final AttackProbabilities untold;

  ReadingProposer(AttackTable attacks, AudioBeats sound, GivenRhythm given, NotationModels models) {
    this.attacks = attacks;
    this.sound = sound;
    this.given = given;
    this.models = models;
    harmony = new LocalHarmony(attacks);
    cues = new AttackCues(attacks, harmony);
    untold =
        given.beatSeconds().isPresent()
            ? judge(throughout(given.beatSeconds().get()), given.metre())
            : judge(NO_TEMPO, Optional.empty());
  }

  /** Barring takes most of the time, so pulses that the weights leave no chance are passed over. */
  List<Candidate> candidates(ReadingWeights weights) {
    List<TempoLevel> levels =
        curves().stream()
            .sorted(Comparator.comparingDouble(ReadingProposer::median))
            .map(this::level)
            .toList();
    boolean exact =
        levels.stream().flatMap(level -> level.pulses().stream()).anyMatch(p -> p.evenness() == 1);
    List<List<MeasuredPulse>> pulses =
        levels.stream()
            .map(
                level ->
                    level.pulses().stream()
                        .filter(pulse -> !exact || pulse.evenness() == 1)
                        .map(pulse -> measured(pulse, level))
                        .toList())
            .toList();
    PulseShortlist shortlist = new PulseShortlist(pulses, weights);
    List<Candidate> candidates = new ArrayList<>();
    for (int n = 0; n < levels.size(); n++) {
      TempoLevel level = levels.get(n);
      List<MeasuredPulse> own = new ArrayList<>(pulses.get(n));
      if (!exact && level.bendingBeatSeconds().isPresent()) {
        grouped(candidates, level.bendingBeatSeconds().getAsDouble())
            .ifPresent(pulse -> own.add(measured(pulse, level)));
      }
      own.stream().filter(shortlist::has).forEach(pulse -> candidates.addAll(readings(pulse)));
    }
    return candidates;
  }

  /** A given metre adds the levels that suit it to those that would be tried anyway. */
  private List<double[]> curves() {
    if (given.beatSeconds().isPresent()) {
      return List.of(throughout(given.beatSeconds().get()));
    }
    float[] heard = sound.periods(attacks.seconds[0], attacks.seconds[attacks.size() - 1]);
    List<double[]> levels = new ArrayList<>(TempoCurves.propose(untold, heard));
    if (given.metre().isPresent()) {
      for (double[] level : TempoCurves.propose(judge(NO_TEMPO, given.metre()), heard)) {
        if (TempoCurves.isNew(level, levels)) {
          levels.add(level);
        }
      }
    }
    return levels;
  }

  /**
   * @param curve about how long a beat lasts at each attack
   */
  private TempoLevel level(double[] curve) {
    Optional<ClickTrack> click =
        given
            .beatSeconds()
            .flatMap(beat -> ClickTrack.exactlyAt(attacks.seconds, beat))
            .or(() -> ClickTrack.find(attacks.seconds, median(curve), CLICK_SLACK));
    boolean certain = click.filter(found -> found.coherence() > CERTAIN_COHERENCE).isPresent();
    double[] supposed = certain ? throughout(click.orElseThrow().beatSeconds()) : curve;
    AttackProbabilities told =
        given.beatSeconds().isPresent() ? untold : judge(supposed, given.metre());
    PhaseScores phases = new PhaseScores(attacks, told);
    List<Pulse> pulses = new ArrayList<>();
    OptionalDouble bending = OptionalDouble.empty();
    if (!certain) {
      double[] expected = TempoCurves.near(told, supposed);
      pulses.add(new RubatoPulse(attacks, told, phases, expected).follow(sound, given.downbeat()));
      bending = OptionalDouble.of(median(expected));
    }
    click.ifPresent(found -> pulses.addAll(evenPulses(found, phases)));
    return new TempoLevel(told, phases, pulses, bending);
  }

  private MeasuredPulse measured(Pulse pulse, TempoLevel level) {
    return new MeasuredPulse(attacks, sound, pulse, untold, level, given);
  }

  private List<Candidate> readings(MeasuredPulse measured) {
    BarProbabilities bars =
        new BarProbabilities(models.bars(), BeatCues.of(attacks, harmony, measured.pulse.times()));
    return new PulseReadings(attacks, sound, measured, bars).candidates(given);
  }

  /**
   * The strong beats of the surest reading at a quicker level. Where beats are long, a player bends
   * too much within them for their own level to be followed as well.
   */
  private static Optional<Pulse> grouped(List<Candidate> quicker, double beatSeconds) {
    return quicker.stream()
        .filter(candidate -> !candidate.barring().pulse().even())
        .sorted(Comparator.comparingDouble(candidate -> -candidate.sureness()))
        .flatMap(candidate -> candidate.barring().grouped(beatSeconds).stream())
        .findFirst();
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  /** The likeliest phases of a click, and the one that starts with the recording. */
  private List<Pulse> evenPulses(ClickTrack click, PhaseScores phases) {
    double[] seconds = attacks.seconds;
    if (given.downbeat().isPresent()) {
      return List.of(click.through(click.snapped(given.downbeat().get()), seconds));
    }
    List<Pulse> all =
        IntStream.range(0, click.ticks())
            .mapToObj(tick -> click.through(click.offset() + tick * click.tickSeconds(), seconds))
            .toList();
    double[] fits =
        all.stream()
            .mapToDouble(
                pulse ->
                    phases.fit(pulse, 0, seconds.length)
                        + Arrays.stream(pulse.times())
                            .map(time -> sound.beatScore(AudioBeats.frame(time)))
                            .sum())
            .toArray();
    double best = Arrays.stream(fits).max().orElseThrow();
    List<Pulse> pulses = new ArrayList<>();
    IntStream.range(0, fits.length)
        .boxed()
        .sorted(Comparator.comparingDouble(n -> -fits[n]))
        .limit(CLICK_PHASES)
        .filter(n -> best - fits[n] <= HOPELESS_PHASE * all.get(n).count())
        .forEach(n -> pulses.add(all.get(n)));
    double start =
        Math.IEEEremainder(click.offset(), click.beatSeconds() / (click.ticks() % 3 == 0 ? 12 : 4));
    if (Math.abs(start) < MeasuredPulse.PLAYED_AT_ZERO_SECONDS
        && pulses.stream().noneMatch(pulse -> PhaseScores.isOnBeat(pulse, 0))) {
      pulses.add(click.through(start, seconds));
    }
    return pulses;
  }

  private AttackProbabilities judge(double[] beatSeconds, Optional<Metre> metre) {
    return new AttackProbabilities(attacks, models.attacks(), cues.rows(beatSeconds, metre));
  }

  private double[] throughout(double beatSeconds) {
    double[] seconds = new double[attacks.size()];
    Arrays.fill(seconds, beatSeconds);
    return seconds;
  }
}
