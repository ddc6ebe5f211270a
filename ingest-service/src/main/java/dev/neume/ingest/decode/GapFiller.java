package dev.neume.ingest.decode;

import dev.neume.ingest.structure.FileWarnings;
import dev.neume.ingest.structure.RecordingExtent;
import dev.neume.music.SampleClock;
import dev.neume.music.Warning;
import dev.neume.signal.media.Container;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Lays a file's frames on the recording's clock, with silence in place of any that are lost. */
final class GapFiller {
  /** In a broadcast, a longer jump is a splice and not a dropout. */
  static final double NEW_CLOCK_SECONDS = 10;

  /** Timestamps are rounded, and live recorders' jitter; a longer jump is a real gap. */
  private static final double GAP_SECONDS = 0.1;

  /** Tracks are interleaved and start a little apart. Windows Media's clock is as rough. */
  private static final double ROUGH_SECONDS = 0.5;

  private static final double SILENT_PICTURE_SECONDS = 2;
  private static final int SILENCE_SAMPLES = 8192;

  private static final Set<Container> BROADCAST =
      EnumSet.of(Container.MPEG_TS, Container.MPEG_PS, Container.FLV, Container.WTV);
  private static final Set<Container> OTHERS_WITH_A_CLOCK =
      EnumSet.of(Container.MP4, Container.MATROSKA, Container.OGG, Container.ASF, Container.NUT);

  private final SizeLimits limits;
  private final Downmix downmix;
  private final Resampler sink;
  private final FileWarnings warnings;
  private double seconds;
  private int rateHz = SampleClock.RATE_HZ;
  private int channels;
  private boolean rateChanged;

  GapFiller(SizeLimits limits, Downmix downmix, Resampler sink, FileWarnings warnings) {
    this.limits = limits;
    this.downmix = downmix;
    this.sink = sink;
    this.warnings = warnings;
  }

  /** The length of all that has been played. */
  double seconds() {
    return seconds;
  }

  /** Appends one recording. */
  DecodedLength play(AudioStream stream, RecordingExtent layout, AudioStreamChoice choice)
      throws IOException {
    double start = seconds;
    int toSkip = -1;
    int lost = 0;
    double lostSeconds = 0;
    double frameSeconds = 0;
    double due = Double.NaN;
    double lastLength = 0;
    for (AVFrame frame = stream.next(); frame != null; frame = stream.next()) {
      int count = frame.nb_samples();
      changeFormat(frame);
      double length = (double) count / rateHz;
      if (toSkip < 0) {
        rateChanged = false;
        toSkip = stream.unstatedDelaySamples();
        waitForSound(choice.lateSeconds());
      }
      double hole = (stream.lostPackets() - lost) * length;
      lost = stream.lostPackets();
      lostSeconds += hole;
      rest(hole);
      double stamp = stream.frameSeconds().orElse(due + hole);
      follow(layout, stamp - due - hole, lastLength);
      due = stamp + length;
      lastLength = length;
      frameSeconds = Math.max(frameSeconds, length);
      int skipped = Math.min(toSkip, count);
      toSkip -= skipped;
      append(downmix.mix(frame, count), skipped, count);
    }
    sink.finish();
    if (choice.pictureSeconds() - (seconds - start) > SILENT_PICTURE_SECONDS) {
      warnings.add(
          Warning.PARTIAL_SOUND,
          "The sound ends after %.1f s, and the picture after %.1f s.",
          seconds - start,
          choice.pictureSeconds());
    }
    return new DecodedLength(
        seconds - start,
        Double.isNaN(due) ? 0 : due,
        lostSeconds,
        stream.lostPackets() - lost,
        frameSeconds,
        rateHz);
  }

  private void changeFormat(AVFrame frame) {
    sink.expect(frame.sample_rate());
    int count = frame.ch_layout().nb_channels();
    if (channels > 0 && (count != channels || frame.sample_rate() != rateHz)) {
      rateChanged |= frame.sample_rate() != rateHz;
      warnings.add(
          Warning.FORMAT_CHANGED,
          "At %.1f s the audio changes from %d-channel %d Hz to %d-channel %d Hz; all was read.",
          seconds,
          channels,
          rateHz,
          count,
          frame.sample_rate());
    }
    channels = count;
    rateHz = frame.sample_rate();
  }

  /** Keeps a video's times those that a player shows. */
  private void waitForSound(double late) {
    if (late > ROUGH_SECONDS) {
      warnings.add(
          Warning.PARTIAL_SOUND,
          "The sound starts %.1f s after the picture; times count from the start of the picture.",
          late);
      rest(late);
    }
  }

  /** Live recorders leave out silence, and broadcasts lose packets. Both mark the time. */
  private void follow(RecordingExtent layout, double jump, double lastLength) {
    Container container = layout.container();
    // FLAC's clock counts samples, so it tells the time only at the first rate.
    if (container == Container.FLAC
        && layout.selfTimed()
        && !rateChanged
        && jump > lastLength / 2) {
      throw container.damaged(String.format(Locale.ROOT, "audio is missing at %.1f s", seconds));
    }
    boolean broadcast = BROADCAST.contains(container);
    if (!broadcast && !OTHERS_WITH_A_CLOCK.contains(container)) {
      return;
    }
    if (jump < -ROUGH_SECONDS || (broadcast && jump > NEW_CLOCK_SECONDS)) {
      warnings.add(
          Warning.TIMESTAMP_GAP,
          "At %.1f s the file's clock jumps by %.1f s; the audio on both sides was joined.",
          seconds,
          jump);
    } else if (jump > (container == Container.ASF ? ROUGH_SECONDS : GAP_SECONDS)) {
      warnings.add(
          Warning.TIMESTAMP_GAP,
          "At %.1f s the file has no audio for %.1f s; silence stands in for this and any later gap.",
          seconds,
          jump);
      rest(jump);
    }
  }

  private void rest(double length) {
    limits.checkLength(seconds + length - 0.5 / rateHz);
    for (long left = Math.round(length * rateHz); left > 0; left -= SILENCE_SAMPLES) {
      append(new float[SILENCE_SAMPLES], 0, (int) Math.min(left, SILENCE_SAMPLES));
    }
  }

  private void append(float[] samples, int from, int to) {
    sink.accept(samples, from, to);
    seconds += (double) (to - from) / rateHz;
    limits.checkLength(seconds - 0.5 / rateHz);
  }
}
