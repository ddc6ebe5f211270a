package dev.neume.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import dev.neume.text.Row;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Optional;

/** The API's JSON: records as objects, times in ISO 8601, and constants as users type them. */
public final class ApiJson {
  private static final int MAX_BODY_BYTES = 4 << 20;

  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .registerModule(
              new SimpleModule()
                  .addSerializer(Instant.class, ToStringSerializer.instance)
                  .addSerializer(Enum.class, new Labels()));

  private ApiJson() {}

  static void send(Context http, Object body) {
    send(http, HttpStatus.OK, body);
  }

  static void send(Context http, HttpStatus status, Object body) {
    http.status(status)
        .contentType("application/json")
        .header("Cache-Control", "no-store")
        .result((text(body) + "\n").getBytes(UTF_8));
  }

  public static String text(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T read(Context http, Class<T> type) throws IOException {
    byte[] body = http.req().getInputStream().readNBytes(MAX_BODY_BYTES + 1);
    if (body.length > MAX_BODY_BYTES) {
      throw new HttpErrorException(
          HttpStatus.CONTENT_TOO_LARGE, "the body is over " + MAX_BODY_BYTES + " bytes");
    }
    try {
      return Optional.ofNullable(MAPPER.readValue(body, type))
          .orElseThrow(() -> new BadInputException("the body must be one JSON object"));
    } catch (UnrecognizedPropertyException e) {
      throw new BadInputException("there is no field " + Row.quoted(e.getPropertyName()), e);
    } catch (JsonMappingException e) {
      throw new BadInputException(
          e.getPath().isEmpty()
              ? "the body must be one JSON object"
              : "the field '" + e.getPath().get(0).getFieldName() + "' has the wrong type",
          e);
    } catch (JsonProcessingException e) {
      throw new BadInputException("the body is not JSON: " + e.getOriginalMessage(), e);
    }
  }

  @SuppressWarnings("rawtypes") // A class literal has no type arguments.
  private static final class Labels extends JsonSerializer<Enum> {
    @Override
    public void serialize(Enum choice, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      out.writeString(EnumLabels.label(choice));
    }
  }
}
