package dev.neume.api.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.neume.music.EnumLabels;
import java.util.List;
import java.util.Locale;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** The tables of an export, and the rows that one track gives each. */
enum ExportTable {
  TRACKS(
      """
      optional binary name (STRING);
      optional binary title (STRING);
      optional binary artist (STRING);
      optional binary composer (STRING);
      optional binary isrc (STRING);
      optional binary audio (STRING);
      optional double seconds;
      optional binary key (STRING);
      optional int32 tempo;
      optional binary time_signature (STRING);
      optional double confidence;
      optional int32 note_count;
      optional int64 created_at (TIMESTAMP(MILLIS,true));
      optional int64 transcribed_at (TIMESTAMP(MILLIS,true));
      required group parts (LIST) { repeated group list { required binary element (STRING); } }
      required group warnings (LIST) { repeated group list { required binary element (STRING); } }
      required group models (MAP) { TEXTS }
      required group options (MAP) { TEXTS }
      required group meta (MAP) { TEXTS }
      """),
  NOTES(
      """
      optional double onset;
      optional double offset;
      optional int32 pitch;
      optional int32 velocity;
      optional binary part (STRING);
      optional binary name (STRING);
      optional double position;
      optional double length;
      """),
  BEATS(
      """
      optional double time;
      optional int32 bar;
      optional int32 beat;
      """),
  CHORDS(
      """
      optional double time;
      optional double end_time;
      optional binary label (STRING);
      """),
  DELETIONS(
      """
      optional int64 deleted_at (TIMESTAMP(MILLIS,true));
      """);

  private static final String TEXTS =
      "repeated group key_value { required binary key (STRING); required binary value (STRING); }";

  private final String columns;

  ExportTable(String columns) {
    this.columns = columns;
  }

  MessageType schema() {
    return MessageTypeParser.parseMessageType(
        "message %s { required binary track_id (STRING); %s %s }"
            .formatted(
                EnumLabels.label(this),
                this == DELETIONS ? "" : "required binary run_id (STRING);",
                columns.replace("TEXTS", TEXTS)));
  }

  /** The name of one part's file. */
  String file(int part) {
    return String.format(Locale.ROOT, "%s/part-%06d.parquet", EnumLabels.label(this), part);
  }

  /**
   * Each row as an object whose fields are the columns' names in camel case.
   *
   * @param change as the API gives it
   * @param result the track's JSON result; missing for a deletion
   */
  Iterable<JsonNode> rows(JsonNode change, JsonNode result) {
    return switch (this) {
      case TRACKS -> result.isMissingNode() ? List.of() : List.of(track(change, result));
      case NOTES, BEATS, CHORDS -> result.path(EnumLabels.label(this));
      case DELETIONS -> change.hasNonNull("deletedAt") ? List.of(change) : List.of();
    };
  }

  /** Key, tempo and metre come from the result, where runs of the first release have them too. */
  private static JsonNode track(JsonNode change, JsonNode result) {
    JsonNode track = change.path("track");
    JsonNode run = change.path("run");
    ObjectNode row = JsonNodeFactory.instance.objectNode();
    List.of("name", "seconds", "createdAt", "options", "meta")
        .forEach(f -> row.set(f, track.get(f)));
    List.of("title", "artist", "composer", "isrc")
        .forEach(f -> row.set(f, track.path("options").get(f)));
    List.of("key", "tempo", "timeSignature", "parts").forEach(f -> row.set(f, result.get(f)));
    row.set("audio", run.get("audio"));
    row.set("transcribedAt", run.get("endedAt"));
    row.set("confidence", track.path("summary").get("confidence"));
    row.put("noteCount", result.path("notes").size());
    track.path("warnings").findValuesAsText("code").forEach(row.putArray("warnings")::add);
    ObjectNode models = row.putObject("models");
    for (JsonNode model : result.path("models")) {
      models.put(
          model.path("role").asText(),
          model.path("name").asText() + " " + model.path("version").asText());
    }
    return row;
  }
}
