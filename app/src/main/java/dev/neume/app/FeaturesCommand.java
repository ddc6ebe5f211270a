package dev.neume.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.ingest.decode.DecodedRecording;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.Feature;
import dev.neume.signal.FeatureRequest;
import dev.neume.signal.RecordingTraits;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes features as NumPy arrays, so that training reads exactly what inference will. */
@Command(name = "features", description = "Writes the features that models read, as .npy files.")
public final class FeaturesCommand implements Callable<Integer> {
  private static final int SPAN_SAMPLES = 64 * SampleClock.RATE_HZ;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description = "Audio files, or folders of them.")
  private List<Path> inputs;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where to write <name>.<feature>.npy. Sub-folders are mirrored.")
  private Path out;

  @Option(
      names = "--features",
      split = ",",
      defaultValue = "pitch-spectra,onset-spectra",
      paramLabel = "NAME",
      description = "Which features (default: ${DEFAULT-VALUE}).")
  private List<String> names;

  @Option(
      names = "--tuning",
      paramLabel = "CENTS",
      description = "The known distance from A = 440 Hz, in place of each file's estimate.")
  private @Nullable Float tuningCents;

  @Override
  public Integer call() throws IOException {
    List<Feature> features = features();
    FeatureExtractor extractor = new FeatureExtractor();
    Set<Path> taken = new HashSet<>();
    int status = 0;
    for (Path input : inputs) {
      for (Path file : AudioFiles.under(input)) {
        Path named = out.resolve(file.equals(input) ? file.getFileName() : input.relativize(file));
        Path stem = named.resolveSibling(Options.stem(named.getFileName().toString()));
        try (DecodedRecording recording = AudioFiles.decode(file)) {
          if (!taken.add(stem)) {
            throw new BadInputException("another input already wrote " + stem + ".*.npy");
          }
          Files.createDirectories(stem.toAbsolutePath().getParent());
          for (Feature feature : features) {
            write(recording, feature, extractor, Path.of(stem + "." + feature.label() + ".npy"));
          }
          RecordingTraits traits = recording.traits();
          spec.commandLine()
              .getOut()
              .printf(
                  Locale.ROOT,
                  "%s\t%d\t%.6f\t%.0f%n",
                  file,
                  traits.sampleCount(),
                  traits.level(),
                  traits.tuningCents());
        } catch (BadInputException e) {
          spec.commandLine().getErr().println(file + ": " + e.getMessage());
          status = 1;
        }
      }
    }
    return status;
  }

  private List<Feature> features() {
    if (tuningCents != null && !(Math.abs(tuningCents) <= 50)) {
      throw new ParameterException(spec.commandLine(), "--tuning must be from -50 to 50 cents");
    }
    try {
      return names.stream().map(Feature::named).distinct().toList();
    } catch (BadInputException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  private void write(
      DecodedRecording recording, Feature feature, FeatureExtractor extractor, Path file)
      throws IOException {
    RecordingTraits found = recording.traits();
    RecordingTraits traits =
        tuningCents == null
            ? found
            : new RecordingTraits(found.sampleCount(), found.level(), tuningCents);
    List<FeatureRequest> request = List.of(new FeatureRequest(feature.label(), 0));
    Path partial = Path.of(file + ".partial");
    try (OutputStream stream = Files.newOutputStream(partial)) {
      stream.write(npyHeader(feature.frameAtOrAfter(traits.sampleCount()), feature.width()));
      for (Span span : Span.cover(traits.sampleCount(), SPAN_SAMPLES)) {
        AudioChunk read = recording.chunk(span, FeatureRequest.MARGIN_SAMPLES);
        AudioChunk chunk = new AudioChunk(span, read.firstSample(), read.samples(), traits);
        stream.write(extractor.extract(chunk, request).features().get(0).values());
      }
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Version 1.0 of the format: a magic string, then a padded dictionary and its length. */
  private static byte[] npyHeader(long rows, int columns) {
    String shape = "'shape': (" + rows + ", " + columns + ")";
    String text = "{'descr': '|u1', 'fortran_order': False, " + shape + "}";
    byte[] padded = String.format(Locale.ROOT, "%-117s\n", text).getBytes(UTF_8);
    return ByteBuffer.allocate(128)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0})
        .putShort((short) padded.length)
        .put(padded)
        .array();
  }
}
