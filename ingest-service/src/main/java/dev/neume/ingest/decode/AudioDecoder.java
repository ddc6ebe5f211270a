package dev.neume.ingest.decode;

import dev.neume.ingest.structure.FileStructure;
import dev.neume.ingest.structure.FileWarnings;
import dev.neume.ingest.structure.RecordingExtent;
import dev.neume.music.BadInputException;
import dev.neume.music.SampleClock;
import dev.neume.music.Warning;
import dev.neume.signal.RecordingTraits;
import dev.neume.signal.media.Container;
import dev.neume.signal.media.FileBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.BitSet;
import java.util.List;

/** Decodes whole files into spooled recordings, in constant heap. Thread-safe. */
public final class AudioDecoder {
  /** One frame of HE-AAC. */
  private static final int MAX_PADDING_SAMPLES = 2048;

  /** Loud masters touch full scale on purpose, but for less of the time. */
  private static final double CLIPPED_SHARE = 0.005;

  private final SizeLimits limits;
  private final Path spoolDir;

  /**
   * @param spoolDir holds 115 MB for each hour of audio that is open
   */
  public AudioDecoder(SizeLimits limits, Path spoolDir) {
    this.limits = limits;
    this.spoolDir = spoolDir;
  }

  /**
   * @throws BadInputException if the file is not whole, readable audio within the limits
   * @throws UncheckedIOException if a disk fails us, and another attempt may succeed
   */
  public DecodedRecording decode(Path file) {
    try (FileChannel channel = open(file)) {
      if (channel.size() == 0) {
        throw new BadInputException("the file is empty");
      }
      limits.checkSize(channel.size());
      return decode(channel);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the audio file", e);
    }
  }

  private static FileChannel open(Path file) throws IOException {
    try {
      if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
        throw new BadInputException("it is not a regular file");
      }
      return FileChannel.open(file);
    } catch (NoSuchFileException e) {
      throw new BadInputException("there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException("permission to read the file is denied", e);
    }
  }

  private DecodedRecording decode(FileChannel file) throws IOException {
    FileWarnings warnings = new FileWarnings();
    List<RecordingExtent> layouts =
        FileStructure.read(new FileBytes(file), this::checkStated, warnings);
    layouts.forEach(layout -> new CompletenessCheck(layout, warnings).checkBytes());
    Ffmpeg.load();
    SampleFile spool = new SampleFile(spoolDir);
    try {
      Downmix plain = new Downmix(new BitSet());
      float level = pass(file, layouts, plain, spool, warnings);
      BitSet opposed = plain.opposed();
      if (!opposed.isEmpty()) {
        // Rare enough that decoding again is cheaper than resampling every channel of every file.
        spool.shortenTo(0);
        level = pass(file, layouts, new Downmix(opposed), spool, warnings);
      }
      if (level == 0) {
        warnings.add(Warning.SILENCE, "The recording is silent.");
      } else if (plain.clippedShare() > CLIPPED_SHARE) {
        warnings.add(
            Warning.CLIPPING,
            "The recording is clipped: %.1f%% of its samples are at full scale, which can add notes.",
            100 * plain.clippedShare());
      }
      float tuning = level > 0 ? TuningEstimator.cents(spool) : 0;
      return new DecodedRecording(
          spool,
          new RecordingTraits(spool.sampleCount(), level, tuning),
          TagReader.read(file, layouts.get(0)),
          warnings.toList());
    } catch (IOException | RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /** Spools the whole file and gives its level. */
  private float pass(
      FileChannel file,
      List<RecordingExtent> layouts,
      Downmix downmix,
      SampleFile spool,
      FileWarnings warnings)
      throws IOException {
    SampleSpooler conditioner = new SampleSpooler(spool);
    try (Resampler resampler = new Resampler(conditioner)) {
      GapFiller timeline = new GapFiller(limits, downmix, resampler, warnings);
      double padding = 0;
      for (RecordingExtent layout : layouts) {
        padding = play(file, layout, timeline, warnings);
      }
      float level = conditioner.finish();
      spool.shortenTo(SampleClock.samples(timeline.seconds() - padding));
      if (spool.sampleCount() == 0) {
        throw new BadInputException("the file holds no audio samples");
      }
      return level;
    }
  }

  /** Gives the seconds of padding that fill the encoder's last frame. */
  private double play(
      FileChannel file, RecordingExtent layout, GapFiller timeline, FileWarnings warnings)
      throws IOException {
    AudioStreamChoice choice = AudioStreamChoice.of(file, layout);
    if (choice.audioTracks() > 1) {
      warnings.add(
          Warning.SEVERAL_TRACKS,
          "The file has %d audio tracks, and only stream %d was read.",
          choice.audioTracks(),
          choice.streams().get(0));
    }
    CompletenessCheck completeness = new CompletenessCheck(layout, warnings);
    try (Demuxer demuxer = Demuxer.open(file, layout);
        AudioStream stream = new AudioStream(demuxer, layout.container(), choice)) {
      if (completeness.statesLength()) {
        checkStated(stream.statedSeconds());
      }
      DecodedLength decoded = timeline.play(stream, layout, choice);
      double stated = stream.statedSeconds();
      completeness.check(decoded, stated, choice.lastSeconds(), demuxer.position());
      double excess = Math.max(0, decoded.seconds() - stated);
      boolean padded =
          layout.container() == Container.MP4 && excess * decoded.rateHz() < MAX_PADDING_SAMPLES;
      return padded && stated > 0 ? excess : 0;
    }
  }

  /** A stated length may include the encoder's delay; the decoded one is held to the limit. */
  private void checkStated(double seconds) {
    limits.checkLength(seconds - 0.25);
  }
}
