package dev.neume.score.rhythm;

import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.SampleClock;
import dev.neume.music.song.SongEvidence;
import dev.neume.score.network.PortableMath;
import java.util.Arrays;
import java.util.List;

/** The beats and downbeats that the song model heard in the sound itself. */
final class AudioBeats {
  static final double FRAME_SECONDS = SampleClock.seconds(SongEvidence.HOP);
  static final AudioBeats NONE = new AudioBeats(new float[0], new float[0], 0);

  /** The model learnt from songs, so it counts for less where no band is heard. */
  private static final double SOLO_TRUST = 0.1;

  /** Fewer strokes a second than this are strays, and no drummer. */
  private static final double LEAST_DRUMS_HZ = 0.5;

  private static final double DOUBT = 0.03;

  /** A frame with this probability speaks neither for a beat nor against one. */
  private static final double NEUTRAL = 0.15;

  /** A beat is heard if the probability peaks this many frames from it or fewer. */
  private static final int REACH = 2;

  /** From 0 to 1. */
  final double trust;

  private final float[] beats;
  private final float[] downbeats;

  /** The same where they peak, and 0 elsewhere. */
  private final float[] beatPeaks;

  private final float[] downbeatPeaks;

  AudioBeats(float[] beats, float[] downbeats, double trust) {
    this.beats = beats;
    this.downbeats = downbeats;
    this.trust = trust;
    beatPeaks = peaks(beats);
    downbeatPeaks = peaks(downbeats);
  }

  static AudioBeats of(Performance performance) {
    float[] beats = performance.song().beats();
    double seconds = SampleClock.seconds(performance.sampleCount());
    List<Part> parts = performance.parts();
    boolean mix =
        performance.drums().size() > LEAST_DRUMS_HZ * seconds
            || (parts.size() > 1 && (parts.contains(Part.VOICE) || parts.contains(Part.BASS)));
    return beats.length == 0
        ? NONE
        : new AudioBeats(beats, performance.song().downbeats(), mix ? 1 : SOLO_TRUST);
  }

  /** What speaks for a beat in a frame, in nats. */
  double beatScore(int frame) {
    return trust * PortableMath.ln((DOUBT + at(beats, frame)) / NEUTRAL);
  }

  /** What speaks for a bar line at a beat, in nats. */
  double downbeatScore(double time) {
    double down = peak(downbeats, time);
    return trust
        * PortableMath.ln((DOUBT + down) / (DOUBT + Math.max(0, peak(beats, time) - down)));
  }

  /** How well some beats agree with the sound: the logarithm of an F-measure, by the trust. */
  double beatAgreement(double[] times, double from, double to) {
    return agreement(beats, beatPeaks, times, from, to);
  }

  double downbeatAgreement(double[] times, double from, double to) {
    return agreement(downbeats, downbeatPeaks, times, from, to);
  }

  /** How often each period of {@link AttackProbabilities} parts two heard beats, by the trust. */
  float[] periods(double from, double to) {
    float[] periods = new float[AttackProbabilities.PERIODS];
    double total = 1e-6;
    int last = -1;
    for (int frame = frame(from); frame <= frame(to) && trust > 0; frame++) {
      if (at(beatPeaks, frame) > NEUTRAL) {
        if (last >= 0) {
          double seconds = (frame - last) * FRAME_SECONDS;
          float weight = (float) (beats[frame] * beats[last] * Math.min(1, seconds));
          periods[(int) Math.round(AttackProbabilities.periodPlace(seconds))] += weight;
          total += weight;
        }
        last = frame;
      }
    }
    for (int bin = 0; bin < periods.length; bin++) {
      periods[bin] *= (float) (trust / total);
    }
    return periods;
  }

  private double agreement(float[] heard, float[] peaks, double[] times, double from, double to) {
    double all = 1e-6;
    double squares = 1e-6;
    for (int frame = frame(from); frame <= frame(to) && trust > 0; frame++) {
      double height = at(peaks, frame);
      all += height;
      squares += height * height;
    }
    double met = Arrays.stream(times).map(time -> peak(heard, time)).sum();
    double usualPeak = squares / all;
    return trust * PortableMath.ln(DOUBT + 2 * met / (all + usualPeak * times.length));
  }

  private static float[] peaks(float[] values) {
    float[] peaks = new float[values.length];
    for (int frame = 0; frame < peaks.length; frame++) {
      peaks[frame] = isPeak(values, frame) ? values[frame] : 0;
    }
    return peaks;
  }

  private static boolean isPeak(float[] values, int frame) {
    boolean highest = at(values, frame) > DOUBT;
    for (int away = 1; highest && away <= 2 * REACH; away++) {
      highest =
          values[frame] > at(values, frame - away) && values[frame] >= at(values, frame + away);
    }
    return highest;
  }

  private static double peak(float[] values, double time) {
    double most = 0;
    for (int frame = frame(time) - REACH; frame <= frame(time) + REACH; frame++) {
      most = Math.max(most, at(values, frame));
    }
    return most;
  }

  static int frame(double seconds) {
    return (int) Math.round(seconds / FRAME_SECONDS);
  }

  private static double at(float[] values, int frame) {
    return frame < 0 || frame >= values.length ? 0 : values[frame];
  }
}
