package dev.neume.benchmarks;

import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.inference.decoding.ChunkJob;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.inference.decoding.Device;
import dev.neume.ingest.decode.AudioDecoder;
import dev.neume.ingest.decode.SizeLimits;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelPlan;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.BatchFft;
import dev.neume.signal.Feature;
import dev.neume.signal.FeatureChunk;
import dev.neume.signal.FeatureRequest;
import dev.neume.signal.HalfFloats;
import dev.neume.signal.RecordingTraits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Each stage's work on one chunk from the middle of a recording, with the context that it needs.
 */
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@OperationsPerInvocation(StageBenchmarks.SECONDS)
public class StageBenchmarks {
  static final int SECONDS = 16;

  private static final int SAMPLES = SECONDS * SampleClock.RATE_HZ;

  /** Three spans of audio, of which the middle one is owned. */
  private static final AudioChunk CHUNK =
      new AudioChunk(
          new Span(SAMPLES, 2L * SAMPLES),
          0,
          plucks(3 * SECONDS, SampleClock.RATE_HZ),
          new RecordingTraits(3L * SAMPLES, 0.5f, 0));

  /** A CD-quality WAV file. */
  @State(Scope.Thread)
  public static class Disc {
    private static final int RATE_HZ = 44_100;

    private final Path folder = Path.of(System.getProperty("java.io.tmpdir"));
    private final Path file = folder.resolve("neume-" + UUID.randomUUID() + ".wav");

    @Setup
    public void write() throws IOException {
      float[] samples = plucks(SECONDS, RATE_HZ);
      ByteBuffer pcm = ByteBuffer.allocate(4 * samples.length);
      for (float sample : samples) {
        pcm.putShort((short) (sample * 30_000)).putShort((short) (sample * 20_000));
      }
      AudioFormat format = new AudioFormat(RATE_HZ, 16, 2, true, true);
      AudioSystem.write(
          new AudioInputStream(new ByteArrayInputStream(pcm.array()), format, samples.length),
          AudioFileFormat.Type.WAVE,
          file.toFile());
    }

    @TearDown
    public void delete() throws IOException {
      Files.delete(file);
    }
  }

  /** The longest transform of the default features, for two seconds: 100 frames. */
  @State(Scope.Thread)
  public static class Transform {
    private final BatchFft fft = new BatchFft(4096, 100);
  }

  @State(Scope.Thread)
  public static class Spectra {
    @Param public Feature feature = Feature.PITCH_SPECTRA;

    private final FeatureExtractor extractor = new FeatureExtractor();
  }

  @State(Scope.Thread)
  public static class Ear {
    @Param({"notes", "neural", "superflux"})
    public String model = "notes";

    private final ModelCatalog catalog = new ModelCatalog(List.of());
    private final ChunkTranscriber transcriber = new ChunkTranscriber(catalog, Device.CPU, 1);
    private List<ChunkJob> jobs = List.of();

    @Setup
    public void extract() {
      ModelPlan plan =
          ModelCatalog.plan(catalog.list().stream().filter(m -> m.name().equals(model)).toList());
      if (plan.models().isEmpty()) {
        throw new IllegalArgumentException("no model named " + model + " is bundled");
      }
      FeatureChunk chunk = new FeatureExtractor().extract(CHUNK, plan.features());
      jobs = List.of(new ChunkJob(chunk, Options.DEFAULTS, plan.models()));
    }

    @TearDown
    public void close() {
      transcriber.close();
    }
  }

  @Benchmark
  public RecordingTraits decode(Disc disc) {
    try (DecodedRecording recording = new AudioDecoder(SizeLimits.DEFAULTS, disc.folder).decode(disc.file)) {
      return recording.traits();
    }
  }

  @Benchmark
  @OperationsPerInvocation(3 * SECONDS)
  public float[] halfFloats() {
    return HalfFloats.decode(HalfFloats.encode(CHUNK.samples()));
  }

  @Benchmark
  @OperationsPerInvocation(2)
  public float[] fft(Transform state) {
    for (int n = 0; n < state.fft.size(); n++) {
      System.arraycopy(CHUNK.samples(), 100 * n, state.fft.input(n), 0, 100);
    }
    state.fft.transform(100);
    return state.fft.real(1);
  }

  @Benchmark
  public FeatureChunk features(Spectra state) {
    return state.extractor.extract(CHUNK, List.of(new FeatureRequest(state.feature.label(), 0)));
  }

  @Benchmark
  public List<ChunkTranscript> hear(Ear ear) {
    return ear.transcriber.hear(ear.jobs);
  }

  /** Four decaying notes a second, in faint noise. */
  private static float[] plucks(int seconds, int rateHz) {
    Random random = new Random(1);
    float[] samples = new float[seconds * rateHz];
    for (int i = 0; i < samples.length; i++) {
      int note = (int) (4L * i / rateHz);
      double time = (double) i / rateHz - note / 4.0;
      double phase = 2 * Math.PI * 110 * Math.pow(2, (note * 7 % 36) / 12.0) * time;
      double tone = Math.sin(phase + Math.sin(phase)) * Math.exp(-10 * time);
      samples[i] = (float) (0.5 * tone + 0.001 * random.nextGaussian());
    }
    return samples;
  }
}
