package dev.neume.evaluation.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.evaluation.agreement.Agreement;
import dev.neume.evaluation.agreement.Annotator;
import dev.neume.evaluation.agreement.ConsistentOnsets;
import dev.neume.evaluation.agreement.HitRates;
import dev.neume.evaluation.agreement.OnsetType;
import dev.neume.evaluation.agreement.PartAgreement;
import dev.neume.music.EnumLabels;

/** Agreement as JSON. A figure that the study cannot give is left out. */
public final class AgreementJson {
  private static final int FORMAT_VERSION = 1;
  private static final int DECIMALS = 4;

  private AgreementJson() {}

  public static String of(Agreement agreement) {
    ObjectNode root = ReportJson.object().put("format_version", FORMAT_VERSION);
    ReportJson.put(root, "tolerance_ms", 1000 * agreement.settings().window(), DECIMALS);
    root.put("orders", agreement.settings().orders()).put("seed", agreement.settings().seed());
    root.put("double_taps", agreement.study().doubleTaps());
    root.put(
        "most_consistent",
        agreement.mostConsistent().stream().findFirst().map(Annotator::id).orElse(null));
    hitRates(root, agreement, agreement.people());
    ArrayNode people = root.putArray("annotators");
    for (Annotator person : agreement.study().people()) {
      ObjectNode node =
          people
              .addObject()
              .put("id", person.id())
              .put("on_panel", agreement.panel().contains(person));
      ReportJson.put(node, "years", person.years(), DECIMALS);
      ReportJson.put(node, "mean_f", agreement.meanF(person.id()), DECIMALS);
      ReportJson.put(
          node,
          "distance_ms",
          ReportNumbers.milliseconds(agreement.distance(person.id())),
          DECIMALS);
      hitRates(node, agreement, agreement.people().ofAnnotator(person.id()));
    }
    ObjectNode detectors = root.putObject("detectors");
    for (Annotator detector : agreement.study().detectors()) {
      hitRates(
          detectors.putObject(detector.id()),
          agreement,
          agreement.detectors().ofAnnotator(detector.id()));
    }
    agreement.parts().forEach(part -> part(root, part));
    return ReportJson.text(root);
  }

  private static void part(ObjectNode root, PartAgreement part) {
    ObjectNode consensus =
        root.withObjectProperty("consensus")
            .putObject(part.part())
            .put("onsets", part.consensus().length);
    part.consensusScore().ifPresent(tally -> ReportJson.put(consensus, "f", tally.f(), DECIMALS));
    ArrayNode curve = root.withObjectProperty("consistent_onsets").putArray(part.part());
    for (ConsistentOnsets step : part.curve()) {
      ObjectNode node = curve.addObject();
      ReportJson.put(node, "tolerance_ms", 1000 * step.window(), DECIMALS);
      ReportJson.put(node, "count", step.count(), DECIMALS);
      ReportJson.put(
          node,
          "timing_difference_ms",
          ReportNumbers.milliseconds(step.timingDifference()),
          DECIMALS);
    }
    ObjectNode matrix = root.withObjectProperty("pairwise_f").putObject(part.part());
    for (int a = 0; a < part.people().size(); a++) {
      ObjectNode row = matrix.putObject(part.people().get(a).id());
      for (int b = 0; b < part.people().size(); b++) {
        ReportJson.put(row, part.people().get(b).id(), part.pairwiseF()[a][b], DECIMALS);
      }
    }
  }

  private static void hitRates(ObjectNode node, Agreement agreement, HitRates rates) {
    byType(node.putObject("true_positive_rate"), rates);
    ObjectNode parts = node.putObject("true_positive_rate_by_part");
    for (PartAgreement part : agreement.parts()) {
      HitRates own = rates.inPart(part.part());
      if (!own.rates().isEmpty()) {
        ObjectNode figures = parts.putObject(part.part());
        byType(figures, own);
        ReportJson.put(figures, "mean_of_types", own.overTypes(), DECIMALS);
        ReportJson.put(figures, "all_onsets", own.overall(), DECIMALS);
      }
    }
  }

  private static void byType(ObjectNode node, HitRates rates) {
    for (OnsetType type : OnsetType.values()) {
      ReportJson.put(node, EnumLabels.label(type), rates.ofType(type), DECIMALS);
    }
  }
}
