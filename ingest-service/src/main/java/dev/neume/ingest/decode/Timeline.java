package dev.neume.ingest.decode;

import dev.neume.music.BadInputException;
import dev.neume.music.SampleClock;
import java.util.Locale;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Lays a stream's frames on the recording's clock, and checks that none is missing. */
final class Timeline {
  /** Timestamps are rounded, and live recorders' jitter; a longer jump is a real gap. */
  private static final double GAP_SECONDS = 0.1;

  /** An MP3's stated length may include the encoder's delay and padding: three frames at most. */
  private static final int MP3_SLACK_SAMPLES = 3 * 1152;

  /** One frame of HE-AAC. */
  private static final int MAX_PADDING_SAMPLES = 2048;

  private static final int SILENCE_SAMPLES = 8192;

  private final Container container;
  private final Limits limits;
  private final Resampler sink;
  private double seconds;
  private int rateHz = SampleClock.RATE_HZ;

  Timeline(Container container, Limits limits, Resampler sink) {
    this.container = container;
    this.limits = limits;
    this.sink = sink;
  }

  /** Gives the length in seconds, without any padding that fills the encoder's last frame. */
  double play(AudioStream stream, Downmix downmix) {
    // A stated length may include the encoder's delay; the decoded one is held to the limit
    // exactly.
    limits.checkLength(stream.statedSeconds() - 0.25);
    int toSkip = -1;
    int lost = 0;
    double due = Double.NaN;
    for (AVFrame frame = stream.next(); frame != null; frame = stream.next()) {
      int count = frame.nb_samples();
      rateHz = frame.sample_rate();
      toSkip = toSkip < 0 ? stream.unstatedDelaySamples() : toSkip;
      if (container.isBare()) {
        rest((long) (stream.lostPackets() - lost) * count);
        lost = stream.lostPackets();
      } else {
        double stamp = stream.frameSeconds().orElse(due);
        if (stamp - due > GAP_SECONDS) {
          gap(stamp - due);
        }
        due = stamp + (double) count / rateHz;
      }
      int skipped = Math.min(toSkip, count);
      toSkip -= skipped;
      append(downmix.mix(frame, count), skipped, count);
    }
    sink.finish();
    double stated = stream.statedSeconds();
    checkWhole(stated, lost > 0);
    boolean padded =
        container == Container.MP4 && (seconds - stated) * rateHz < MAX_PADDING_SAMPLES;
    return padded && stated > 0 ? Math.min(stated, seconds) : seconds;
  }

  /** Live recorders leave out silence, and mark the time. Other containers have lost audio. */
  private void gap(double length) {
    if (container == Container.FLAC || container == Container.OGG) {
      throw container.damaged(String.format(Locale.ROOT, "audio is missing at %.1f s", seconds));
    }
    if (container == Container.MP4 || container == Container.MATROSKA) {
      limits.checkLength(seconds + length);
      rest(Math.round(length * rateHz));
    }
  }

  private void rest(long samples) {
    for (long left = samples; left > 0; left -= SILENCE_SAMPLES) {
      append(new float[SILENCE_SAMPLES], 0, (int) Math.min(left, SILENCE_SAMPLES));
    }
  }

  private void append(float[] samples, int from, int to) {
    sink.accept(samples, from, to, rateHz);
    seconds += (double) (to - from) / rateHz;
    limits.checkLength(seconds - 0.5 / rateHz);
  }

  private void checkWhole(double stated, boolean garbled) {
    double missingSamples = (stated - seconds) * rateHz;
    if (container == Container.FLAC
        ? missingSamples > 0.5
        : container == Container.MP3 && missingSamples > MP3_SLACK_SAMPLES) {
      String evidence =
          String.format(
              Locale.ROOT, "it holds %.2f s of the %.2f s that it states", seconds, stated);
      throw garbled ? container.damaged(evidence) : container.truncated(evidence);
    }
    if (seconds == 0) {
      throw new BadInputException("the file holds no audio samples");
    }
  }
}
