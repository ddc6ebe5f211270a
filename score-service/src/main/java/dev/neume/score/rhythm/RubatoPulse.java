package dev.neume.score.rhythm;

import static dev.neume.score.rhythm.AudioBeats.FRAME_SECONDS;

import dev.neume.score.network.PortableMath;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Follows a beat that bends. A Viterbi search over (time of a beat, length of the beat before it)
 * adds up how well each beat explains the attacks in it and the sound at it, less a cost for each
 * change of tempo. The network says how freely the player bends, and so how high that cost is.
 */
final class RubatoPulse {
  /** A beat lies within this ratio of the length that is expected of it. */
  private static final double RANGE = 1.75;

  /** The cost of a usual difference from the beat before, and from the expected length. */
  private static final double CHANGE_COST = 0.4;

  private static final double STRAY_COST = 0.3;

  /** In octaves: what the frames and the network's periods can resolve. */
  private static final double LEAST_CHANGE = 0.025;

  private static final double LEAST_STRAY = 0.07;

  private static final double SILENT_BEAT_COST = 2;
  private static final double SOUND_WEIGHT = 1.5;
  private static final float NEAR_MISS_COST = 0.2f;

  /** A pause makes a beat so many times as long, and may hold a few attacks at its start. */
  private static final double SHORTEST_PAUSE = 1.25;

  private static final double LONGEST_PAUSE = 3.6;
  private static final int PAUSE_ATTACKS = 6;
  private static final double PAUSE_WEIGHT = 0.8;

  /** The notes of a ragged chord come this far from the one that the search took for the beat. */
  private static final double RAGGED_SECONDS = 0.14;

  private static final double LEAD_IN_SECONDS = 0.1;

  /** Outweighs all else, so that a beat falls on the bar line that the user gave. */
  private static final float GIVEN_BEAT_SCORE = 1000;

  private static final double GIVEN_BEAT_SECONDS = 0.08;

  private final AttackTable attacks;
  private final AttackProbabilities beliefs;
  private final PhaseScores phases;
  private final double[] expected;
  private final int shortest;
  private final int lengths;

  /** The logarithm of each length. */
  private final double[] octaves;

  /** The frame of the recording that is frame 0 here. */
  private final int origin;

  private final int[] frameOf;
  private final float[] onBeat;
  private final int[] attackAt;

  /** For recent frames and each length: the best score of a beat there that goes on at it. */
  private final double[][] leaving;

  /** For each frame and each length that leaves it, the length that arrived. */
  private final short[][] before;

  /** For a frame that may end a pause and each length, the frame where that began, or 0. */
  private final Map<Integer, int[]> pauses = new HashMap<>();

  /**
   * @param expected about how long a beat lasts at each attack
   */
  RubatoPulse(
      AttackTable attacks, AttackProbabilities beliefs, PhaseScores phases, double[] expected) {
    this.attacks = attacks;
    this.beliefs = beliefs;
    this.phases = phases;
    this.expected = expected;
    shortest = Math.max(5, AudioBeats.frame(Arrays.stream(expected).min().orElseThrow() / RANGE));
    int longest = AudioBeats.frame(Arrays.stream(expected).max().orElseThrow() * RANGE);
    lengths = longest - shortest + 1;
    octaves = new double[lengths];
    Arrays.setAll(octaves, n -> PortableMath.log2((shortest + n) * FRAME_SECONDS));
    origin = AudioBeats.frame(attacks.seconds[0]) - longest;
    frameOf = Arrays.stream(attacks.seconds).mapToInt(t -> AudioBeats.frame(t) - origin).toArray();
    int frames = frameOf[frameOf.length - 1] + longest + 1;
    onBeat = new float[frames];
    attackAt = new int[frames];
    leaving = new double[2 * longest + 1][lengths];
    before = new short[frames][lengths];
  }

  Pulse follow(AudioBeats sound, Optional<Double> givenBeat) {
    Arrays.fill(attackAt, -1);
    Arrays.fill(onBeat, (float) -SILENT_BEAT_COST);
    for (int i = 0; i < frameOf.length; i++) {
      for (int frame = frameOf[i] - 1; frame <= frameOf[i] + 1; frame++) {
        float score = phases.scores[i][0] - (frame == frameOf[i] ? 0 : NEAR_MISS_COST);
        if (attackAt[frame] < 0 || score > onBeat[frame]) {
          onBeat[frame] = score;
          attackAt[frame] = i;
        }
      }
    }
    for (int frame = frameOf[0] - 1; frame <= frameOf[frameOf.length - 1] + 1; frame++) {
      onBeat[frame] += (float) (SOUND_WEIGHT * sound.beatScore(origin + frame));
    }
    givenBeat.ifPresent(this::insistOn);
    return search();
  }

  private void insistOn(double time) {
    double attack = attacks.seconds[attacks.nearest(time)];
    int frame = AudioBeats.frame(Math.abs(attack - time) < GIVEN_BEAT_SECONDS ? attack : time);
    if (frame >= origin && frame - origin < onBeat.length) {
      onBeat[frame - origin] += GIVEN_BEAT_SCORE;
    }
  }

  private Pulse search() {
    int last = frameOf[frameOf.length - 1];
    double bestScore = Double.NEGATIVE_INFINITY;
    int bestFrame = 0;
    int bestLength = 0;
    int passed = 0;
    for (int frame = frameOf[0] + 2; frame < onBeat.length; frame++) {
      while (passed < frameOf.length && frameOf[passed] < frame) {
        passed++;
      }
      double[] scores = leaving[frame % leaving.length];
      double usual = expected[passed - 1];
      double usualOctaves = PortableMath.log2(usual);
      double strayCost = STRAY_COST / Math.max(LEAST_STRAY, beliefs.bend[passed - 1]);
      Arrays.fill(scores, Double.NEGATIVE_INFINITY);
      int end = Math.min(lengths, AudioBeats.frame(usual * RANGE) - shortest + 1);
      for (int n = Math.max(0, AudioBeats.frame(usual / RANGE) - shortest); n < end; n++) {
        int start = frame - shortest - n;
        scores[n] =
            leavingAt(start, n)
                - strayCost * Math.abs(octaves[n] - usualOctaves)
                + within(start, frame, passed)
                + onBeat[frame];
        if (frame > last + 1 && start <= last + 1 && scores[n] > bestScore) {
          bestScore = scores[n];
          bestFrame = frame;
          bestLength = n;
        }
      }
      if (passed < frameOf.length && frameOf[passed] == frame) {
        allowPause(scores, passed);
      }
      allowChange(
          scores, before[frame], CHANGE_COST / Math.max(LEAST_CHANGE, beliefs.bend[passed - 1]));
    }
    return trace(bestFrame, bestLength);
  }

  private double leavingAt(int frame, int n) {
    return frame < frameOf[0] + 2 ? onBeat[frame] : leaving[frame % leaving.length][n];
  }

  /** Lets a beat on one of the last attacks be held until this one, and the tempo then resume. */
  private void allowPause(double[] scores, int attack) {
    int frame = frameOf[attack];
    int[] starts = new int[lengths];
    double paused = 0;
    for (int held = attack - 1; held >= Math.max(0, attack - PAUSE_ATTACKS); held--) {
      int start = frameOf[held];
      int span = frame - start;
      paused += PortableMath.ln(0.001 + beliefs.pause[held]);
      double gain = PAUSE_WEIGHT * paused + onBeat[frame];
      for (int n = 0; n < lengths && span < leaving.length; n++) {
        int length = shortest + n;
        double score = leavingAt(start, n) + gain;
        boolean isPause = span > SHORTEST_PAUSE * length && span < LONGEST_PAUSE * length;
        if (isPause && score > scores[n]) {
          scores[n] = score;
          starts[n] = start;
          pauses.put(frame, starts);
        }
      }
    }
  }

  /** The score of the attacks between two beats; {@code passed} of them come before the second. */
  private float within(int start, int end, int passed) {
    float score = 0;
    double perFrame = 1.0 / (end - start);
    for (int i = passed - 1; i >= 0 && frameOf[i] >= start; i--) {
      if (i != attackAt[start] && i != attackAt[end]) {
        score += phases.between(i, (frameOf[i] - start) * perFrame);
      }
    }
    return score;
  }

  /** A distance transform: a cost linear in the change of log tempo needs only two sweeps. */
  private void allowChange(double[] scores, short[] from, double octaveCost) {
    for (int n = 1; n < lengths; n++) {
      double moved = scores[n - 1] - octaveCost * (octaves[n] - octaves[n - 1]);
      from[n] = moved > scores[n] ? from[n - 1] : (short) n;
      scores[n] = moved > scores[n] ? moved : scores[n];
    }
    for (int n = lengths - 2; n >= 0; n--) {
      double moved = scores[n + 1] - octaveCost * (octaves[n + 1] - octaves[n]);
      if (moved > scores[n]) {
        scores[n] = moved;
        from[n] = from[n + 1];
      }
    }
  }

  private Pulse trace(int lastFrame, int lastLength) {
    Deque<Double> beats = new ArrayDeque<>();
    int frame = lastFrame;
    int length = lastLength;
    beats.push(timeOf(frame));
    while (frame >= frameOf[0] + 2) {
      int[] heldFrom = pauses.get(frame);
      frame =
          heldFrom != null && heldFrom[length] > 0 ? heldFrom[length] : frame - shortest - length;
      beats.push(timeOf(frame));
      length = before[frame][length];
    }
    double opening = beats.pop();
    // A grace note or a rolled chord before the first beat needs no beat of its own.
    if (beats.size() < 2
        || beats.element() - attacks.seconds[0] > LEAD_IN_SECONDS
        || attacks.seconds[0] - opening < LEAD_IN_SECONDS) {
      beats.push(opening);
    }
    return new Pulse(beats.stream().mapToDouble(Double::doubleValue).toArray(), 0);
  }

  /** Where a chord has fallen into several attacks, its beat is at their middle. */
  private double timeOf(int frame) {
    int own = attackAt[frame];
    if (own < 0) {
      return (origin + frame) * FRAME_SECONDS;
    }
    double reach = Math.min(RAGGED_SECONDS, expected[own] / 4);
    double shift = 0;
    double total = attacks.notes(own).size() + 1e-6;
    for (int i = Math.max(0, own - 3); i < Math.min(frameOf.length, own + 4); i++) {
      double apart = attacks.seconds[i] - attacks.seconds[own];
      double onBeat = ExpectedPositions.probability(beliefs.phase[i], 0);
      if (i != own && Math.abs(apart) < reach && onBeat > 0.5) {
        shift += attacks.notes(i).size() * apart;
        total += attacks.notes(i).size();
      }
    }
    return attacks.seconds[own] + shift / total;
  }
}
