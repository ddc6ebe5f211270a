package dev.neume.ingest.decode;

import static dev.neume.signal.PackedSamples.BLOCK;

import dev.neume.music.Span;
import dev.neume.music.Tags;
import dev.neume.music.Warning;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.PackedSamples;
import dev.neume.signal.RecordingTraits;
import java.util.List;

/** A decoded recording in a temporary file, which closing removes. Any thread may read chunks. */
public final class DecodedRecording implements AutoCloseable {
  private final SampleFile spool;
  private final RecordingTraits traits;
  private final Tags tags;
  private final List<Warning> warnings;

  DecodedRecording(SampleFile spool, RecordingTraits traits, Tags tags, List<Warning> warnings) {
    this.tags = tags;
    this.warnings = List.copyOf(warnings);
    this.spool = spool;
    this.traits = traits;
  }

  public RecordingTraits traits() {
    return traits;
  }

  public Tags tags() {
    return tags;
  }

  /** What was mended, skipped or found doubtful in the file. */
  public List<Warning> warnings() {
    return warnings;
  }

  /** The samples of a span and its context, in whole blocks that packing keeps exactly. */
  public AudioChunk chunk(Span span, int contextSamples) {
    Span held = span.widened(contextSamples, traits.sampleCount());
    long start = held.start() / BLOCK * BLOCK;
    long end = Math.min(traits.sampleCount(), (held.end() + BLOCK - 1) / BLOCK * BLOCK);
    float[] samples = spool.read(start, Math.toIntExact(end - start));
    PackedSamples.round(samples);
    return new AudioChunk(span, start, samples, traits);
  }

  @Override
  public void close() {
    spool.close();
  }
}
