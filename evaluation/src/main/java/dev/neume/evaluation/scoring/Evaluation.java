package dev.neume.evaluation.scoring;

import dev.neume.evaluation.measures.MatchCounts;
import dev.neume.music.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Every score of every clip, for each kind of file that both sides hold.
 *
 * @param failures one line for each file that could not be read; its scores are left out
 * @param warnings what a user should know before trusting the means
 */
public record Evaluation(List<ClipScores> clips, List<String> failures, List<String> warnings) {
  /** The scores that one comparison gave one clip. */
  public record ClipScores(
      String clip, LabelResultPairing comparison, boolean resultMissing, List<ClipMeasure> scores) {
    public ClipMeasure headline() {
      return scores.stream()
          .filter(score -> score.measure().endsWith(comparison.headline()))
          .findFirst()
          .orElseThrow();
    }
  }

  /** One measure over all the clips that have it. */
  public record Summary(
      String measure, double value, OptionalDouble precision, OptionalDouble recall, int clips) {}

  public static Evaluation of(LabelFolder reference, LabelFolder estimate, ClipScorer scorer) {
    Set<String> failures = new LinkedHashSet<>();
    List<String> warnings = new ArrayList<>();
    Set<String> answered = estimate.clips();
    Set<LabelKind> results = new HashSet<>(estimate.namedKinds());
    List<String> readable = new ArrayList<>();
    for (String clip : reference.clips()) {
      try {
        if (!reference.kinds(clip).isEmpty()) {
          results.addAll(estimate.kinds(clip));
          readable.add(clip);
        }
      } catch (BadInputException e) {
        // With no result of its name, a text that is not labels is likely a note or a licence.
        if (answered.contains(clip)) {
          failures.add(String.valueOf(e.getMessage()));
        } else {
          warnings.add("skipped " + e.getMessage());
        }
      }
    }
    List<ClipScores> clips = new ArrayList<>();
    for (LabelResultPairing comparison : LabelResultPairing.values()) {
      for (String clip : results.contains(comparison.result) ? readable : List.<String>of()) {
        try {
          Optional<Path> label = reference.find(clip, comparison.label);
          if (label.isPresent()) {
            Optional<Path> result = estimate.find(clip, comparison.result);
            clips.add(
                new ClipScores(
                    clip,
                    comparison,
                    result.isEmpty(),
                    scorer.score(comparison, label.get(), result)));
            UnknownLabels.in(label.get(), comparison, false, scorer.reader())
                .ifPresent(warnings::add);
            result
                .flatMap(file -> UnknownLabels.in(file, comparison, true, scorer.reader()))
                .ifPresent(warnings::add);
          }
        } catch (BadInputException e) {
          failures.add(String.valueOf(e.getMessage()));
        }
      }
    }
    warn(warnings, clips, ClipScores::resultMissing, "no result, so scored as empty");
    warn(
        warnings,
        clips,
        scores ->
            !scores.headline().pooled()
                && scores.headline().tally().filter(tally -> tally.expected() == 0).isPresent(),
        "no labels in the reference file, so scored as 0");
    return new Evaluation(clips, List.copyOf(failures), warnings);
  }

  public List<Summary> summaries() {
    Map<String, List<ClipMeasure>> byMeasure =
        clips.stream()
            .flatMap(clip -> clip.scores().stream())
            .collect(
                Collectors.groupingBy(
                    ClipMeasure::measure, LinkedHashMap::new, Collectors.toList()));
    return byMeasure.values().stream().map(Evaluation::summary).toList();
  }

  /** Up to {@code count} clips that are not perfect by a comparison's headline, the worst first. */
  public List<ClipScores> worst(LabelResultPairing comparison, int count) {
    return clips.stream()
        .filter(clip -> clip.comparison() == comparison && clip.headline().shortfall() > 1e-9)
        .sorted(Comparator.comparingDouble(clip -> -clip.headline().shortfall()))
        .limit(count)
        .toList();
  }

  private static Summary summary(List<ClipMeasure> scores) {
    ClipMeasure first = scores.get(0);
    List<MatchCounts> each = scores.stream().flatMap(score -> score.tally().stream()).toList();
    List<MatchCounts> tallies =
        first.pooled() ? List.of(each.stream().reduce(MatchCounts.NONE, MatchCounts::plus)) : each;
    return new Summary(
        first.measure(),
        first.pooled()
            ? tallies.get(0).f()
            : scores.stream().mapToDouble(ClipMeasure::value).average().orElseThrow(),
        tallies.stream().mapToDouble(MatchCounts::precision).average(),
        tallies.stream().mapToDouble(MatchCounts::recall).average(),
        scores.size());
  }

  private static void warn(
      List<String> warnings, List<ClipScores> clips, Predicate<ClipScores> applies, String what) {
    List<String> names = clips.stream().filter(applies).map(ClipScores::clip).distinct().toList();
    if (!names.isEmpty()) {
      warnings.add(
          what
              + ": "
              + names.get(0)
              + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : ""));
    }
  }
}
