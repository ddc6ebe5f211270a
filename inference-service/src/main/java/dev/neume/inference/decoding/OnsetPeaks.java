package dev.neume.inference.decoding;

import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.music.Onset;
import dev.neume.music.SampleClock;
import dev.neume.signal.FeatureChunk;
import java.util.ArrayList;
import java.util.List;

/**
 * The peaks of a detection function in one chunk, ready to be picked. Tomczak and others (2022),
 * after Eyben and others (2010), take the local maxima above lambda times the function's mean. Here
 * the mean is over the seconds around each peak, not the whole recording, so that an onset depends
 * only on its neighbourhood; and a fixed threshold keeps out the noise of long pauses.
 */
public final class OnsetPeaks {
  /** A local maximum above the fixed threshold, and the mean around it. */
  private record Peak(long sample, float height, double mean) {}

  /** Features are empty this long before a sound, so an earlier peak is a model's own noise. */
  private static final long EARLIEST_SAMPLE = -SampleClock.samples(0.03);

  private final List<Peak> peaks = new ArrayList<>();

  /** No peaks, as in silence. */
  OnsetPeaks() {}

  OnsetPeaks(Activations raw, ModelManifest model, FeatureChunk chunk) {
    // Several values in a row are so many steps of time.
    Activations steps =
        new Activations(raw.hop() / raw.width(), raw.firstFrame() * raw.width(), 1, raw.values());
    Activations function = smoothed(steps, model.steps(ModelSetting.SMOOTH_SECONDS, steps.hop()));
    double threshold = model.setting(ModelSetting.THRESHOLD);
    int reach = Math.max(1, model.steps(ModelSetting.PEAK_SECONDS, steps.hop()));
    int meanReach =
        model.setting(ModelSetting.LAMBDA) > 0
            ? model.steps(ModelSetting.MEAN_SECONDS, steps.hop())
            : 0;
    long delay = SampleClock.samples(model.setting(ModelSetting.DELAY_SECONDS));
    long recorded = (chunk.traits().sampleCount() + function.hop() - 1) / function.hop();
    for (long frame = function.firstFrame(); frame < function.endFrame(); frame++) {
      float height = function.at(frame, 0);
      if (height >= threshold && function.isPeak(frame, 0, reach)) {
        double time = function.apex(frame, 0) + delay;
        long sample = OnsetPlacement.onset(time, chunk.traits()).orElse(-1);
        if (time >= EARLIEST_SAMPLE && chunk.span().contains(sample)) {
          long from = Math.max(0, frame - meanReach);
          long to = Math.min(recorded, frame + meanReach + 1);
          peaks.add(new Peak(sample, height, mean(function, from, to)));
        }
      }
    }
  }

  /** The onsets, in order. Any lambda may be tried if the model's own is above 0. */
  public List<Onset> pick(double lambda) {
    List<Onset> onsets = new ArrayList<>();
    long last = -1;
    for (Peak peak : peaks) {
      if (peak.height() > lambda * peak.mean() && peak.sample() > last) {
        onsets.add(new Onset(peak.sample(), Math.min(1, peak.height())));
        last = peak.sample();
      }
    }
    return onsets;
  }

  /** Summed afresh for each peak: a running sum would round differently from cut to cut. */
  private static double mean(Activations function, long from, long to) {
    double sum = 0;
    for (long frame = from; frame < to; frame++) {
      sum += function.at(frame, 0);
    }
    return sum / Math.max(1, to - from);
  }

  /** By a triangle that reaches {@code reach} frames each way. */
  private static Activations smoothed(Activations function, int reach) {
    float[] values = new float[function.values().length];
    float total = (float) ((reach + 1) * (reach + 1));
    for (int i = 0; i < values.length; i++) {
      for (int step = -reach; step <= reach; step++) {
        float weight = (float) (reach + 1 - Math.abs(step)) / total;
        values[i] += weight * function.at(function.firstFrame() + i + step, 0);
      }
    }
    return new Activations(function.hop(), function.firstFrame(), 1, values);
  }
}
