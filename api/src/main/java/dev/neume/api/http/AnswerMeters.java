package dev.neume.api.http;

import static java.util.Objects.requireNonNull;

import dev.neume.music.EnumLabels;
import io.javalin.config.JavalinConfig;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;

/** Counts the API's answers by outcome. Every series exists from the start, so rates begin at 0. */
final class AnswerMeters {
  private enum Outcome {
    OK,
    REFUSED,
    BUSY,
    ERROR
  }

  private final Map<Outcome, Counter> answers = new EnumMap<>(Outcome.class);

  AnswerMeters(MeterRegistry meters) {
    for (Outcome outcome : Outcome.values()) {
      answers.put(
          outcome,
          Counter.builder("neume.api.answers")
              .description(
                  "Answers under /v1: ok, refused (4xx, 501), busy (429) or error (other 5xx)")
              .tag("outcome", EnumLabels.label(outcome))
              .register(meters));
    }
  }

  void addTo(JavalinConfig config) {
    config.routes.after(
        "/v1/*", http -> requireNonNull(answers.get(outcome(http.statusCode()))).increment());
  }

  private static Outcome outcome(int status) {
    if (status == 429) {
      return Outcome.BUSY;
    }
    if (status >= 500 && status != 501) {
      return Outcome.ERROR;
    }
    return status >= 400 ? Outcome.REFUSED : Outcome.OK;
  }
}
