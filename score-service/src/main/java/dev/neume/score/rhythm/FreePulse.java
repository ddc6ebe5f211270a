package dev.neume.score.rhythm;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Follows a beat that bends. A Viterbi search over (time of a beat, length of the beat before it)
 * adds up how well each beat explains the attacks in it, less a cost for each change of tempo.
 */
final class FreePulse {
  private static final double FRAME_SECONDS = 0.02;
  private static final double SHORTEST_BEAT_SECONDS = 0.24;
  private static final double LONGEST_BEAT_SECONDS = 2.8;

  /** The cost of doubling the tempo from one beat to the next, in music of ordinary freedom. */
  private final double CHANGE_COST = Tune.get("change", 8);

  /** How much each second counts the network's belief in the length of the beat. */
  private final double PERIOD_WEIGHT = Tune.get("period", 1);

  /** The share of that belief which comes from the whole passage, to hold one metrical level. */
  private final double WHOLE_SHARE = Tune.get("whole", 0.5);

  private final double SILENT_BEAT_COST = Tune.get("silent", 0.5);

  /** How far a given tempo may stretch, as a ratio either way. */
  private static final double KNOWN_TEMPO_RANGE = 1.6;

  private static final double KNOWN_TEMPO_OCTAVES = 0.2;

  private final Evidence evidence;
  private final int shortest;
  private final int lengths;
  private final double origin;
  private final int[] frameOf;
  private final float[] onBeat;
  private final int[] attackAt;

  private FreePulse(Evidence evidence, Hints hints) {
    this.evidence = evidence;
    double known = hints.beatSeconds();
    shortest = frames(hints.hasTempo() ? known / KNOWN_TEMPO_RANGE : SHORTEST_BEAT_SECONDS);
    int longest = frames(hints.hasTempo() ? known * KNOWN_TEMPO_RANGE : LONGEST_BEAT_SECONDS);
    lengths = longest - shortest + 1;
    origin = evidence.seconds[0] - longest * FRAME_SECONDS;
    frameOf = Arrays.stream(evidence.seconds).mapToInt(time -> frames(time - origin)).toArray();
    int frames = frameOf[frameOf.length - 1] + longest + 1;
    onBeat = new float[frames];
    attackAt = new int[frames];
    Arrays.fill(attackAt, -1);
    Arrays.fill(onBeat, (float) -SILENT_BEAT_COST);
    for (int i = 0; i < frameOf.length; i++) {
      for (int frame = frameOf[i] - 1; frame <= frameOf[i] + 1; frame++) {
        float score = evidence.phase[i][0] - (frame == frameOf[i] ? 0 : 0.2f);
        if (attackAt[frame] < 0 || score > onBeat[frame]) {
          onBeat[frame] = score;
          attackAt[frame] = i;
        }
      }
    }
  }

  /** Beats from at or before the first attack to after the last. */
  static double[] follow(Evidence evidence, Hints hints) {
    FreePulse pulse = new FreePulse(evidence, hints);
    return pulse.search(pulse.periodScores(hints));
  }

  private static int frames(double seconds) {
    return (int) Math.round(seconds / FRAME_SECONDS);
  }

  /** For each attack and each length, the score of a beat of that length that ends just after. */
  private float[][] periodScores(Hints hints) {
    double[] places = new double[lengths];
    Arrays.setAll(places, n -> Judgement.periodPlace((shortest + n) * FRAME_SECONDS));
    float[] whole = evidence.mean(Judgement::period);
    float[][] scores = new float[evidence.size()][lengths];
    float[] logs = new float[Judgement.PERIODS];
    for (int i = 0; i < scores.length; i++) {
      float[] local = evidence.judgements.get(i).period();
      for (int bin = 0; bin < logs.length; bin++) {
        logs[bin] =
            (float)
                (WHOLE_SHARE * Curves.ln(0.002 + whole[bin])
                    + (1 - WHOLE_SHARE) * Curves.ln(0.002 + local[bin]));
      }
      for (int n = 0; n < lengths; n++) {
        double seconds = (shortest + n) * FRAME_SECONDS;
        double score = Judgement.between(logs, places[n]);
        if (hints.hasTempo()) {
          double away = Curves.log2(seconds / hints.beatSeconds()) / KNOWN_TEMPO_OCTAVES;
          score = -away * away / 2;
        }
        scores[i][n] = (float) (PERIOD_WEIGHT * seconds * score);
      }
    }
    return scores;
  }

  private double[] search(float[][] periodScores) {
    int frames = onBeat.length;
    int ring = shortest + lengths;
    double[] logRatio = new double[lengths];
    Arrays.setAll(logRatio, n -> Curves.log2((shortest + n + 1.0) / (shortest + n)));
    double rubato = evidence.mean(judgement -> new float[] {judgement.rubato()})[0];
    double changeCost = CHANGE_COST * StrictMath.exp(-Tune.get("rub", 0.7) * rubato);
    // leaving[frame][n]: the best score of a beat at the frame that goes on with length n.
    double[][] leaving = new double[ring][lengths];
    byte[][] before = new byte[frames][lengths];
    double bestScore = Double.NEGATIVE_INFINITY;
    int bestFrame = 0;
    int bestLength = 0;
    int passed = 0;
    for (int frame = frameOf[0] + 2; frame < frames; frame++) {
      while (passed < frameOf.length && frameOf[passed] < frame) {
        passed++;
      }
      double[] scores = leaving[frame % ring];
      float[] period = periodScores[passed - 1];
      for (int n = 0; n < lengths; n++) {
        int start = frame - shortest - n;
        double past = start < frameOf[0] + 2 ? onBeat[start] : leaving[start % ring][n];
        scores[n] = past + period[n] + within(start, frame, passed) + onBeat[frame];
        if (frame > frameOf[frameOf.length - 1] + 1) {
          // A path ends on its first beat past the music, and pays for no time beyond that.
          double unplayed = (frame - frameOf[frameOf.length - 1]) / (double) (shortest + n);
          double ending = scores[n] - period[n] * unplayed;
          if (start <= frameOf[frameOf.length - 1] + 1 && ending > bestScore) {
            bestScore = ending;
            bestFrame = frame;
            bestLength = n;
          }
        }
        if (start < frameOf[0]) {
          scores[n] -= period[n] * (frameOf[0] - start) / (double) (shortest + n);
        }
      }
      allowChange(scores, before[frame], logRatio, changeCost);
    }
    return trace(before, bestFrame, bestLength);
  }

  /** The score of the attacks between two beats; {@code passed} of them come before the second. */
  private float within(int start, int end, int passed) {
    float score = 0;
    float twelfthsPerFrame = (float) Judgement.TWELFTHS / (end - start);
    for (int i = passed - 1; i >= 0 && frameOf[i] >= start; i--) {
      if (i != attackAt[start] && i != attackAt[end]) {
        int twelfth = (int) ((frameOf[i] - start) * twelfthsPerFrame + 0.5f);
        score += evidence.phase[i][twelfth == 0 ? Judgement.TWELFTHS : twelfth];
      }
    }
    return score;
  }

  /** A distance transform: a cost linear in the change of log tempo needs only two sweeps. */
  private void allowChange(double[] scores, byte[] from, double[] logRatio, double cost) {
    for (int n = 1; n < lengths; n++) {
      double moved = scores[n - 1] - cost * logRatio[n - 1];
      from[n] = moved > scores[n] ? from[n - 1] : (byte) n;
      scores[n] = moved > scores[n] ? moved : scores[n];
    }
    for (int n = lengths - 2; n >= 0; n--) {
      double moved = scores[n + 1] - cost * logRatio[n];
      if (moved > scores[n]) {
        scores[n] = moved;
        from[n] = from[n + 1];
      }
    }
  }

  private double[] trace(byte[][] before, int lastFrame, int lastLength) {
    Deque<Double> beats = new ArrayDeque<>();
    int frame = lastFrame;
    int length = lastLength;
    beats.push(timeOf(frame));
    while (frame >= frameOf[0] + 2) {
      frame -= shortest + length;
      beats.push(timeOf(frame));
      length = Byte.toUnsignedInt(before[frame][length]);
    }
    return beats.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private double timeOf(int frame) {
    return attackAt[frame] < 0 ? origin + frame * FRAME_SECONDS : evidence.seconds[attackAt[frame]];
  }
}
