package dev.neume.inference.decoding;

import static java.util.Objects.requireNonNull;

import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelManifest;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.ModelId;
import dev.neume.music.NoteEvent;
import dev.neume.signal.FeatureChunk;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Hears chunks: runs their models and decodes the outputs. A result depends only on the recording,
 * the models and the options, never on the cuts, the batch or the threads. Thread-safe; close it
 * once no call is under way.
 */
public final class ChunkTranscriber implements AutoCloseable {
  /** On a CPU a batch only pushes activations out of the cache. */
  private static final int CPU_BATCH = 1;

  private static final int GPU_BATCH = 32;

  private final ModelCatalog catalog;
  private final OnnxRuntimeDevice engine;
  private final int batch;
  private final int threads;
  private final ExecutorService pool;
  private final Map<String, LoadedModel> loaded = new ConcurrentHashMap<>();

  /**
   * @param threads how many cores one call of {@link #hear} may use
   * @throws BadInputException if CUDA is demanded and cannot be had
   */
  public ChunkTranscriber(ModelCatalog catalog, Device device, int threads) {
    this(catalog, new OnnxRuntimeDevice(device), threads);
  }

  private ChunkTranscriber(ModelCatalog catalog, OnnxRuntimeDevice engine, int threads) {
    this(catalog, engine, threads, engine.isCuda() ? GPU_BATCH : CPU_BATCH);
  }

  ChunkTranscriber(ModelCatalog catalog, OnnxRuntimeDevice engine, int threads, int batch) {
    this.catalog = catalog;
    this.engine = engine;
    this.batch = batch;
    this.threads = threads;
    pool =
        Executors.newFixedThreadPool(
            threads,
            work -> {
              Thread thread = new Thread(work, "neume-inference");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** {@code cuda} or {@code cpu}, and in brackets why, if {@link Device#AUTO} found no GPU. */
  public String device() {
    return engine.description();
  }

  /**
   * One hearing for each job, in the same order.
   *
   * @throws BadInputException if a job names a model that is missing here or that cannot be run
   */
  public List<ChunkTranscript> hear(List<ChunkJob> jobs) {
    List<CompletableFuture<ChunkTranscript>> parts =
        batch > 1 || threads == 1 || jobs.size() <= 1
            ? start(jobs, batch > 1 ? pool : Runnable::run)
            : jobs.stream()
                .map(
                    job ->
                        CompletableFuture.supplyAsync(
                            () -> start(List.of(job), Runnable::run).get(0).join(), pool))
                .toList();
    // Even after a failure every part is awaited, so that none outlives the call and its networks.
    List<ChunkTranscript> hearings = new ArrayList<>();
    Throwable failure = null;
    for (Future<ChunkTranscript> part : parts) {
      try {
        hearings.add(part.get());
      } catch (ExecutionException e) {
        failure = failure == null ? e.getCause() : failure;
      } catch (InterruptedException e) {
        parts.forEach(waiting -> waiting.cancel(false));
        Thread.currentThread().interrupt();
        throw new IllegalStateException("interrupted while models ran", e);
      }
    }
    if (failure != null) {
      throw failure instanceof RuntimeException known ? known : new IllegalStateException(failure);
    }
    return hearings;
  }

  /**
   * The peaks of a detector's function, for trying out values of lambda.
   *
   * @param settings the detector's manifest, or one with its weights and other settings
   */
  public OnsetPeaks peaks(FeatureChunk chunk, Model detector, ModelManifest settings) {
    return isSilent(chunk)
        ? new OnsetPeaks()
        : new OnsetPeaks(
            load(detector).outputs(settings, List.of(chunk), batch).get(0).get(0), settings, chunk);
  }

  /**
   * Runs each network on the caller's thread, and decodes on {@code decoders}. No network over
   * frames waits for a decoder, so a GPU starts its next batch while the last is decoded.
   */
  private List<CompletableFuture<ChunkTranscript>> start(List<ChunkJob> jobs, Executor decoders) {
    Map<Model, List<Integer>> jobsByModel = new LinkedHashMap<>();
    List<CompletableFuture<ChunkTranscript>> heard = new ArrayList<>();
    for (ChunkJob job : jobs) {
      for (ModelId id : job.models()) {
        Model model = catalog.get(id);
        if (!isSilent(job.chunk())) {
          jobsByModel.computeIfAbsent(model, key -> new ArrayList<>()).add(heard.size());
        }
      }
      ChunkTranscript nothing =
          new ChunkTranscript(job.chunk().span(), List.of(), List.of(), List.of());
      heard.add(CompletableFuture.completedFuture(nothing));
    }
    List<Model> inTurn = new ArrayList<>(jobsByModel.keySet());
    inTurn.sort(Comparator.comparing(model -> model.manifest().kind()));
    for (Model model : inTurn) {
      List<Integer> indices = new ArrayList<>(jobsByModel.getOrDefault(model, List.of()));
      // Chunks of like length share a batch, so that little of it is padding.
      indices.sort(Comparator.comparingLong(i -> jobs.get(i).chunk().span().length()));
      // A batch at a time, since a chunk's outputs take megabytes.
      for (int from = 0; from < indices.size(); from += batch) {
        LoadedModel ready = load(model);
        List<Integer> together = indices.subList(from, Math.min(indices.size(), from + batch));
        List<FeatureChunk> chunks = together.stream().map(i -> jobs.get(i).chunk()).toList();
        Iterator<List<Activations>> found =
            ready.outputs(model.manifest(), chunks, batch).iterator();
        for (Integer at : together) {
          ChunkJob job = jobs.get(at);
          List<Activations> outputs = found.next();
          heard.set(
              at,
              heard
                  .get(at)
                  .thenApplyAsync(soFar -> ready.decoder().decode(outputs, job, soFar), decoders));
          for (Model detector : inTurn.subList(inTurn.indexOf(model) + 1, inTurn.size())) {
            int shared = ready.outputFor(detector.manifest());
            if (shared >= 0 && requireNonNull(jobsByModel.get(detector)).remove(at)) {
              ModelDecoder decoder = new OnsetsModelDecoder(detector.manifest());
              heard.set(
                  at,
                  heard
                      .get(at)
                      .thenApply(
                          soFar -> decoder.decode(List.of(outputs.get(shared)), job, soFar)));
            }
          }
        }
      }
    }
    return heard.stream().map(each -> each.thenApply(ChunkTranscriber::withinSpan)).toList();
  }

  private static ChunkTranscript withinSpan(ChunkTranscript heard) {
    List<NoteEvent> own =
        heard.events().stream().filter(event -> heard.span().contains(event.sample())).toList();
    return heard.withEvents(own, heard.words());
  }

  private LoadedModel load(Model model) {
    return loaded.computeIfAbsent(
        model.id().checksum(), checksum -> new LoadedModel(engine, catalog, model));
  }

  private static boolean isSilent(FeatureChunk chunk) {
    return chunk.traits().level() == 0 || chunk.span().length() == 0;
  }

  @Override
  public void close() {
    pool.shutdown();
    try {
      // Releasing a network under a running pass would crash the process.
      if (pool.awaitTermination(1, TimeUnit.MINUTES)) {
        loaded.values().forEach(LoadedModel::close);
        loaded.clear();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
