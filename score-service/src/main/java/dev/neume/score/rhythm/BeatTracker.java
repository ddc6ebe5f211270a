package dev.neume.score.rhythm;

import dev.neume.music.Note;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.AttackTable.Moment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds the beats and bars of a track, one passage at a time. */
final class BeatTracker {
  /** A silence this long ends a piece: what follows has its own tempo and metre. */
  private static final double BREAK_SECONDS = 8;

  /** Longer passages are cut at their widest gap, which bounds the memory that a search needs. */
  private static final double LONGEST_PASSAGE_SECONDS = 900;

  /** Fewer attacks than this say nothing of tempo or metre. */
  private static final int FEWEST_ATTACKS = 4;

  private static final double PLAIN_BEAT_SECONDS = 0.5;

  /**
   * @param readings of the longest passage, best first; none if it has too few attacks
   */
  record Found(BeatGrid grid, List<RhythmReading> readings) {}

  private BeatTracker() {}

  /** The grid covers every note and drum. With neither it is one bar in which no beat is heard. */
  static Found track(
      Performance performance, List<Attack> attacks, GivenRhythm given, NotationModels models) {
    List<Moment> moments = AttackTable.merge(attacks, performance.drums());
    if (moments.isEmpty()) {
      return new Found(
          GridBuilder.silent(
              given.metre().orElse(Metre.COMMON_TIME),
              given.beatSeconds().orElse(PLAIN_BEAT_SECONDS)),
          List.of());
    }
    AudioBeats sound = AudioBeats.of(performance);
    ReadingWeights weights = new ReadingWeights(models.readingWeights());
    List<List<Moment>> passages = passages(moments);
    double downbeat = given.downbeat().orElse(0.0);
    List<Moment> pinned =
        passages.stream().min(Comparator.comparingDouble(p -> distance(p, downbeat))).orElseThrow();
    List<BarredPulse> barrings = new ArrayList<>();
    List<PhaseScores> phases = new ArrayList<>();
    List<RhythmReading> offered = List.of();
    int most = 0;
    for (List<Moment> passage : passages) {
      GivenRhythm own = passage.get(0).equals(pinned.get(0)) ? given : given.withoutDownbeat();
      if (passage.size() < FEWEST_ATTACKS) {
        barrings.add(plain(passage, own));
        continue;
      }
      // The networks learnt the pedal only from exact playing, such as a MIDI file holds.
      List<Span> pedals = performance.fromMidi() ? performance.pedals() : List.of();
      AttackTable table = new AttackTable(passage, pedalsIn(passage, pedals));
      List<RhythmReading> readings =
          RhythmReading.rank(
              new ReadingProposer(table, sound, own, models).candidates(weights), weights, table);
      barrings.add(readings.get(0).barring());
      phases.add(readings.get(0).phases());
      offered = passage.size() > most ? readings : offered;
      most = Math.max(most, passage.size());
    }
    long end =
        attacks.stream().flatMap(a -> a.notes().stream()).mapToLong(Note::offset).max().orElse(0);
    BeatGrid grid = GridBuilder.join(barrings, SampleClock.seconds(end));
    return new Found(grid.with(new ExpectedPositions(phases)), offered);
  }

  private static List<List<Moment>> passages(List<Moment> moments) {
    List<List<Moment>> passages = new ArrayList<>();
    int from = 0;
    int widest = 0;
    for (int i = 1; i < moments.size(); i++) {
      double elapsed = moments.get(i).seconds() - moments.get(from).seconds();
      if (elapsed > LONGEST_PASSAGE_SECONDS / 2
          && (widest <= from || gapBefore(moments, i) > gapBefore(moments, widest))) {
        widest = i;
      }
      boolean isBreak = gapBefore(moments, i) > BREAK_SECONDS;
      if (isBreak || elapsed > LONGEST_PASSAGE_SECONDS) {
        int cut = isBreak ? i : widest;
        passages.add(moments.subList(from, cut));
        from = cut;
      }
    }
    passages.add(moments.subList(from, moments.size()));
    return passages;
  }

  private static double gapBefore(List<Moment> moments, int i) {
    return moments.get(i).seconds() - moments.get(i - 1).seconds();
  }

  private static double distance(List<Moment> passage, double time) {
    return Math.max(
        passage.get(0).seconds() - time, time - passage.get(passage.size() - 1).seconds());
  }

  private static List<Span> pedalsIn(List<Moment> passage, List<Span> pedals) {
    long from = SampleClock.samples(passage.get(0).seconds() - BREAK_SECONDS);
    long to = SampleClock.samples(passage.get(passage.size() - 1).seconds() + BREAK_SECONDS);
    return pedals.stream().filter(pedal -> pedal.end() > from && pedal.start() < to).toList();
  }

  private static BarredPulse plain(List<Moment> passage, GivenRhythm given) {
    Metre metre = given.metre().orElse(Metre.COMMON_TIME);
    double[] seconds = passage.stream().mapToDouble(Moment::seconds).toArray();
    double downbeat = given.downbeat().orElse(seconds[0]);
    ClickTrack click =
        new ClickTrack(given.beatSeconds().orElse(PLAIN_BEAT_SECONDS), downbeat, 1, 0);
    Pulse pulse = click.through(downbeat, seconds);
    long barLine = Math.round(pulse.position(downbeat));
    int[] places = new int[pulse.count()];
    int[] barLengths = new int[pulse.count()];
    Arrays.setAll(places, b -> Math.floorMod(b - barLine, metre.beats()));
    Arrays.fill(barLengths, metre.beats());
    return new BarredPulse(pulse, metre, places, barLengths);
  }
}
