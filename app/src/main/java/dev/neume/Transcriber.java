package dev.neume;

import dev.neume.app.direct.DirectPipeline;
import dev.neume.app.direct.PdfMaker;
import dev.neume.app.embedded.StageDependencies;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.decoding.Device;
import dev.neume.ingest.intake.InputOpener;
import dev.neume.models.ModelCatalog;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.music.PublicApi;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Transcribes files in this process, with the same results as the services give. It holds the
 * models, so make one and share it: it is thread-safe.
 */
@PublicApi
public final class Transcriber implements AutoCloseable {
  private final ChunkTranscriber transcriber;
  private final DirectPipeline pipeline;

  private Transcriber(int threads, List<Path> modelFolders) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be 1 or more, not " + threads);
    }
    ModelCatalog catalog = new ModelCatalog(modelFolders);
    transcriber = new ChunkTranscriber(catalog, Device.AUTO, 1);
    pipeline =
        new DirectPipeline(
            new StageDependencies(catalog, InputOpener.DEFAULTS, transcriber, 1, threads));
  }

  /** With the bundled models, on all cores. */
  public static Transcriber create() {
    return create(Runtime.getRuntime().availableProcessors(), List.of());
  }

  /**
   * @param modelFolders folders of models to offer beside the bundled ones
   */
  public static Transcriber create(int threads, List<Path> modelFolders) {
    return new Transcriber(threads, modelFolders);
  }

  /**
   * Returns the content of each result file.
   *
   * @param file audio or MIDI
   * @param options under their command-line names, such as {@code instrument} or {@code tempo}
   * @param formats {@link Format#PDF} needs the {@code lilypond} program on the path
   * @throws BadInputException if the file or an option cannot be used
   */
  public Map<Format, byte[]> transcribe(
      Path file, Map<String, String> options, Set<Format> formats) {
    Map<Format, byte[]> results = new EnumMap<>(Format.class);
    results.putAll(
        pipeline.transcribe(file, Options.parse(options), PdfMaker.sources(formats), share -> {}));
    PdfMaker.DEFAULTS.addPdf(results, formats);
    results.keySet().retainAll(formats);
    return results;
  }

  @Override
  public void close() {
    pipeline.close();
    transcriber.close();
  }
}
