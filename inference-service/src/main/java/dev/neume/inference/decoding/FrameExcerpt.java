package dev.neume.inference.decoding;

import dev.neume.models.ModelManifest;
import dev.neume.music.BadInputException;
import dev.neume.music.Span;
import dev.neume.signal.Feature;
import dev.neume.signal.FeatureChunk;
import dev.neume.signal.FeatureMatrix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The frames of a chunk that one pass of a model gives outputs for.
 *
 * @param wanted the samples that those frames cover, on the models' grid; may pass the recording
 * @param read those and their context
 */
record FrameExcerpt(FeatureChunk chunk, Span wanted, Span read) {
  /** Silence beyond the recording adds nothing after this much, and is a tenth of a preview. */
  private static final int SILENCE_SAMPLES = 8 * ModelManifest.GRID_SAMPLES;

  FrameExcerpt(FeatureChunk chunk, Span wanted, int contextSamples) {
    this(chunk, wanted, new Span(wanted.start() - contextSamples, wanted.end() + contextSamples));
  }

  /**
   * The passes that give a model's outputs as far as a chunk's events depend on them. That is one
   * pass, except for a recurrent network: it remembers all that it has read, so it always reads the
   * same windows of the recording, wherever the chunks are cut.
   */
  static List<FrameExcerpt> covering(FeatureChunk chunk, ModelManifest model) {
    if (model.kind().window().isPresent()) {
      return List.of(SequenceDecoder.excerpt(chunk, model));
    }
    int window = model.windowSamples();
    int grid = window > 0 ? window : ModelManifest.GRID_SAMPLES;
    long start = Math.floorDiv(chunk.span().start() - model.reachSamples(), grid) * grid;
    long end = chunk.span().end() + model.reachSamples();
    long step = window > 0 ? window : end - start;
    List<FrameExcerpt> excerpts = new ArrayList<>();
    for (long at = start; at < end; at += step) {
      excerpts.add(new FrameExcerpt(chunk, new Span(at, at + step), model.contextSamples()));
    }
    return excerpts;
  }

  /** Without most of the silence beyond the recording. Every chunk cuts it at the same samples. */
  FrameExcerpt trimmed() {
    int grid = ModelManifest.GRID_SAMPLES;
    long end = (chunk.traits().sampleCount() + grid - 1) / grid * grid + SILENCE_SAMPLES;
    UnaryOperator<Span> cut =
        span -> new Span(Math.max(span.start(), -SILENCE_SAMPLES), Math.min(span.end(), end));
    return new FrameExcerpt(chunk, cut.apply(wanted), cut.apply(read));
  }

  long firstFrame(Feature feature) {
    return feature.frameAtOrAfter(wanted.start());
  }

  /** Without the context. */
  int wantedFrames(Feature feature) {
    return (int) (feature.frameAtOrAfter(wanted.end()) - firstFrame(feature));
  }

  /** Before the wanted frames. */
  int contextFrames(Feature feature) {
    return (int) (firstFrame(feature) - feature.frameAtOrAfter(read.start()));
  }

  /** With the context. */
  int frames(Feature feature) {
    return (int) (feature.frameAtOrAfter(read.end()) - feature.frameAtOrAfter(read.start()));
  }

  /** A view of the rows to read, context included. */
  ByteBuffer rows(Feature feature) {
    for (FeatureMatrix matrix : chunk.features()) {
      long skipped = firstFrame(feature) - contextFrames(feature) - matrix.firstFrame();
      if (matrix.name().equals(feature.label())
          && matrix.width() == feature.width()
          && skipped >= 0
          && skipped + frames(feature) <= matrix.frames()) {
        return ByteBuffer.wrap(matrix.values())
            .slice((int) skipped * feature.width(), frames(feature) * feature.width());
      }
    }
    throw new BadInputException(
        "the chunk lacks the " + feature.label() + " that this model reads; start from the audio");
  }
}
