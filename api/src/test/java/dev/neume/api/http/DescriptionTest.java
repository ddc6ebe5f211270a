package dev.neume.api.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.neume.api.backfill.BackfillEstimate;
import dev.neume.api.backfill.BackfillRequest;
import dev.neume.api.backfill.TrialComparison;
import dev.neume.api.backfill.TrialReport;
import dev.neume.api.catalogue.Backfill;
import dev.neume.api.catalogue.ChangeFeed;
import dev.neume.api.catalogue.DeadLetterSummary;
import dev.neume.api.catalogue.ExportedTrack;
import dev.neume.api.catalogue.HistoryEntry;
import dev.neume.api.catalogue.LetterPage;
import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackPage;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.api.catalogue.TrackState;
import dev.neume.api.status.StageReading;
import dev.neume.api.status.Status;
import dev.neume.api.status.ThroughputReading;
import dev.neume.avro.ReplayStage;
import dev.neume.models.ModelKind;
import dev.neume.music.Arrangement;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.Instrument;
import dev.neume.music.ModelId;
import dev.neume.music.Vocabulary;
import dev.neume.music.Warning;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@link Routes} serves exactly the {@link Endpoint}s, and refuses parameters that they lack. */
class DescriptionTest {
  /** Generated clients take their class names from the description, so those never change. */
  private static final Map<Class<?>, String> PUBLISHED_NAMES =
      Map.of(
          AcceptedRequest.class,
          "Receipt",
          SubmissionChoices.class,
          "Offer",
          ThroughputReading.class,
          "Reading",
          DeadLetterSummary.class,
          "Letter");

  private final JsonNode description = new YAMLMapper().readTree(Routes.description());

  DescriptionTest() throws IOException {}

  private JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? description.at(node.get("$ref").asText().substring(1)) : node;
  }

  @Test
  void itHasEveryRouteAndQueryParameterAndNoOther() {
    Map<String, Set<String>> described = new TreeMap<>();
    for (var path : description.get("paths").properties()) {
      for (var operation : path.getValue().properties()) {
        if (!operation.getKey().equals("parameters")) {
          described.put(
              operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey(),
              operation
                  .getValue()
                  .path("parameters")
                  .valueStream()
                  .map(this::resolved)
                  .filter(parameter -> parameter.get("in").asText().equals("query"))
                  .map(parameter -> parameter.get("name").asText())
                  .collect(Collectors.toSet()));
        }
      }
    }
    assertThat(described)
        .isEqualTo(
            Stream.of(Endpoint.values())
                .collect(
                    Collectors.toMap(
                        e -> e.method().name() + " " + e.path(), e -> Set.copyOf(e.parameters()))));
  }

  @Test
  void eachObjectHasTheFieldsOfItsRecord() {
    Map<String, List<String>> records =
        Stream.of(
                ErrorResponses.Problem.class,
                AcceptedRequest.class,
                Track.class,
                TrackPage.class,
                TrackRoutes.RunList.class,
                TrackRun.class,
                ModelId.class,
                TrackRoutes.History.class,
                HistoryEntry.class,
                SubmissionChoices.class,
                SubmissionChoices.OfferedModel.class,
                Status.class,
                ThroughputReading.class,
                StageReading.class,
                BackfillRequest.class,
                BackfillEstimate.class,
                BackfillRoutes.BackfillList.class,
                Backfill.class,
                LetterPage.class,
                DeadLetterSummary.class,
                Track.Findings.class,
                Warning.class,
                ImportRoutes.ImportPage.class,
                ImportRoutes.ImportedTrack.class,
                ImportRoutes.RefusedKey.class,
                DeletionRoutes.DeletionRequest.class,
                DeletionRoutes.DeletionList.class,
                DeletionRoutes.DeletedTrack.class,
                ChangeFeed.ChangePage.class,
                ExportedTrack.class,
                TrialReport.class,
                TrialComparison.class,
                TrialComparison.RunFacts.class)
            .collect(
                Collectors.toMap(
                    type -> PUBLISHED_NAMES.getOrDefault(type, type.getSimpleName()),
                    type ->
                        Stream.of(type.getRecordComponents())
                            .map(RecordComponent::getName)
                            .toList()));
    assertThat(
            description
                .at("/components/schemas")
                .propertyStream()
                .filter(schema -> schema.getValue().has("properties"))
                // Edits are read by a parser of their own, into no one record.
                .filter(schema -> !schema.getKey().equals("EditList"))
                .collect(
                    Collectors.toMap(
                        Map.Entry::getKey,
                        schema ->
                            schema
                                .getValue()
                                .get("properties")
                                .propertyStream()
                                .map(Map.Entry::getKey)
                                .toList())))
        .isEqualTo(records);
  }

  @Test
  void eachListOfChoicesIsThatOfItsEnum() {
    Map<String, Enum<?>[]> enums =
        Map.of(
            "/components/schemas/State",
            TrackState.values(),
            "/components/schemas/Lane",
            Lane.values(),
            "/components/schemas/Stage",
            Stage.values(),
            "/components/schemas/Backfill/properties/state",
            Backfill.Standing.values(),
            "/components/schemas/Backfill/properties/from",
            ReplayStage.values(),
            "/components/schemas/Letter/properties/state",
            DeadLetterSummary.Standing.values(),
            "/components/parameters/score/schema",
            Arrangement.values(),
            "/components/parameters/instrument/schema",
            Instrument.values(),
            "/components/parameters/vocabulary/schema",
            Vocabulary.values(),
            "/paths/~1v1~1tracks~1{id}~1files~1{format}/get/parameters/0/schema",
            Format.values());
    enums.forEach(
        (pointer, values) ->
            assertThat(description.at(pointer + "/enum").valueStream().map(JsonNode::asText))
                .as(pointer)
                .containsExactlyElementsOf(Stream.of(values).map(EnumLabels::label).toList()));
  }

  @Test
  void itListsTheRoleOfEveryKindOfModel() {
    assertThat(
            description
                .at("/components/schemas/OfferedModel/properties/role/enum")
                .valueStream()
                .map(JsonNode::asText))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(ModelKind.values()).map(ModelKind::role).distinct().toList());
  }

  @Test
  void everyReferenceLeadsSomewhere() {
    assertThat(description.findParents("$ref"))
        .isNotEmpty()
        .noneMatch(ref -> resolved(ref).isMissingNode());
  }
}
