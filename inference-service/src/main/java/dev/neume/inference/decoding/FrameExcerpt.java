package dev.neume.inference.decoding;

import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.music.BadInputException;
import dev.neume.music.Span;
import dev.neume.signal.Feature;
import dev.neume.signal.FeatureChunk;
import dev.neume.signal.FeatureMatrix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The frames of a chunk that one pass of a model gives outputs for.
 *
 * @param wanted the samples that those frames cover, on the models' grid; may pass the recording
 * @param contextSamples how much more is read on each side
 */
record FrameExcerpt(FeatureChunk chunk, Span wanted, int contextSamples) {
  /** A notes model's long reach is for an attack's neighbours, and the recording holds them all. */
  static final int BEYOND_RECORDING = 4 * ModelManifest.GRID_SAMPLES;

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
    long start = chunk.span().start() - model.reachSamples();
    long end = chunk.span().end() + model.reachSamples();
    if (model.kind() == ModelKind.NOTES) {
      start = Math.max(start, -BEYOND_RECORDING);
      end = Math.min(end, chunk.traits().sampleCount() + BEYOND_RECORDING);
    }
    start = Math.floorDiv(start, grid) * grid;
    long step = window > 0 ? window : end - start;
    List<FrameExcerpt> excerpts = new ArrayList<>();
    for (long at = start; at < end; at += step) {
      excerpts.add(new FrameExcerpt(chunk, new Span(at, at + step), model.contextSamples()));
    }
    return excerpts;
  }

  long firstFrame(Feature feature) {
    return feature.frameAtOrAfter(wanted.start());
  }

  /** Without the context. */
  int wantedFrames(Feature feature) {
    return (int) (feature.frameAtOrAfter(wanted.end()) - firstFrame(feature));
  }

  int contextFrames(Feature feature) {
    return contextSamples / feature.hop();
  }

  /** With the context. */
  int frames(Feature feature) {
    return wantedFrames(feature) + 2 * contextFrames(feature);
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
