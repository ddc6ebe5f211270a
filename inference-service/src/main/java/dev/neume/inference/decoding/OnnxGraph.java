package dev.neume.inference.decoding;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import dev.neume.models.Model;
import dev.neume.music.BadInputException;
import dev.neume.signal.Feature;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A loaded ONNX graph. Any number of threads may run it at once. */
final class OnnxGraph implements AutoCloseable {
  private final String name;
  private final List<Feature> inputs;
  private final List<GraphOutput> outputs;
  private final OrtSession session;

  OnnxGraph(OnnxRuntimeDevice engine, Model model, ModelDecoder decoder) {
    name = model.id().name();
    inputs = model.manifest().features().stream().map(f -> Feature.named(f.name())).toList();
    session =
        open(
            engine,
            model,
            inputs.stream().map(Feature::label).collect(Collectors.toSet()),
            offered -> decoder.outputsAmong(offered).stream().map(GraphOutput::name).toList());
    outputs = decoder.outputsAmong(session.getOutputNames());
  }

  List<GraphOutput> outputs() {
    return outputs;
  }

  /** Throws {@link BadInputException} unless the graph has just these inputs, and these outputs. */
  static OrtSession open(
      OnnxRuntimeDevice engine, Model model, Set<String> given, List<String> outputs) {
    return open(engine, model, given, offered -> outputs);
  }

  private static OrtSession open(
      OnnxRuntimeDevice engine,
      Model model,
      Set<String> given,
      Function<Set<String>, List<String>> wanted) {
    String name = model.id().name();
    OrtSession session;
    try {
      session = engine.open(model);
    } catch (OrtException e) {
      throw unfit(name, "cannot be loaded: " + OnnxRuntimeDevice.cause(e), e);
    }
    List<String> outputs = wanted.apply(session.getOutputNames());
    if (!session.getInputNames().equals(given) || !session.getOutputNames().containsAll(outputs)) {
      String found = session.getInputNames() + " to " + session.getOutputNames();
      release(name, session);
      throw new BadInputException(
          "the model '" + name + "' must map " + given + " to " + outputs + ", not " + found);
    }
    return session;
  }

  /**
   * For each excerpt, each output. Up to {@code batch} excerpts of any tracks run together. Shorter
   * ones are padded, beyond the context that their outputs depend on.
   */
  List<List<Activations>> run(List<FrameExcerpt> excerpts, int batch) {
    List<List<Activations>> results = new ArrayList<>();
    for (int from = 0; from < excerpts.size(); from += batch) {
      results.addAll(runBatch(excerpts.subList(from, Math.min(excerpts.size(), from + batch))));
    }
    return results;
  }

  private List<List<Activations>> runBatch(List<FrameExcerpt> batch) {
    Map<String, OnnxTensor> tensors = new HashMap<>();
    try {
      for (Feature feature : inputs) {
        tensors.put(feature.label(), tensor(feature, batch));
      }
      Set<String> names = outputs.stream().map(GraphOutput::name).collect(Collectors.toSet());
      try (OrtSession.Result result = session.run(tensors, names)) {
        List<List<Activations>> found = new ArrayList<>();
        batch.forEach(excerpt -> found.add(new ArrayList<>()));
        for (GraphOutput output : outputs) {
          int rows = wholeRows(longest(inputs.get(0), batch), output);
          FloatBuffer values = values(result, output, batch.size() * rows);
          for (int i = 0; i < batch.size(); i++) {
            found.get(i).add(crop(values, i * rows, batch.get(i), output));
          }
        }
        return found;
      }
    } catch (OrtException e) {
      throw failure(name, e);
    } finally {
      tensors.values().forEach(OnnxTensor::close);
    }
  }

  static OnnxTensor tensor(Feature feature, List<FrameExcerpt> batch) throws OrtException {
    int frames = longest(feature, batch);
    ByteBuffer bytes = ByteBuffer.allocate(batch.size() * frames * feature.width());
    for (int i = 0; i < batch.size(); i++) {
      bytes.position(i * frames * feature.width()).put(batch.get(i).rows(feature));
    }
    long[] shape = {batch.size(), frames, feature.width()};
    return OnnxTensor.createTensor(
        OnnxRuntimeDevice.environment(), bytes.clear(), shape, OnnxJavaType.UINT8);
  }

  private static int longest(Feature feature, List<FrameExcerpt> batch) {
    return batch.stream().mapToInt(excerpt -> excerpt.frames(feature)).max().orElseThrow();
  }

  private static int wholeRows(int frames, GraphOutput output) {
    return (frames + output.stride() - 1) / output.stride();
  }

  private FloatBuffer values(OrtSession.Result result, GraphOutput output, int rows) {
    if (result.get(output.name()).orElseThrow() instanceof OnnxTensor tensor
        && tensor.getInfo().type == OnnxJavaType.FLOAT
        && tensor.getInfo().getNumElements() == (long) rows * output.width()) {
      return tensor.getFloatBuffer();
    }
    String row = output.stride() == 1 ? "a frame" : "every " + output.stride() + " frames";
    throw new BadInputException(
        "the model '"
            + name
            + "' must give "
            + output.width()
            + " floats "
            + row
            + " as "
            + output.name());
  }

  private Activations crop(
      FloatBuffer values, int firstRow, FrameExcerpt excerpt, GraphOutput output) {
    Feature feature = inputs.get(0);
    int stride = output.stride();
    float[] wanted = new float[wholeRows(excerpt.wantedFrames(feature), output) * output.width()];
    values.get((firstRow + excerpt.contextFrames(feature) / stride) * output.width(), wanted);
    return new Activations(
        feature.hop() * stride, excerpt.firstFrame(feature) / stride, output.width(), wanted);
  }

  static RuntimeException failure(String name, OrtException e) {
    return e.getCode() == OrtException.OrtErrorCode.ORT_INVALID_ARGUMENT
        ? unfit(name, "does not fit its features: " + OnnxRuntimeDevice.cause(e), e)
        : new IllegalStateException(
            "the model '" + name + "' failed: " + OnnxRuntimeDevice.cause(e), e);
  }

  private static BadInputException unfit(String name, String cause, OrtException source) {
    return new BadInputException("the model '" + name + "' " + cause, source);
  }

  @Override
  public void close() {
    release(name, session);
  }

  static void release(String name, OrtSession session) {
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException("cannot release the model '" + name + "'", e);
    }
  }
}
