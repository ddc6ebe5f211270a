package dev.neume.app.direct;

import dev.neume.app.embedded.StageDependencies;
import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.inference.decoding.ChunkJob;
import dev.neume.ingest.intake.OpenedInput;
import dev.neume.models.ModelKind;
import dev.neume.models.ModelPlan;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.music.Performance;
import dev.neume.music.Span;
import dev.neume.music.Warning;
import dev.neume.platform.worker.CorePermits;
import dev.neume.score.network.NotationModels;
import dev.neume.score.results.ResultFiles;
import dev.neume.signal.FeatureChunk;
import dev.neume.topics.Stage;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs the stages' cores back to back, and gives the same bytes as the services. Files and chunks
 * share one allowance of cores, so many short files and one long file both use all of it.
 * Thread-safe.
 */
public final class DirectPipeline implements AutoCloseable {
  /** The formats that accents have no say in. */
  private static final Set<Format> WITHOUT_ACCENTS =
      Set.of(Format.NOTES, Format.ONSETS, Format.DRUMS);

  private final StageDependencies stages;
  private final CorePermits cores;
  private final ExecutorService chunkWorkers;
  private final ThreadLocal<FeatureExtractor> extractors;
  private final StageTimes times = new StageTimes();
  private volatile boolean closed;

  @SuppressWarnings("ThreadLocalUsage") // The threads belong to this object, and end with it.
  public DirectPipeline(StageDependencies stages) {
    this.stages = stages;
    this.cores = new CorePermits(stages.threads());
    this.chunkWorkers = Executors.newFixedThreadPool(stages.threads(), DirectPipeline::daemon);
    this.extractors = ThreadLocal.withInitial(FeatureExtractor::new);
  }

  /**
   * Throws {@link BadInputException} for a file that cannot be transcribed.
   *
   * @param progress told the share of chunks heard, from any thread
   */
  public Map<Format, byte[]> transcribe(
      Path file, Options given, Set<Format> formats, DoubleConsumer progress) {
    return transcribe(file, given, formats, progress, warnings -> {});
  }

  /** As {@link #transcribe(Path, Options, Set, DoubleConsumer)}, and tells of any warnings. */
  public Map<Format, byte[]> transcribe(
      Path file,
      Options given,
      Set<Format> formats,
      DoubleConsumer progress,
      Consumer<List<Warning>> warnings) {
    ResultFiles results = results(file, given, plan(given, formats), progress);
    Map<Format, byte[]> files = write(() -> results.files(formats));
    warnings.accept(results.warnings());
    return files;
  }

  private ModelPlan plan(Options options, Set<Format> formats) {
    ModelPlan plan = stages.catalog().plan(options);
    return WITHOUT_ACCENTS.containsAll(formats) ? plan.without(ModelKind.ACCENTS) : plan;
  }

  private ResultFiles results(Path file, Options given, ModelPlan plan, DoubleConsumer progress) {
    try (OpenedInput take =
        cores.use(() -> times.of(Stage.INGEST, () -> stages.intake().open(file, plan)))) {
      Options options = take.tags().fill(given).titledAfter(String.valueOf(file.getFileName()));
      Performance performance =
          take instanceof OpenedInput.Midi midi
              ? Performance.join(midi.hearings(), 0, plan.notationModels())
              : Performance.join(
                  hear((OpenedInput.Audio) take, options, plan, progress),
                  take.traits().tuningCents(),
                  plan.models());
      return ResultFiles.of(
          performance.withWarnings(take.warnings()),
          options,
          NotationModels.of(stages.catalog(), plan.models()));
    }
  }

  private <T> T write(Supplier<T> writing) {
    return cores.use(() -> times.of(Stage.SCORE, writing));
  }

  public StageTimes times() {
    return times;
  }

  /** Runs {@code action} for each item, several at a time, and returns when all have ended. */
  public <T> void forEach(List<T> items, Consumer<T> action) {
    ExecutorService drivers =
        Executors.newFixedThreadPool(stages.threads(), DirectPipeline::daemon);
    try {
      joinAll(
          items.stream()
              .map(item -> CompletableFuture.runAsync(() -> action.accept(item), drivers))
              .toList());
    } finally {
      drivers.shutdown();
    }
  }

  private List<ChunkTranscript> hear(
      OpenedInput.Audio audio, Options options, ModelPlan plan, DoubleConsumer progress) {
    AtomicInteger heard = new AtomicInteger();
    Function<Span, ChunkTranscript> hearChunk =
        span -> {
          if (closed) {
            throw new IllegalStateException("the pipeline has been closed");
          }
          FeatureChunk features =
              times.of(
                  Stage.FEATURE,
                  () -> extractors.get().extract(audio.chunk(span), plan.features()));
          List<ChunkJob> job = List.of(new ChunkJob(features, options, plan.models()));
          ChunkTranscript hearing =
              times.of(Stage.INFERENCE, () -> stages.transcriber().hear(job)).get(0);
          // The last share is for the score.
          progress.accept(heard.incrementAndGet() / (audio.spans().size() + 1.0));
          return hearing;
        };
    return joinAll(
        audio.spans().stream()
            .map(
                span ->
                    CompletableFuture.supplyAsync(
                        () -> cores.use(() -> hearChunk.apply(span)), chunkWorkers))
            .toList());
  }

  /** Waits for every task even if one fails, since they read from what the caller will close. */
  private static <T> List<T> joinAll(List<CompletableFuture<T>> tasks) {
    try {
      CompletableFuture.allOf(tasks.toArray(CompletableFuture<?>[]::new)).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    return tasks.stream().map(CompletableFuture::join).toList();
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "neume-direct");
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for chunks in hand, so that the transcriber can be closed safely afterwards. */
  @Override
  public void close() {
    closed = true;
    chunkWorkers.shutdown();
    try {
      chunkWorkers.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
