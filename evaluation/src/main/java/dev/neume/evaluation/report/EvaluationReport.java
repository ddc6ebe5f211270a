package dev.neume.evaluation.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.evaluation.scoring.AccentBreakdown;
import dev.neume.evaluation.scoring.ClipMeasure;
import dev.neume.evaluation.scoring.ClipScorer;
import dev.neume.evaluation.scoring.Evaluation;
import dev.neume.evaluation.scoring.LabelResultPairing;
import java.util.List;
import java.util.stream.Stream;

/** An evaluation as a table and as JSON. */
public final class EvaluationReport {
  private static final int FORMAT_VERSION = 1;
  private static final int DECIMALS = 3;

  private EvaluationReport() {}

  public static String text(Evaluation evaluation, int worstCount) {
    ReportTable means =
        new ReportTable("", "measure", Stream.of("value", "precision", "recall", "clips"));
    for (Evaluation.Summary summary : evaluation.summaries()) {
      means.add(
          summary.measure(),
          Stream.of(
              ReportNumbers.fixed(summary.value(), DECIMALS),
              ReportNumbers.fixed(summary.precision(), DECIMALS),
              ReportNumbers.fixed(summary.recall(), DECIMALS),
              Integer.toString(summary.clips())));
    }
    StringBuilder text = new StringBuilder(means.text());
    for (LabelResultPairing comparison : LabelResultPairing.values()) {
      List<Evaluation.ClipScores> worst = evaluation.worst(comparison, worstCount);
      if (!worst.isEmpty()) {
        text.append('\n').append(worstClips(worst).text());
      }
    }
    return text.toString();
  }

  /** The standard measures alone, as one flat object. */
  public static String json(Evaluation evaluation) {
    ObjectNode root = ReportJson.object();
    evaluation
        .summaries()
        .forEach(summary -> ReportJson.put(root, summary.measure(), summary.value(), DECIMALS));
    root.remove(ClipScorer.CHARACTER_ERROR_RATE);
    return ReportJson.text(root);
  }

  /** Every measure with its precision and recall, over all clips and for each. */
  public static String detailedJson(Evaluation evaluation, int worstCount) {
    ObjectNode root = ReportJson.object().put("format_version", FORMAT_VERSION);
    ObjectNode measures = root.putObject("measures");
    for (Evaluation.Summary summary : evaluation.summaries()) {
      ObjectNode node = measures.putObject(summary.measure());
      ReportJson.put(node, "value", summary.value(), DECIMALS);
      ReportJson.put(node, "precision", summary.precision(), DECIMALS);
      ReportJson.put(node, "recall", summary.recall(), DECIMALS);
      node.put("clips", summary.clips());
    }
    ObjectNode worst = root.putObject("worst");
    ObjectNode clips = root.putObject("clips");
    for (Evaluation.ClipScores clip : evaluation.clips()) {
      if (!worst.has(clip.headline().measure())) {
        ArrayNode names = worst.putArray(clip.headline().measure());
        evaluation.worst(clip.comparison(), worstCount).forEach(bad -> names.add(bad.clip()));
      }
      for (ClipMeasure score : clip.scores()) {
        ObjectNode node = clips.withObjectProperty(clip.clip()).putObject(score.measure());
        ReportJson.put(node, "value", score.value(), DECIMALS);
        score
            .tally()
            .ifPresent(
                tally ->
                    node.put("hits", tally.hits())
                        .put("missed", tally.missed())
                        .put("false", tally.invented()));
      }
    }
    evaluation.failures().forEach(root.putArray("failures")::add);
    return ReportJson.text(root);
  }

  public static String text(AccentBreakdown breakdown) {
    StringBuilder text = new StringBuilder();
    breakdown
        .tallies()
        .forEach(
            (name, byValue) -> {
              ReportTable grid =
                  new ReportTable(
                      "", name, Stream.of("accent_f", "precision", "recall", "accents"));
              byValue.forEach(
                  (value, tally) ->
                      grid.add(
                          value,
                          Stream.of(
                              ReportNumbers.fixed(tally.f(), DECIMALS),
                              ReportNumbers.fixed(tally.precision(), DECIMALS),
                              ReportNumbers.fixed(tally.recall(), DECIMALS),
                              Long.toString(tally.expected()))));
              text.append('\n').append(grid.text());
            });
    return text.toString();
  }

  public static String json(AccentBreakdown breakdown) {
    ObjectNode root = ReportJson.object().put("format_version", FORMAT_VERSION);
    breakdown
        .tallies()
        .forEach(
            (name, byValue) ->
                byValue.forEach(
                    (value, tally) -> {
                      ObjectNode node = root.withObjectProperty(name).putObject(value);
                      ReportJson.put(node, "accent_f", tally.f(), DECIMALS);
                      node.put("hits", tally.hits())
                          .put("missed", tally.missed())
                          .put("false", tally.invented());
                    }));
    return ReportJson.text(root);
  }

  private static ReportTable worstClips(List<Evaluation.ClipScores> worst) {
    ClipMeasure first = worst.get(0).headline();
    ReportTable grid =
        new ReportTable(
            "",
            "worst clips",
            first.tally().isPresent()
                ? Stream.of(first.measure(), "hits", "missed", "false")
                : Stream.of(first.measure()));
    for (Evaluation.ClipScores clip : worst) {
      Stream<String> counts =
          clip.headline().tally().stream()
              .flatMap(tally -> Stream.of(tally.hits(), tally.missed(), tally.invented()))
              .map(String::valueOf);
      grid.add(
          clip.clip() + (clip.resultMissing() ? " (no result)" : ""),
          Stream.concat(Stream.of(ReportNumbers.fixed(clip.headline().value(), DECIMALS)), counts));
    }
    return grid;
  }
}
