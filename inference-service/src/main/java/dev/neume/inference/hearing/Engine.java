package dev.neume.inference.hearing;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import dev.neume.music.BadInputException;
import java.util.Optional;

/** ONNX Runtime on one device. On the CPU it is loaded only when a network is. */
final class Engine {
  private final boolean cuda;
  private final String description;

  Engine(Device device) {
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

  OrtSession open(byte[] graph) throws OrtException {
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
      if (cuda) {
        addCuda(options);
      }
      return environment.createSession(graph, options);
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
