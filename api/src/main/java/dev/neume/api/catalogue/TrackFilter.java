package dev.neume.api.catalogue;

import dev.neume.api.database.SqlDialect;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.music.Key;
import dev.neume.music.Part;
import dev.neume.music.TimeSignature;
import dev.neume.music.Warning;
import dev.neume.platform.wire.SenderMetadata;
import dev.neume.text.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a search or a backfill asks of tracks. A track must meet all of it. */
public final class TrackFilter {
  /** Its parameters, beside any number of {@code meta.NAME}. */
  public static final List<String> NAMES =
      List.of(
          "q",
          "state",
          "key",
          "time-signature",
          "tempo-min",
          "tempo-max",
          "part",
          "model",
          "warning");

  private static final int MAX_SEARCH_LENGTH = 200;

  private final String text;
  private final SearchWords words;
  private final Optional<TrackState> state;
  private final List<Long> terms = new ArrayList<>();
  private final boolean byTempo;
  private final int leastTempo;
  private final int mostTempo;

  /** Blank values ask for nothing. Throws {@link BadInputException}. */
  public TrackFilter(Map<String, String> parameters) {
    for (String name : parameters.keySet()) {
      if (!NAMES.contains(name) && !name.startsWith(SenderMetadata.PREFIX)) {
        throw new BadInputException(
            "there is no filter %s; choose from %s, meta.NAME"
                .formatted(Row.quoted(name), String.join(", ", NAMES)));
      }
    }
    Function<String, Optional<String>> given =
        name ->
            Optional.ofNullable(parameters.get(name)).map(String::strip).filter(v -> !v.isEmpty());
    text = given.apply("q").orElse("");
    if (text.length() > MAX_SEARCH_LENGTH) {
      throw new BadInputException("q is over " + MAX_SEARCH_LENGTH + " characters long");
    }
    words = SearchWords.of(text);
    state = given.apply("state").map(label -> EnumLabels.parse(TrackState.class, "state", label));
    given.apply("key").ifPresent(key -> terms.add(SearchTerms.key(Key.parse(key))));
    given
        .apply("time-signature")
        .ifPresent(
            metre -> terms.add(SearchTerms.timeSignature(TimeSignature.parse(metre).toString())));
    given.apply("part").stream()
        .flatMap(list -> Stream.of(list.split(",", -1)))
        .map(part -> EnumLabels.label(EnumLabels.parse(Part.class, "part", part)))
        .distinct()
        .forEach(part -> terms.add(SearchTerms.part(part)));
    given.apply("model").ifPresent(name -> terms.add(SearchTerms.model(name)));
    given.apply("warning").ifPresent(code -> terms.add(SearchTerms.warning(warningCode(code))));
    SenderMetadata.among(parameters)
        .forEach((name, value) -> terms.add(SearchTerms.meta(name, value)));
    Optional<Double> least = given.apply("tempo-min").map(bpm -> tempo("tempo-min", bpm));
    Optional<Double> most = given.apply("tempo-max").map(bpm -> tempo("tempo-max", bpm));
    if (least.orElse(0.0) > most.orElse(Double.MAX_VALUE)) {
      throw new BadInputException("tempo-min is above tempo-max");
    }
    byTempo = least.isPresent() || most.isPresent();
    leastTempo = (int) Math.ceil(least.orElse(0.0));
    mostTempo = (int) Math.floor(most.orElse((double) Integer.MAX_VALUE));
  }

  private static String warningCode(String code) {
    if (!Warning.CODES.contains(code)) {
      throw new BadInputException(
          "warning cannot be %s; choose from %s"
              .formatted(Row.quoted(code), String.join(", ", Warning.CODES)));
    }
    return code;
  }

  private static double tempo(String name, String text) {
    if (!text.matches("[0-9]{1,6}(\\.[0-9]*)?")) {
      throw new BadInputException(
          name + " cannot be " + Row.quoted(text) + "; give beats a minute, such as 120");
    }
    return Double.parseDouble(text);
  }

  /** Whether every track meets it. */
  public boolean isEmpty() {
    return onlyState() && state.isEmpty();
  }

  boolean onlyState() {
    return terms.isEmpty() && !byTempo && words.words().isEmpty();
  }

  Optional<TrackState> state() {
    return state;
  }

  SearchWords words() {
    return words;
  }

  /** The id that Neume made for a track, if the words are one. */
  Optional<String> generatedId() {
    return Optional.of(text).filter(SearchWords::isGeneratedId);
  }

  /** A track must have every one of these. */
  List<Long> terms() {
    return Stream.concat(terms.stream(), state.map(SearchTerms::state).stream()).toList();
  }

  /** A track must have one of these, unless there are none. */
  List<Long> tempoTerms() {
    return byTempo ? SearchTerms.tempi(leastTempo, Math.max(leastTempo, mostTempo)) : List.of();
  }

  /** The condition on a row of {@code tracks}, without its terms and words. */
  String tempoCondition() {
    return byTempo ? " and tempo between " + leastTempo + " and " + mostTempo : "";
  }

  /** The condition on a row's words. It takes {@link #wordPatterns}. */
  String wordCondition() {
    return (" and " + SqlDialect.HAS_WORD).repeat(words.words().size());
  }

  List<String> wordPatterns() {
    return words.words().stream().map(SqlDialect::anywhere).toList();
  }
}
