package dev.neume.models;

import dev.neume.music.ModelId;
import dev.neume.signal.FeatureRequest;
import java.util.List;
import java.util.stream.Stream;

/** The models of a run, and the features that each of its chunks must carry for them. */
public record ModelPlan(List<ModelId> models, List<FeatureRequest> features) {
  public ModelPlan {
    models = List.copyOf(models);
    features = List.copyOf(features);
  }

  /** The models of notation alone, which are all that MIDI input needs. */
  public List<ModelId> notationModels() {
    return models.stream().filter(ModelId::forNotation).toList();
  }

  /** This plan's models of audio, with the other's of notation: for a new score from old tokens. */
  public ModelPlan withNotationOf(ModelPlan other) {
    Stream<ModelId> hearing = models.stream().filter(model -> !model.forNotation());
    return new ModelPlan(
        Stream.concat(hearing, other.notationModels().stream()).toList(), features);
  }

  public ModelPlan without(ModelKind kind) {
    return new ModelPlan(
        models.stream().filter(model -> !model.role().equals(kind.role())).toList(), features);
  }

  /** The audio that each chunk must hold on each side of its span. */
  public int audioContextSamples() {
    return features.stream().mapToInt(FeatureRequest::contextSamples).max().orElse(0)
        + FeatureRequest.MARGIN_SAMPLES;
  }
}
