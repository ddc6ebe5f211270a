package dev.neume.evaluation.scoring;

import dev.neume.evaluation.labels.LabelReader;
import dev.neume.evaluation.labels.LabelledBeat;
import dev.neume.evaluation.labels.LabelledNote;
import dev.neume.evaluation.labels.LabelledSegment;
import dev.neume.evaluation.measures.ErrorRate;
import dev.neume.evaluation.measures.MatchCounts;
import dev.neume.evaluation.measures.NoteMeasure;
import dev.neume.evaluation.measures.OnsetMeasure;
import dev.neume.evaluation.measures.SegmentMeasure;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Scores one label file against one result file. A result that is absent counts as empty.
 *
 * @param window in seconds, for onsets, accents, notes, drums and ornaments
 */
public record ClipScorer(LabelReader reader, double window) {
  /** The one measure that is not among the standard keys of the JSON summary. */
  public static final String CHARACTER_ERROR_RATE = "character_error_rate";

  private static final double TIGHT_WINDOW_SECONDS = 0.025;
  private static final double BEAT_WINDOW_SECONDS = 0.07;

  /** Edit distance is quadratic, and past this many words the characters would take minutes. */
  private static final int MAX_WORDS_SPELLED_OUT = 50_000;

  List<ClipMeasure> score(LabelResultPairing comparison, Path label, Optional<Path> result) {
    return switch (comparison) {
      case ONSETS -> onsets(reader.onsets(label), times(result));
      case ACCENTS ->
          List.of(
              ClipMeasure.pooled(
                  "accent_f", OnsetMeasure.tally(reader.onsets(label), times(result), window)));
      case BEATS -> beats(reader.beats(label), result.map(reader::beats).orElse(List.of()));
      case NOTES -> notes(new NoteMeasure(reader.notes(label), notesIn(result), window));
      case PARTS -> SongScores.parts(reader.notes(label), notesIn(result), window);
      case MELODY ->
          SongScores.melody(reader.melody(label), result.map(reader::melody).orElse(List.of()));
      case DRUMS ->
          SongScores.drums(
              reader.strokes(label), result.map(reader::strokes).orElse(List.of()), window);
      case CHORDS ->
          SongScores.chords(reader.chords(label), result.map(reader::chords).orElse(List.of()));
      case SEGMENTS ->
          segments(reader.segments(label), result.map(reader::segments).orElse(List.of()));
      case TOKENS -> tokens(reader.words(label), result.map(reader::words).orElse(List.of()));
      case STYLE -> style(String.join(" ", reader.words(label)), notesIn(result));
      case SIGNATURES ->
          signatures(reader.labelledSignatures(label), result.map(reader::scoreSignatures));
    };
  }

  double[] times(Optional<Path> result) {
    return result.map(reader::onsets).orElse(new double[0]);
  }

  List<LabelledNote> notesIn(Optional<Path> result) {
    return result.map(reader::notes).orElse(List.of());
  }

  private List<ClipMeasure> onsets(double[] truth, double[] guess) {
    return List.of(
        ClipMeasure.averaged("onset_f", OnsetMeasure.tally(truth, guess, window)),
        ClipMeasure.averaged(
            "onset_f_25ms", OnsetMeasure.tally(truth, guess, TIGHT_WINDOW_SECONDS)));
  }

  private static List<ClipMeasure> beats(List<LabelledBeat> truth, List<LabelledBeat> guess) {
    Function<Predicate<LabelledBeat>, MatchCounts> tally =
        wanted ->
            OnsetMeasure.tally(
                truth.stream().filter(wanted).mapToDouble(LabelledBeat::time).toArray(),
                guess.stream().filter(wanted).mapToDouble(LabelledBeat::time).toArray(),
                BEAT_WINDOW_SECONDS);
    return List.of(
        ClipMeasure.averaged("beat_f", tally.apply(beat -> true)),
        ClipMeasure.averaged("downbeat_f", tally.apply(LabelledBeat::downbeat)));
  }

  private static List<ClipMeasure> notes(NoteMeasure measure) {
    List<ClipMeasure> scores = new ArrayList<>();
    scores.add(ClipMeasure.averaged("note_f", measure.byOnset()));
    scores.add(ClipMeasure.averaged("note_offset_f", measure.byOnsetAndOffset()));
    scores.add(ClipMeasure.averaged("frame_f", measure.byFrame()));
    measure.velocityCorrelation().ifPresent(r -> scores.add(ClipMeasure.of("velocity_r", r)));
    return scores;
  }

  private List<ClipMeasure> segments(List<LabelledSegment> truth, List<LabelledSegment> guess) {
    MatchCounts ornaments =
        OnsetMeasure.tally(
            SegmentMeasure.ornaments(truth), SegmentMeasure.ornaments(guess), window);
    return List.of(
        ClipMeasure.of("segment_f", SegmentMeasure.weightedF(truth, guess)),
        ClipMeasure.pooled("ornament_f", ornaments));
  }

  private static List<ClipMeasure> tokens(List<String> truth, List<String> guess) {
    ClipMeasure words = ClipMeasure.of("word_error_rate", ErrorRate.ofWords(truth, guess));
    return Math.min(truth.size(), guess.size()) > MAX_WORDS_SPELLED_OUT
        ? List.of(words)
        : List.of(
            words, ClipMeasure.of(CHARACTER_ERROR_RATE, ErrorRate.ofCharacters(truth, guess)));
  }

  /** The commonest style decides, and of equally common ones the first heard. */
  private static List<ClipMeasure> style(String truth, List<LabelledNote> guess) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    guess.forEach(note -> counts.merge(note.style(), 1, Integer::sum));
    boolean right =
        !counts.isEmpty()
            && Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                .getKey()
                .equalsIgnoreCase(truth);
    return List.of(ClipMeasure.of("style_accuracy", right));
  }

  private static List<ClipMeasure> signatures(
      LabelReader.Signatures truth, Optional<LabelReader.Signatures> guess) {
    return List.of(
        ClipMeasure.of(
            "key_accuracy", guess.isPresent() && guess.get().fifths().equals(truth.fifths())),
        ClipMeasure.of(
            "metre_accuracy", guess.isPresent() && guess.get().metre().equals(truth.metre())));
  }
}
