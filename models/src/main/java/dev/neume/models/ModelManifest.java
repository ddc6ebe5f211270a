package dev.neume.models;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.ModelId;
import dev.neume.music.SampleClock;
import dev.neume.signal.Feature;
import dev.neume.signal.FeatureRequest;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * What a model's {@code manifest.json} says. Building one checks it, and throws {@link
 * BadInputException} with the field to mend.
 *
 * @param files the SHA-256 of each file of weights, in hexadecimal, by name
 * @param settings by {@link ModelSetting#key}; one that is absent has its default
 * @param licence of the weights
 */
public record ModelManifest(
    String name,
    String version,
    ModelKind kind,
    String description,
    List<Input> features,
    Map<String, String> files,
    Map<String, Double> settings,
    String licence,
    List<Material> training) {
  public static final String NETWORK_FILE = "model.onnx";
  public static final String ENCODER_FILE = "encoder.onnx";
  public static final String DECODER_FILE = "decoder.onnx";

  /** A rhythm model's second network, and the weights by which its readings are compared. */
  public static final String BARS_FILE = "bars.onnx";

  public static final String READINGS_FILE = "readings.json";

  /** A hands model's second network. Without it, rules choose where keyboard notes end. */
  public static final String LENGTHS_FILE = "lengths.onnx";

  /** An optional 8-bit copy of the network. */
  public static final String INT8_FILE = "model.int8.onnx";

  /** Contexts are whole multiples of this, so a network that halves time starts on even frames. */
  public static final int GRID_SAMPLES = 640;

  /** A breath is followed no further, so that a chunk need not look far for its end. */
  public static final double LONGEST_BREATH_SECONDS = 0.48;

  private static final double MAX_CONTEXT_SECONDS = 3;
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._+-]{0,63}");

  /** The note decoder looks this far for peaks and rivals, beyond what settings add. */
  private static final double NOTE_REACH_SECONDS = 0.16;

  /** The song decoder looks this far for a line's attacks and pitch, and for a note's part. */
  private static final double SONG_REACH_SECONDS = 0.44;

  /** A centroid reads one frame each way and moves a peak by up to one. */
  private static final double PEAK_REACH_SECONDS = 0.03;

  /**
   * @param contextSeconds how far each way one frame of output depends on the feature
   */
  public record Input(String name, double contextSeconds) {
    public Input {
      name = Feature.named(name).label();
      if (!(contextSeconds >= 0 && contextSeconds <= MAX_CONTEXT_SECONDS)) {
        throw new BadInputException(
            "contextSeconds cannot be " + contextSeconds + "; give 0 to " + MAX_CONTEXT_SECONDS);
      }
    }
  }

  /** Something that the weights were trained on. */
  public record Material(String name, String licence, String credit) {}

  public ModelManifest {
    features = List.copyOf(features);
    files = Collections.unmodifiableMap(new TreeMap<>(files));
    settings = Collections.unmodifiableMap(new TreeMap<>(settings));
    training = List.copyOf(training);
    checkName("name", name);
    checkName("version", version);
    settings.forEach((key, value) -> ModelSetting.check(kind, key, value));
    files.forEach(ModelManifest::checkFile);
    if (kind.isNetwork() && !files.containsKey(NETWORK_FILE)) {
      throw new BadInputException("files must give the SHA-256 of " + NETWORK_FILE);
    }
    if (kind.window().isPresent()
        && !files.keySet().containsAll(Set.of(ENCODER_FILE, DECODER_FILE))) {
      throw new BadInputException(
          "files must give the SHA-256 of " + ENCODER_FILE + " and " + DECODER_FILE);
    }
    if (kind == ModelKind.RHYTHM && !files.keySet().containsAll(Set.of(BARS_FILE, READINGS_FILE))) {
      throw new BadInputException(
          "files must give the SHA-256 of " + BARS_FILE + " and " + READINGS_FILE);
    }
    checkFeatures(kind, features.stream().map(input -> Feature.named(input.name())).toList());
  }

  public double setting(ModelSetting setting) {
    return settings.getOrDefault(setting.key(), setting.fallback());
  }

  /** A setting in seconds, as a whole count of this model's frames. */
  public int frames(ModelSetting setting) {
    return steps(setting, hop());
  }

  /** A setting in seconds, as a whole count of steps of so many samples. */
  public int steps(ModelSetting setting, int samples) {
    return (int) Math.round((double) SampleClock.samples(setting(setting)) / samples);
  }

  /** Samples from one frame to the next, in every input and output. */
  public int hop() {
    return Feature.named(features.get(0).name()).hop();
  }

  /** How far each way one frame of output depends on the features. */
  public int contextSamples() {
    double own = features.stream().mapToDouble(Input::contextSeconds).max().orElse(0);
    return onGrid(kind == ModelKind.FLUX ? Math.max(own, setting(ModelSetting.LAG_SECONDS)) : own);
  }

  /** How far each way an event depends on the outputs. */
  public int reachSamples() {
    if (kind == ModelKind.ORNAMENTS) {
      return onGrid(LONGEST_BREATH_SECONDS + PEAK_REACH_SECONDS);
    }
    if (kind == ModelKind.ACCENTS || kind == ModelKind.STYLES || !kind.readsAudio()) {
      return 0;
    }
    if (kind == ModelKind.SONG) {
      return onGrid(SONG_REACH_SECONDS);
    }
    if (kind.role().equals(ModelKind.NOTES_ROLE)) {
      double ending =
          setting(ModelSetting.MIN_NOTE_SECONDS) + setting(ModelSetting.RELEASE_SECONDS);
      return onGrid(
          NOTE_REACH_SECONDS + Math.max(ending, setting(ModelSetting.ACCENT_SECONDS) + 0.04));
    }
    double mean = setting(ModelSetting.LAMBDA) > 0 ? setting(ModelSetting.MEAN_SECONDS) : 0;
    return onGrid(
        PEAK_REACH_SECONDS
            + Math.abs(setting(ModelSetting.DELAY_SECONDS))
            + setting(ModelSetting.SMOOTH_SECONDS)
            + Math.max(mean, setting(ModelSetting.PEAK_SECONDS)));
  }

  /** The length of a recurrent network's windows, or 0. */
  public int windowSamples() {
    return onGrid(setting(ModelSetting.WINDOW_SECONDS));
  }

  /** The features that a chunk must carry for this model. */
  public List<FeatureRequest> requests() {
    int context = contextSamples() + reachSamples() + windowSamples();
    int overhang = kind.window().map(TokenWindow::overhangSamples).orElse(0);
    return features.stream()
        .map(input -> new FeatureRequest(input.name(), context + overhang))
        .toList();
  }

  /** The checksum covers all that can change a result: kind, features, weights and settings. */
  public ModelId id() {
    StringBuilder text = new StringBuilder(EnumLabels.label(kind));
    for (Input input : features) {
      text.append('\n').append(input.name()).append(' ');
      text.append(Double.toHexString(input.contextSeconds()));
    }
    files.forEach((file, hash) -> text.append('\n').append(file).append(' ').append(hash));
    settings.forEach(
        (key, value) ->
            text.append('\n').append(key).append(' ').append(Double.toHexString(value)));
    return new ModelId(kind.role(), name, version, sha256(text.toString().getBytes(UTF_8)));
  }

  /** A model with these weights under another name. */
  public ModelManifest renamed(String newName, String newDescription) {
    return new ModelManifest(
        newName, version, kind, newDescription, features, files, settings, licence, training);
  }

  public ModelManifest with(ModelSetting setting, double value) {
    Map<String, Double> changed = new HashMap<>(settings);
    changed.put(setting.key(), value);
    return new ModelManifest(
        name, version, kind, description, features, files, changed, licence, training);
  }

  /** In hexadecimal, as {@link #files} holds it. */
  public static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  private static int onGrid(double seconds) {
    return (int) ((SampleClock.samples(seconds) + GRID_SAMPLES - 1) / GRID_SAMPLES * GRID_SAMPLES);
  }

  private static void checkName(String field, String value) {
    if (!NAME.matcher(value).matches()) {
      throw new BadInputException(
          field + " cannot be '" + value + "'; use up to 64 letters, digits, dots and dashes");
    }
  }

  private static void checkFile(String file, String hash) {
    checkName("a file's name", file);
    if (!hash.matches("[0-9a-f]{64}")) {
      throw new BadInputException("the SHA-256 of " + file + " must be 64 hexadecimal digits");
    }
  }

  private static void checkFeatures(ModelKind kind, List<Feature> features) {
    if (!kind.readsAudio()) {
      if (!features.isEmpty()) {
        throw new BadInputException("a model of " + kind.role() + " reads notes and no features");
      }
      return;
    }
    if (kind == ModelKind.SONG && !features.equals(List.of(Feature.PITCH_SPECTRA))) {
      throw new BadInputException("a model of songs reads pitch-spectra alone");
    }
    if (features.stream().map(Feature::hop).distinct().count() != 1
        || Set.copyOf(features).size() < features.size()) {
      throw new BadInputException("features must list one or more, once each and all of one hop");
    }
    if (kind.window().isPresent() && features.get(0).hop() != TokenWindow.HOP) {
      throw new BadInputException("a model that generates tokens reads 50 frames a second");
    }
    if ((kind == ModelKind.ACCENTS || kind == ModelKind.STYLES) && features.size() > 1) {
      throw new BadInputException("a model of " + kind.role() + " reads one feature");
    }
    if (kind == ModelKind.FLUX
        && features.size() > 1
        && !features.equals(List.of(Feature.QUARTER_TONES, Feature.GROUP_DELAY))) {
      throw new BadInputException("flux reads one feature, or quarter-tones and group-delay");
    }
  }
}
