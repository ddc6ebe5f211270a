package dev.neume.ingest.decode;

import dev.neume.music.SampleClock;

/** Two seconds of plucked notes, the first at sample zero, defined at any sample rate. */
final class TestSignal {
  static final int SECONDS = 2;

  private static final int[] PITCHES = {57, 64, 72, 61, 69, 76, 52, 67};

  private TestSignal() {}

  static float[] at(int rateHz) {
    return at(rateHz, 0);
  }

  static float[] at(int rateHz, double cents) {
    float[] samples = new float[SECONDS * rateHz];
    for (int i = 0; i < samples.length; i++) {
      int note = (int) (4L * i / rateHz);
      double time = (double) i / rateHz - note / 4.0;
      double phase =
          2 * Math.PI * 440 * Math.pow(2, (PITCHES[note] - 69 + cents / 100) / 12) * time;
      double envelope = Math.min(time * 200, 1) * Math.min((0.25 - time) * 50, 1) / (1 + 8 * time);
      samples[i] = (float) (envelope * (0.4 * Math.sin(phase) + 0.2 * Math.sin(2 * phase)));
    }
    return samples;
  }

  static float[] changed(float[] samples, double gain, double offset) {
    float[] changed = new float[samples.length];
    for (int i = 0; i < samples.length; i++) {
      changed[i] = (float) (samples[i] * gain + offset);
    }
    return changed;
  }

  /** 1 or -1 for the tune at any gain; a shift of one sample brings it under 0.99. */
  static double likeness(float[] samples) {
    float[] tune = at(SampleClock.RATE_HZ);
    double product = 0;
    double own = 0;
    double other = 0;
    for (int i = 0; i < tune.length; i++) {
      product += (double) tune[i] * samples[i];
      own += (double) tune[i] * tune[i];
      other += (double) samples[i] * samples[i];
    }
    return product / Math.sqrt(own * other);
  }
}
