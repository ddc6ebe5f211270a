package dev.neume.ingest.intake;

import dev.neume.ingest.decode.AudioDecoder;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.ingest.decode.SizeLimits;
import dev.neume.models.ModelPlan;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.midi.MidiPerformance;
import dev.neume.music.midi.MidiReader;
import java.nio.file.Path;

/** What ingest accepts, and how it cuts it. */
public record InputOpener(SizeLimits limits, int chunkSeconds) {
  /**
   * What fits in one record at the 14 bits that a packed sample can take. Context counts, so a
   * recording that is longer than this gets shorter chunks.
   */
  public static final int MAX_CHUNK_SECONDS = 34;

  /** Context is computed twice, so the longest chunks are the cheapest. A preview is one. */
  public static final int DEFAULT_CHUNK_SECONDS = MAX_CHUNK_SECONDS;

  public static final InputOpener DEFAULTS =
      new InputOpener(SizeLimits.DEFAULTS, DEFAULT_CHUNK_SECONDS);

  /** Reads the whole file, so that a damaged one is refused before any of it is passed on. */
  public OpenedInput open(Path file, ModelPlan plan) {
    long chunkSamples = (long) chunkSeconds * SampleClock.RATE_HZ;
    if (MidiReader.isMidi(file)) {
      MidiPerformance midi = MidiReader.read(file);
      return new OpenedInput.Midi(midi, Span.cover(midi.sampleCount(), chunkSamples));
    }
    DecodedRecording recording =
        new AudioDecoder(limits, Path.of(System.getProperty("java.io.tmpdir"))).decode(file);
    long sampleCount = recording.traits().sampleCount();
    long room = MAX_CHUNK_SECONDS - (2L * plan.audioContextSamples() - 1) / SampleClock.RATE_HZ - 1;
    long length =
        sampleCount <= chunkSamples
            ? chunkSamples
            : Math.min(chunkSamples, Math.max(1, room) * SampleClock.RATE_HZ);
    return new OpenedInput.Audio(
        recording, Span.cover(sampleCount, length), plan.audioContextSamples());
  }
}
