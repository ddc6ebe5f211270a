package dev.neume.inference.decoding;

import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelKind;
import dev.neume.models.ModelManifest;
import dev.neume.signal.FeatureChunk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A model that is ready to run: its network over frames, if it has one, and its decoder. */
final class LoadedModel implements AutoCloseable {
  private static final Set<ModelKind> TRIMMED =
      Set.of(ModelKind.NOTES, ModelKind.ONSETS, ModelKind.SONG);

  private final ModelManifest manifest;
  private final ModelDecoder decoder;
  private final @Nullable OnnxGraph graph;

  LoadedModel(OnnxRuntimeDevice device, ModelCatalog catalog, Model model) {
    manifest = model.manifest();
    decoder =
        switch (manifest.kind()) {
          case NOTES -> new NotesModelDecoder(manifest);
          case TIMESHIFT, LILYPOND -> new TokensModelDecoder(device, model);
          case ONSETS, FLUX -> new OnsetsModelDecoder(manifest);
          case ACCENTS -> new AccentsModelDecoder(device, catalog, model);
          case ORNAMENTS -> new OrnamentDecoder(manifest);
          case STYLES -> new StylesModelDecoder(device, model);
          case SONG -> new SongModelDecoder(manifest);
          case RHYTHM, HANDS ->
              throw new IllegalArgumentException(manifest.name() + " reads notes");
        };
    try {
      graph = decoder.outputs().isEmpty() ? null : new OnnxGraph(device, model, decoder);
    } catch (RuntimeException e) {
      decoder.close();
      throw e;
    }
  }

  ModelDecoder decoder() {
    return decoder;
  }

  /**
   * Where this model's outputs have that of an onset detector with the same network, or -1. The
   * detector then needs no pass of its own.
   */
  int outputFor(ModelManifest detector) {
    boolean same =
        detector.kind() == ModelKind.ONSETS
            && detector.files().equals(manifest.files())
            && detector.features().equals(manifest.features())
            && detector.windowSamples() == 0
            && detector.reachSamples() <= manifest.reachSamples();
    return same && graph != null ? graph.outputs().indexOf(OnsetsModelDecoder.ATTACK) : -1;
  }

  /** For each chunk, each of the model's outputs. Up to {@code batch} passes run together. */
  List<List<Activations>> outputs(ModelManifest settings, List<FeatureChunk> chunks, int batch) {
    if (graph == null && settings.kind() != ModelKind.FLUX) {
      return Collections.nCopies(chunks.size(), List.of());
    }
    // A batch is padded to its longest excerpt, which would put trimmed silence back for some.
    boolean trim = batch == 1 && TRIMMED.contains(settings.kind()) && settings.windowSamples() == 0;
    List<List<FrameExcerpt>> excerpts =
        chunks.stream()
            .map(chunk -> FrameExcerpt.covering(chunk, settings))
            .map(passes -> trim ? List.of(passes.get(0).trimmed()) : passes)
            .toList();
    List<FrameExcerpt> all = excerpts.stream().flatMap(List::stream).toList();
    Iterator<List<Activations>> results =
        (graph == null
                ? all.stream().map(excerpt -> List.of(SpectralFlux.of(excerpt, settings))).toList()
                : graph.run(all, batch))
            .iterator();
    List<List<Activations>> outputs = new ArrayList<>();
    for (List<FrameExcerpt> passes : excerpts) {
      List<Activations> joined = new ArrayList<>(results.next());
      for (int pass = 1; pass < passes.size(); pass++) {
        List<Activations> next = results.next();
        for (int i = 0; i < joined.size(); i++) {
          joined.set(i, joined.get(i).followedBy(next.get(i)));
        }
      }
      outputs.add(joined);
    }
    return outputs;
  }

  @Override
  public void close() {
    if (graph != null) {
      graph.close();
    }
    decoder.close();
  }
}
