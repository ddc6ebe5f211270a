package dev.neume.app.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.wire.RegistryClient;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;

/** The part of Confluent's Schema Registry REST API that serializers and deserializers call. */
public final class RegistryRoutes {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final EmbeddedSchemaRegistry registry;

  private interface Query {
    Object answer(Context http);
  }

  /** An error with Confluent's code, whose first three digits are the HTTP status. */
  private static final class HttpErrorException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final int code;

    HttpErrorException(int code, String message) {
      super(message);
      this.code = code;
    }
  }

  public RegistryRoutes(EmbeddedSchemaRegistry registry) {
    this.registry = registry;
  }

  public void addTo(JavalinConfig config) {
    String subject = "/registry/subjects/{subject}";
    config.routes.get("/registry/subjects", json(http -> registry.subjects()));
    config.routes.get("/registry/config", json(http -> Map.of("compatibilityLevel", "BACKWARD")));
    config.routes.get("/registry/schemas/types", json(http -> List.of("AVRO")));
    config.routes.get("/registry/schemas/ids/{id}", json(this::byId));
    config.routes.post(subject, json(this::lookUp));
    config.routes.post(subject + "/versions", json(this::register));
    config.routes.get(
        subject + "/versions",
        json(http -> versions(http).stream().map(EmbeddedSchemaRegistry.Entry::version).toList()));
    config.routes.get(subject + "/versions/{version}", json(this::version));
    // Newer clients ask for associations first, and fall back to the subject's name on a 404.
    config.routes.get(
        "/registry/associations/*",
        json(
            http -> {
              throw new HttpErrorException(404, "Associations are not supported");
            }));
  }

  private Object byId(Context http) {
    String id = http.pathParam("id");
    return Optional.of(id)
        .filter(text -> text.matches("[0-9]{1,9}"))
        .flatMap(text -> registry.schema(Integer.parseInt(text)))
        .map(schema -> Map.of("schema", schema.toString()))
        .orElseThrow(
            () ->
                new HttpErrorException(
                    RegistryClient.SCHEMA_NOT_FOUND, "Schema " + id + " not found"));
  }

  private Object lookUp(Context http) {
    return registry
        .find(versions(http).get(0).subject(), schemaIn(http))
        .orElseThrow(
            () -> new HttpErrorException(RegistryClient.SCHEMA_NOT_FOUND, "Schema not found"));
  }

  private Object register(Context http) {
    try {
      return Map.of("id", registry.register(http.pathParam("subject"), schemaIn(http)));
    } catch (BadInputException e) {
      throw new HttpErrorException(409, String.valueOf(e.getMessage()));
    }
  }

  private Object version(Context http) {
    List<EmbeddedSchemaRegistry.Entry> versions = versions(http);
    String wanted = http.pathParam("version");
    String number = wanted.matches("latest|-1") ? Integer.toString(versions.size()) : wanted;
    return versions.stream()
        .filter(entry -> Integer.toString(entry.version()).equals(number))
        .findFirst()
        .orElseThrow(() -> new HttpErrorException(40402, "Version " + wanted + " not found"));
  }

  private List<EmbeddedSchemaRegistry.Entry> versions(Context http) {
    List<EmbeddedSchemaRegistry.Entry> versions = registry.versions(http.pathParam("subject"));
    if (versions.isEmpty()) {
      throw new HttpErrorException(40401, "Subject '" + http.pathParam("subject") + "' not found");
    }
    return versions;
  }

  private static Schema schemaIn(Context http) {
    try {
      JsonNode body = JSON.readTree(http.bodyAsBytes());
      if (!body.path("schemaType").asText("AVRO").equals("AVRO")) {
        throw new HttpErrorException(42201, "Only Avro schemas are supported");
      }
      return new Schema.Parser().parse(body.path("schema").asText());
    } catch (IOException | AvroRuntimeException e) {
      throw new HttpErrorException(42201, "Invalid schema: " + e.getMessage());
    }
  }

  private static Handler json(Query query) {
    return http -> {
      Object body;
      try {
        body = query.answer(http);
      } catch (HttpErrorException refusal) {
        body = error(http, refusal.code, refusal);
      } catch (OutageException outage) {
        body = error(http, 50001, outage);
      }
      http.contentType(RegistryClient.MEDIA_TYPE).result(JSON.writeValueAsBytes(body));
    };
  }

  private static Object error(Context http, int code, Exception cause) {
    http.status(code < 1000 ? code : code / 100);
    return Map.of("error_code", code, "message", String.valueOf(cause.getMessage()));
  }
}
