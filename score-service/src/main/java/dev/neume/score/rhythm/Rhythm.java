package dev.neume.score.rhythm;

import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.TimeSignature;
import dev.neume.music.Warning;
import dev.neume.score.json.JsonFields;
import dev.neume.score.network.NotationModels;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The beats and bars of a track.
 *
 * @param confidence from 0 to 1, that they are right
 * @param readings the one that is written and then its runners-up; none if nothing was estimated
 */
public record Rhythm(
    BeatGrid grid, double confidence, List<Warning> warnings, List<Choice> readings) {
  /** Below this confidence the user is warned. */
  private static final double DOUBTFUL = 0.3;

  private static final int BARS_SHOWN = 4;

  /**
   * A reading, in the terms of the options that bring it back.
   *
   * @param beats the times of a few bars' beats from {@code downbeat} on, and of their end
   */
  public record Choice(
      double tempo, TimeSignature signature, double downbeat, double confidence, double[] beats) {}

  /**
   * Throws {@link BadInputException} if the given bar line lies outside the recording.
   *
   * @param attacks of all pitched notes, with each ornament as the one note that it is written as
   */
  public static Rhythm of(
      Performance performance, List<Attack> attacks, Options options, NotationModels models) {
    double duration = SampleClock.seconds(performance.sampleCount());
    double downbeat = options.downbeat().orElse(0.0);
    if (downbeat > duration + 1) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "downbeat cannot be %s, as the recording ends at %.2f seconds",
              options.toMap().get("downbeat"),
              duration));
    }
    GivenRhythm given = GivenRhythm.of(options);
    BeatTracker.Found found = BeatTracker.track(performance, attacks, given, models);
    List<Choice> readings = found.readings().stream().map(Rhythm::choice).toList();
    if (given.beatSeconds().isPresent()
        && given.metre().isPresent()
        && given.downbeat().isPresent()) {
      return known(found.grid());
    }
    double confidence = readings.isEmpty() ? 0 : readings.get(0).confidence;
    boolean doubtful = !readings.isEmpty() && confidence < DOUBTFUL && given.metre().isEmpty();
    return new Rhythm(
        found.grid(), confidence, doubtful ? List.of(doubt(readings)) : List.of(), readings);
  }

  /** Beats that need no estimate. */
  public static Rhythm known(BeatGrid grid) {
    return new Rhythm(grid, 1, List.of(), List.of());
  }

  /** The same, on beats that a user has corrected. */
  public Rhythm withGrid(BeatGrid corrected) {
    return known(corrected.with(grid.places()));
  }

  /** Adds its fields to the JSON result. */
  public void describe(JsonFields json) {
    json.number("confidence", confidence);
    json.list(
        "readings",
        readings,
        reading -> {
          json.number("tempo", reading.tempo);
          json.text("timeSignature", reading.signature.toString());
          json.number("downbeat", reading.downbeat);
          json.number("confidence", reading.confidence);
          json.numbers("beats", reading.beats);
        });
  }

  private static Choice choice(RhythmReading reading) {
    BarredPulse barring = reading.barring();
    double[] times = barring.pulse().times();
    int[] bars =
        Arrays.stream(barring.downbeats())
            .filter(b -> times[b] > -AttackCues.AT_ZERO_SECONDS)
            .toArray();
    int first = bars.length == 0 ? times.length - 1 : bars[0];
    int last = bars.length > BARS_SHOWN ? bars[BARS_SHOWN] : times.length - 1;
    return new Choice(
        Math.rint(6000 / barring.pulse().medianLength()) / 100,
        barring.metre().signature(),
        Math.max(0, times[first]),
        reading.confidence(),
        Arrays.stream(times, first, last + 1).map(time -> Math.max(0, time)).toArray());
  }

  private static Warning doubt(List<Choice> readings) {
    Choice other = readings.get(Math.min(1, readings.size() - 1));
    return new Warning(
        Warning.DOUBTFUL_METRE,
        String.format(
            Locale.ROOT,
            "The metre and bar lines are a guess; if they are wrong, try tempo %.0f, time-signature"
                + " %s and downbeat %.2f.",
            other.tempo,
            other.signature,
            other.downbeat));
  }
}
