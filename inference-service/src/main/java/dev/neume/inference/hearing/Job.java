package dev.neume.inference.hearing;

import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.music.signal.FeatureChunk;
import java.util.List;

/** One chunk to be heard, by the models that its run was planned with. */
public record Job(FeatureChunk chunk, Options options, List<ModelId> models) {
  public Job {
    models = List.copyOf(models);
  }
}
