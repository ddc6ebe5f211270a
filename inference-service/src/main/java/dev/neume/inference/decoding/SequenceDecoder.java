package dev.neume.inference.decoding;

import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.models.TokenWindow;
import dev.neume.music.Instrument;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.TimeSignature;
import dev.neume.signal.FeatureChunk;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Transcribes a chunk with a model that generates tokens. Its notes model hears the chunk once, the
 * outputs are cut into windows, and those are decoded as one batch.
 */
final class SequenceDecoder {
  /** In training the notes model heard this far beyond a recording, and gave zeros further out. */
  private static final long OUTSIDE_SAMPLES = 20 * ModelManifest.GRID_SAMPLES;

  private final TokenGenerator generator;
  private final List<Activations> outputs;
  private final ModelManifest model;
  private final ChunkJob job;
  private final long[] edges;

  SequenceDecoder(
      TokenGenerator generator, List<Activations> outputs, ModelManifest model, ChunkJob job) {
    this.generator = generator;
    this.outputs = outputs;
    this.model = model;
    this.job = job;
    edges = edges(job.chunk(), model);
  }

  /** The one pass of the notes model that a chunk's windows read. */
  static FrameExcerpt excerpt(FeatureChunk chunk, ModelManifest model) {
    TokenWindow window = model.kind().window().orElseThrow();
    long[] edges = edges(chunk, model);
    long start = (edges[0] - window.lead()) * TokenWindow.HOP;
    long end = (edges[edges.length - 1] + window.owned() + window.tail()) * TokenWindow.HOP;
    long grid = ModelManifest.GRID_SAMPLES;
    long last = chunk.traits().sampleCount() / grid * grid + OUTSIDE_SAMPLES;
    Span wanted = new Span(Math.max(start, -OUTSIDE_SAMPLES), Math.min(end, last));
    return new FrameExcerpt(chunk, wanted, model.contextSamples());
  }

  /** The first frame that each window owns, as far as the chunk's events depend on windows. */
  private static long[] edges(FeatureChunk chunk, ModelManifest model) {
    long owned = model.kind().window().orElseThrow().owned();
    Span near = chunk.span().widened(model.reachSamples(), chunk.traits().sampleCount());
    long step = owned * TokenWindow.HOP;
    return LongStream.rangeClosed(near.start() / step, (near.end() - 1) / step)
        .map(index -> index * owned)
        .toArray();
  }

  WindowJoiner transcript() {
    WindowJoiner transcript = new WindowJoiner(outputs, job.chunk().traits(), job.chunk().span());
    if (model.kind() == ModelKind.LILYPOND) {
      List<BassGrammar> windows = generate(BassGrammar::new, PitchRange.of(Instrument.ANY));
      for (int i = 0; i < edges.length; i++) {
        transcript.add(edges[i], windows.get(i), windows.get(i + 1));
      }
    } else {
      PitchRange pitchRange = PitchRange.of(job.options().instrument());
      List<PianoGrammar> windows = generate(() -> new PianoGrammar(pitchRange), pitchRange);
      double threshold = model.setting(ModelSetting.ONSET_THRESHOLD);
      for (int i = 0; i < edges.length; i++) {
        transcript.add(edges[i], windows.get(i), windows.get(i + 1), threshold);
      }
    }
    return transcript;
  }

  /** An empty window to stand before the first, then the decoded ones. */
  private <G extends TokenGrammar> List<G> generate(Supplier<G> empty, PitchRange pitchRange) {
    List<G> grammars = Stream.generate(empty).limit(edges.length + 1L).toList();
    TokenWindow window = grammars.get(0).window;
    FloatBuffer rolls = FloatBuffer.allocate(edges.length * window.frames() * 2 * PitchRange.KEYS);
    for (long edge : edges) {
      for (int frame = 0; frame < window.frames(); frame++) {
        for (Activations output : outputs.subList(0, 2)) {
          for (int key = 0; key < PitchRange.KEYS; key++) {
            boolean playable = key >= pitchRange.firstKey() && key <= pitchRange.lastKey();
            rolls.put(playable ? output.at(edge - window.lead() + frame, key) : 0);
          }
        }
      }
    }
    float quarter = model.kind() == ModelKind.LILYPOND ? quarterFrames(job.options()) : 0;
    generator.generate(rolls.flip(), grammars.subList(1, grammars.size()), quarter);
    return grammars;
  }

  /** 0 if no tempo was given. */
  private static float quarterFrames(Options options) {
    double quarters = options.timeSignature().map(SequenceDecoder::quartersABeat).orElse(1.0);
    return options
        .tempo()
        .map(beats -> (float) SampleClock.samples(60 / (beats * quarters)) / TokenWindow.HOP)
        .orElse(0f);
  }

  /** A tempo counts dotted beats in a compound metre. */
  private static double quartersABeat(TimeSignature metre) {
    return (metre.beats() > 3 && metre.beats() % 3 == 0 ? 12.0 : 4.0) / metre.unit();
  }
}
