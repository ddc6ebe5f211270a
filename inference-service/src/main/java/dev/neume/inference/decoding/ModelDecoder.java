package dev.neume.inference.decoding;

import dev.neume.music.ChunkTranscript;
import java.util.List;
import java.util.Set;

/**
 * Turns what one loaded model gives for a chunk into events. Each kind of model has its own, which
 * {@link LoadedModel} chooses by the manifest. Thread-safe.
 */
interface ModelDecoder extends AutoCloseable {
  /** What to fetch from the model's network for each frame. Empty if it has no such network. */
  List<GraphOutput> outputs();

  /** The same, for a network that has these outputs, some of which may be optional. */
  default List<GraphOutput> outputsAmong(Set<String> offered) {
    return outputs();
  }

  /**
   * Adds what this model hears to what those before it did. Note events reach beyond the span.
   *
   * @param outputs in the order of {@link #outputsAmong}
   */
  ChunkTranscript decode(List<Activations> outputs, ChunkJob job, ChunkTranscript soFar);

  @Override
  default void close() {}
}
