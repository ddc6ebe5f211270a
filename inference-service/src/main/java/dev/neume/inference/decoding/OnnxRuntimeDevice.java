package dev.neume.inference.decoding;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import dev.neume.models.Model;
import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.music.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** ONNX Runtime on one device. On the CPU it is loaded only when a network is. */
final class OnnxRuntimeDevice {
  private final boolean cuda;
  private final String description;

  OnnxRuntimeDevice(Device device) {
    Optional<String> obstacle = device == Device.CPU ? Optional.empty() : obstacleToCuda();
    if (device == Device.CUDA && obstacle.isPresent()) {
      throw new BadInputException(
          "device cannot be cuda: " + obstacle.get() + "; use --device cpu or auto");
    }
    cuda = device != Device.CPU && obstacle.isEmpty();
    description = cuda ? "cuda" : "cpu" + obstacle.map(why -> " (" + why + ")").orElse("");
  }

  boolean isCuda() {
    return cuda;
  }

  String description() {
    return description;
  }

  static OrtEnvironment environment() {
    // Errors arrive as exceptions; the library would also print them, in colour.
    return OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "neume");
  }

  /** A CPU runs the model's 8-bit graph, if it has one. */
  OrtSession open(Model model) throws OrtException {
    boolean small = !cuda && model.manifest().files().containsKey(ModelManifest.INT8_FILE);
    return open(
        model.read(small ? ModelManifest.INT8_FILE : ModelManifest.NETWORK_FILE),
        model.manifest().setting(ModelSetting.WEIGHT_BITS) > 7);
  }

  OrtSession open(byte[] graph) throws OrtException {
    return open(graph, true);
  }

  private OrtSession open(byte[] graph, boolean maySaturate) throws OrtException {
    OrtEnvironment environment = environment();
    environment.setTelemetry(false);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      // Cores work on different chunks. That scales better than splitting one, and no sum's order
      // can depend on how many there are.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      // A pattern is planned, and kept, for every new length of input.
      options.setMemoryPatternOptimization(false);
      // The library's own pool never shrinks, so an idle worker would keep its largest pass's
      // memory.
      options.setCPUArenaAllocator(false);
      if (cuda) {
        addCuda(options);
      } else if (maySaturate && !hasExactByteProducts()) {
        options.addConfigEntry("session.x64quantprecision", "1");
      }
      return environment.createSession(graph, options);
    }
  }

  /**
   * Without VNNI, the quick x86 kernels saturate on weights of 8 bits. The exact ones take twice as
   * long, so they are asked for only where VNNI is not known to be present.
   */
  private static boolean hasExactByteProducts() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("flags"))
          .limit(1)
          .anyMatch(line -> line.contains("_vnni"));
    } catch (IOException | UncheckedIOException e) {
      return false;
    }
  }

  private static void addCuda(OrtSession.SessionOptions options) throws OrtException {
    try (OrtCUDAProviderOptions provider = new OrtCUDAProviderOptions(0)) {
      // Full precision, and algorithms that are not chosen by a race, keep results repeatable.
      provider.add("use_tf32", "0");
      provider.add("cudnn_conv_algo_search", "HEURISTIC");
      options.setDeterministicCompute(true);
      options.addCUDA(provider);
    }
  }

  private static Optional<String> obstacleToCuda() {
    environment();
    if (!OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA)) {
      return Optional.of("this build has no GPU support, which the Maven profile gpu adds");
    }
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      addCuda(options);
      return Optional.empty();
    } catch (OrtException e) {
      return Optional.of("no usable NVIDIA GPU was found: " + cause(e));
    }
  }

  /** One line, without the library's error codes. */
  static String cause(OrtException e) {
    return String.valueOf(e.getMessage())
        .replaceFirst("^Error code - \\w+ - message: ", "")
        .replaceAll("\\s+", " ")
        .strip();
  }
}
