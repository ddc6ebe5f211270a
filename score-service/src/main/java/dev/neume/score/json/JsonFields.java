package dev.neume.score.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.neume.music.SampleClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes fields into the JSON object that is open. Numbers have at most four decimals. */
public final class JsonFields {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final int SCALE = 10_000;

  private interface Step {
    void run() throws IOException;
  }

  private final JsonGenerator json;

  private JsonFields(JsonGenerator json) {
    this.json = json;
  }

  /** One object, with a line for each field and for each item of its lists. */
  public static byte[] document(Consumer<JsonFields> fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      json.setPrettyPrinter(new RowPrinter());
      json.writeStartObject();
      fields.accept(new JsonFields(json));
      json.writeEndObject();
      json.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  public void text(String name, String value) {
    write(() -> json.writeStringField(name, value));
  }

  public void flag(String name, boolean value) {
    write(() -> json.writeBooleanField(name, value));
  }

  public void integer(String name, long value) {
    write(() -> json.writeNumberField(name, value));
  }

  public void number(String name, double value) {
    write(() -> json.writeFieldName(name));
    write(() -> json.writeNumber(shortest(value)));
  }

  /** A sample position, in seconds. */
  public void time(String name, long sample) {
    number(name, SampleClock.seconds(sample));
  }

  /** An object whose fields the action writes. */
  public void object(String name, Runnable fields) {
    write(() -> json.writeObjectFieldStart(name));
    fields.run();
    write(json::writeEndObject);
  }

  /** A list with one object for each item, whose fields the action writes. */
  public <T> void list(String name, List<T> items, Consumer<T> fields) {
    write(() -> json.writeArrayFieldStart(name));
    for (T item : items) {
      write(json::writeStartObject);
      fields.accept(item);
      write(json::writeEndObject);
    }
    write(json::writeEndArray);
  }

  /** A list of words, on one line. */
  public void texts(String name, List<String> values) {
    row(name, values.stream().map(JsonFields::quoted));
  }

  /** A list of numbers, on one line. */
  public void numbers(String name, double[] values) {
    row(name, Arrays.stream(values).mapToObj(JsonFields::shortest));
  }

  private void row(String name, Stream<String> values) {
    write(() -> json.writeFieldName(name));
    write(() -> json.writeRawValue(values.collect(Collectors.joining(", ", "[", "]"))));
  }

  private static String quoted(String text) {
    return '"' + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  /** With no exponent and no zeros at its end. */
  static String shortest(double value) {
    long scaled = Math.round(value * SCALE);
    StringBuilder text = new StringBuilder(scaled < 0 ? "-" : "").append(Math.abs(scaled / SCALE));
    long rest = Math.abs(scaled % SCALE);
    if (rest > 0) {
      text.append('.');
    }
    for (int unit = SCALE / 10; rest > 0; unit /= 10) {
      text.append(rest / unit);
      rest %= unit;
    }
    return text.toString();
  }

  private static void write(Step step) {
    try {
      step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
