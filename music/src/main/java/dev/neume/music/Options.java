package dev.neume.music;

import dev.neume.music.edits.EditList;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The choices that decide a run's results. The command line, the API and the topics all carry them
 * as text, under the same names.
 *
 * @param tempo beats a minute, where a beat is dotted in compound metres
 * @param downbeat the time in seconds of any one bar line
 * @param parts those that the score shows; empty for all
 * @param transpose semitones by which the score, and nothing else, is moved
 * @param edits a user's corrections, laid over what was heard
 */
public record Options(
    String title,
    Instrument instrument,
    String model,
    String onsetDetector,
    Vocabulary vocabulary,
    Optional<Double> tempo,
    Optional<TimeSignature> timeSignature,
    Optional<Key> key,
    Optional<Double> downbeat,
    Arrangement score,
    Set<Part> parts,
    int transpose,
    MidiTiming midiTiming,
    String artist,
    String composer,
    String isrc,
    EditList edits) {

  public static final List<String> NAMES =
      List.of(
          "title",
          "instrument",
          "model",
          "onset-detector",
          "vocabulary",
          "tempo",
          "time-signature",
          "key",
          "downbeat",
          "score",
          "parts",
          "transpose",
          "midi-timing",
          "artist",
          "composer",
          "isrc",
          "edits");

  /**
   * The options that decide what the models hear. A change to any other needs only a new score from
   * the stored tokens.
   */
  public static final List<String> HEARING_NAMES = List.of("instrument", "model", "onset-detector");

  private static final int MAX_TRANSPOSE_SEMITONES = 24;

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
          if (!name.equals("edits") && value.length() > MAX_TEXT_LENGTH) {
            throw new BadInputException(name + " is over " + MAX_TEXT_LENGTH + " characters long");
          }
        });
    Function<String, Optional<String>> given =
        name -> Optional.ofNullable(values.get(name)).filter(value -> !value.isBlank());
    return new Options(
        given.apply("title").orElse(""),
        EnumLabels.parse(Instrument.class, "instrument", given.apply("instrument").orElse("any")),
        given.apply("model").orElse("notes"),
        given.apply("onset-detector").orElse("neural"),
        EnumLabels.parse(
            Vocabulary.class, "vocabulary", given.apply("vocabulary").orElse("timeshift")),
        given.apply("tempo").map(Options::parseTempo),
        given.apply("time-signature").map(TimeSignature::parse),
        given.apply("key").map(Key::parse),
        given.apply("downbeat").map(Options::parseDownbeat),
        EnumLabels.parse(Arrangement.class, "score", given.apply("score").orElse("auto")),
        given.apply("parts").map(Options::parseParts).orElse(Set.of()),
        given.apply("transpose").map(Options::parseTranspose).orElse(0),
        EnumLabels.parse(
            MidiTiming.class, "midi-timing", given.apply("midi-timing").orElse("auto")),
        given.apply("artist").orElse(""),
        given.apply("composer").orElse(""),
        given.apply("isrc").orElse(""),
        given.apply("edits").map(EditList::parse).orElse(EditList.NONE));
  }

  /** Whether the tokens of a run with the other options serve for these too. */
  public boolean hearsLike(Options other) {
    Map<String, String> own = toMap();
    Map<String, String> others = other.toMap();
    return HEARING_NAMES.stream().allMatch(name -> Objects.equals(own.get(name), others.get(name)));
  }

  /**
   * The one spelling of these options, sorted by name, which {@link #parse} reads back. It is part
   * of a run's identity, so any option but the first five is left out at its default.
   */
  public SortedMap<String, String> toMap() {
    SortedMap<String, String> values = new TreeMap<>();
    values.put("title", title);
    values.put("instrument", EnumLabels.label(instrument));
    values.put("model", model);
    values.put("onset-detector", onsetDetector);
    values.put("vocabulary", EnumLabels.label(vocabulary));
    tempo.ifPresent(bpm -> values.put("tempo", plain(bpm)));
    timeSignature.ifPresent(metre -> values.put("time-signature", metre.toString()));
    key.ifPresent(known -> values.put("key", known.toString()));
    downbeat.ifPresent(seconds -> values.put("downbeat", plain(seconds)));
    Map.of(
            "score",
            score == Arrangement.AUTO ? "" : EnumLabels.label(score),
            "parts",
            parts.stream().sorted().map(EnumLabels::label).collect(Collectors.joining(",")),
            "transpose",
            transpose == 0 ? "" : String.valueOf(transpose),
            "midi-timing",
            midiTiming == MidiTiming.AUTO ? "" : EnumLabels.label(midiTiming),
            "artist",
            artist,
            "composer",
            composer,
            "isrc",
            isrc,
            "edits",
            edits.isEmpty() ? "" : edits.toString())
        .forEach(
            (name, value) -> {
              if (!value.isEmpty()) {
                values.put(name, value);
              }
            });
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

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private static double parseDownbeat(String text) {
    if (!text.strip().matches("[0-9]{1,6}(\\.[0-9]*)?|\\.[0-9]+")) {
      throw new BadInputException(
          "downbeat cannot be '" + text + "'; give the time of a bar line in seconds, like 1.25");
    }
    return Double.parseDouble(text);
  }

  private static Set<Part> parseParts(String text) {
    return Arrays.stream(text.split(",", -1))
        .map(name -> EnumLabels.parse(Part.class, "parts", name))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static int parseTranspose(String text) {
    String number = text.strip().replace('−', '-');
    if (!number.matches("[+-]?[0-9]{1,2}")
        || Math.abs(Integer.parseInt(number)) > MAX_TRANSPOSE_SEMITONES) {
      throw new BadInputException(
          "transpose cannot be '%s'; give whole semitones from -%2$s to %2$s"
              .formatted(text, MAX_TRANSPOSE_SEMITONES));
    }
    return Integer.parseInt(number);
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
