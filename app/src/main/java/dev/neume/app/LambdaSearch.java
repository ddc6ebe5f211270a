package dev.neume.app;

import dev.neume.evaluation.measures.OnsetMeasure;
import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.decoding.OnsetPeaks;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.models.Model;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelManifest;
import dev.neume.models.ModelPlan;
import dev.neume.models.ModelSetting;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.signal.AudioChunk;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Scores one onset detector on labelled clips, at every lambda of a grid. */
final class LambdaSearch {
  /** Steps of 0.05 up to 5, where F changes quickly, and then of 0.25 up to 20. */
  private static final double[] GRID =
      IntStream.rangeClosed(0, 400)
          .filter(step -> step <= 100 || step % 5 == 0)
          .mapToDouble(step -> step / 20.0)
          .toArray();

  private static final int SPAN_SAMPLES = 16 * SampleClock.RATE_HZ;

  /**
   * @param bySet the mean F of each set's clips
   */
  record Trial(double lambda, List<Double> bySet) {
    /** Each set counts alike, however many clips it has. */
    double f() {
      return bySet.stream().mapToDouble(f -> f).average().orElse(0);
    }
  }

  private final Model detector;
  private final ModelManifest settings;
  private final double toleranceSeconds;

  /** The detector's own comes first. */
  private final double[] lambdas;

  private final Map<Integer, List<double[]>> scoresBySet = new TreeMap<>();
  private final List<Double> speeds = new ArrayList<>();

  /**
   * @param search whether to try other values than the detector's own
   */
  LambdaSearch(Model detector, boolean search, double toleranceSeconds) {
    this.detector = detector;
    this.toleranceSeconds = toleranceSeconds;
    ModelManifest own = detector.manifest();
    // Only a detector with a lambda is given the context for a mean.
    settings = search ? own.with(ModelSetting.LAMBDA, 1) : own;
    lambdas = new double[search ? GRID.length + 1 : 1];
    Arrays.setAll(lambdas, i -> i == 0 ? own.setting(ModelSetting.LAMBDA) : GRID[i - 1]);
  }

  Model detector() {
    return detector;
  }

  void add(
      int set,
      DecodedRecording recording,
      double[] labels,
      FeatureExtractor extractor,
      ChunkTranscriber transcriber) {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long started = clock.getCurrentThreadCpuTime();
    ModelPlan plan = ModelCatalog.plan(List.of(settings));
    long length = recording.traits().sampleCount();
    List<OnsetPeaks> peaks = new ArrayList<>();
    for (Span span : Span.cover(length, SPAN_SAMPLES)) {
      AudioChunk chunk = recording.chunk(span, plan.audioContextSamples());
      peaks.add(transcriber.peaks(extractor.extract(chunk, plan.features()), detector, settings));
    }
    long nanoseconds = Math.max(1, clock.getCurrentThreadCpuTime() - started);
    speeds.add(SampleClock.seconds(length) * 1e9 / nanoseconds);
    scoresBySet
        .computeIfAbsent(set, key -> new ArrayList<>())
        .add(Arrays.stream(lambdas).map(lambda -> f(peaks, lambda, labels)).toArray());
  }

  Trial own() {
    return trial(0);
  }

  /** Of several that score alike, the middle one, which is furthest from doing worse. */
  Trial best() {
    List<Trial> trials =
        IntStream.range(0, lambdas.length)
            .mapToObj(this::trial)
            .sorted(Comparator.comparingDouble(Trial::lambda))
            .toList();
    double top = trials.stream().mapToDouble(Trial::f).max().orElseThrow();
    List<Trial> tied = trials.stream().filter(trial -> trial.f() == top).toList();
    return tied.get(tied.size() / 2);
  }

  /** Seconds of audio for each second of CPU, in the median clip, for features and detector. */
  double speed() {
    return speeds.stream().sorted().toList().get(speeds.size() / 2);
  }

  private Trial trial(int index) {
    return new Trial(
        lambdas[index],
        scoresBySet.values().stream()
            .map(clips -> clips.stream().mapToDouble(scores -> scores[index]).average().orElse(0))
            .toList());
  }

  private double f(List<OnsetPeaks> peaks, double lambda, double[] labels) {
    double[] found =
        peaks.stream()
            .flatMap(chunk -> chunk.pick(lambda).stream())
            .mapToDouble(onset -> SampleClock.seconds(onset.sample()))
            .toArray();
    return OnsetMeasure.tally(labels, found, toleranceSeconds).f();
  }
}
