package dev.neume.inference.decoding;

import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.music.ChunkTranscript;
import java.util.List;
import java.util.Set;

/** Decodes an onset detector, whether its function comes from a network or from spectral flux. */
record OnsetsModelDecoder(ModelManifest model) implements ModelDecoder {
  /** A notes network's own detection function, with two values for each frame. */
  static final GraphOutput ATTACK = new GraphOutput("attack", 2);

  @Override
  public List<GraphOutput> outputs() {
    return model.kind().isNetwork() ? List.of(new GraphOutput("onset", 1)) : List.of();
  }

  @Override
  public List<GraphOutput> outputsAmong(Set<String> offered) {
    return offered.contains(ATTACK.name()) ? List.of(ATTACK) : outputs();
  }

  @Override
  public ChunkTranscript decode(List<Activations> outputs, ChunkJob job, ChunkTranscript soFar) {
    OnsetPeaks peaks = new OnsetPeaks(outputs.get(0), model, job.chunk());
    return soFar.withOnsets(peaks.pick(model.setting(ModelSetting.LAMBDA)));
  }
}
