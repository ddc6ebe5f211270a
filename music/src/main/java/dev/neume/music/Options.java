package dev.neume.music;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The choices that decide a run's results. The command line, the API and the topics all carry them
 * as text, under the same names.
 *
 * @param tempo beats a minute, where a beat is dotted in compound metres
 */
public record Options(
    String title,
    Instrument instrument,
    String model,
    String onsetDetector,
    Vocabulary vocabulary,
    Optional<Double> tempo,
    Optional<TimeSignature> timeSignature,
    Optional<Key> key) {

  public static final List<String> NAMES =
      List.of(
          "title",
          "instrument",
          "model",
          "onset-detector",
          "vocabulary",
          "tempo",
          "time-signature",
          "key");

  private static final int MIN_TEMPO_BPM = 20;
  private static final int MAX_TEMPO_BPM = 400;
  private static final int MAX_TEXT_LENGTH = 1000;

  public static final Options DEFAULTS = parse(Map.of());

  /** Reads options by name; a blank value means the default. Throws {@link BadInputException}. */
  public static Options parse(Map<String, String> values) {
    values.forEach(
        (name, value) -> {
          if (!NAMES.contains(name)) {
            throw new BadInputException(
                "there is no option '" + name + "'; choose from " + String.join(", ", NAMES));
          }
          if (value.length() > MAX_TEXT_LENGTH) {
            throw new BadInputException(name + " is over " + MAX_TEXT_LENGTH + " characters long");
          }
        });
    Function<String, Optional<String>> given =
        name -> Optional.ofNullable(values.get(name)).filter(value -> !value.isBlank());
    return new Options(
        given.apply("title").orElse(""),
        Choices.parse(Instrument.class, "instrument", given.apply("instrument").orElse("any")),
        given.apply("model").orElse("notes"),
        given.apply("onset-detector").orElse("neural"),
        Choices.parse(
            Vocabulary.class, "vocabulary", given.apply("vocabulary").orElse("timeshift")),
        given.apply("tempo").map(Options::parseTempo),
        given.apply("time-signature").map(TimeSignature::parse),
        given.apply("key").map(Key::parse));
  }

  /** The one spelling of these options, sorted by name, which {@link #parse} reads back. */
  public SortedMap<String, String> toMap() {
    SortedMap<String, String> values = new TreeMap<>();
    values.put("title", title);
    values.put("instrument", Choices.label(instrument));
    values.put("model", model);
    values.put("onset-detector", onsetDetector);
    values.put("vocabulary", Choices.label(vocabulary));
    tempo.ifPresent(
        bpm -> values.put("tempo", BigDecimal.valueOf(bpm).stripTrailingZeros().toPlainString()));
    timeSignature.ifPresent(metre -> values.put("time-signature", metre.toString()));
    key.ifPresent(known -> values.put("key", known.toString()));
    return values;
  }

  public Options with(String name, String value) {
    Map<String, String> values = toMap();
    values.put(name, value);
    return parse(values);
  }

  /** These options, titled after a file's name without its ending if they have no title yet. */
  public Options titledAfter(String fileName) {
    return title.isEmpty() ? with("title", stem(fileName)) : this;
  }

  /** A name without its ending. The "No. 2" of a name that has no ending is kept. */
  public static String stem(String fileName) {
    return fileName.replaceFirst("(?s)(?<=.)\\.(?![0-9]+$)[A-Za-z0-9]{1,5}$", "");
  }

  private static double parseTempo(String text) {
    double bpm = text.strip().matches("[0-9]+(\\.[0-9]+)?") ? Double.parseDouble(text) : 0;
    if (bpm < MIN_TEMPO_BPM || bpm > MAX_TEMPO_BPM) {
      throw new BadInputException(
          "tempo cannot be '"
              + text
              + "'; give "
              + MIN_TEMPO_BPM
              + " to "
              + MAX_TEMPO_BPM
              + " beats a minute");
    }
    return bpm;
  }
}
