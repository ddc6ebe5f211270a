package dev.neume.api.webhook;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.http.ApiJson;
import dev.neume.music.EnumLabels;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the calls to one receiver, each at least once. For one thread. */
final class WebhookSender {
  private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int AT_ONCE = 16;
  private static final Duration IDLE = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofHours(1);

  /** Waits double from a second up to an hour, so these tries take three days. */
  private static final int MAX_TRIES = 84;

  /** For an answer whose headers have come and whose body never ends. */
  private static final long ANSWER_SECONDS = 20;

  private final WebhookTarget receiver;
  private final Catalogue catalogue;
  private final WebhookQueue queue;
  private final Map<Outcome, Counter> outcomes = new EnumMap<>(Outcome.class);

  /** It follows no redirect, so no call reaches an address that the operator did not give. */
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NEVER)
          .build();

  private enum Outcome {
    DELIVERED,
    RETRIED,
    DROPPED
  }

  WebhookSender(WebhookTarget receiver, Catalogue catalogue, MeterRegistry meters) {
    this.receiver = receiver;
    this.catalogue = catalogue;
    this.queue = new WebhookQueue(catalogue.database());
    for (Outcome outcome : Outcome.values()) {
      outcomes.put(
          outcome,
          Counter.builder("neume.webhook.calls")
              .description(
                  "Tries at a webhook: delivered, retried later, or dropped after the last")
              .tag("outcome", EnumLabels.label(outcome))
              .register(meters));
    }
  }

  /** Makes a few calls that are due, or lets a moment pass. */
  void step() {
    List<WebhookQueue.Call> calls = queue.take(receiver, AT_ONCE);
    if (calls.isEmpty()) {
      LockSupport.parkNanos(IDLE.toNanos());
      return;
    }
    List<CompletableFuture<Optional<String>>> failures = calls.stream().map(this::send).toList();
    List<WebhookQueue.Call> ended = new ArrayList<>();
    for (int i = 0; i < calls.size(); i++) {
      WebhookQueue.Call call = calls.get(i);
      Outcome outcome =
          failures.get(i).join().map(cause -> failed(call, cause)).orElse(Outcome.DELIVERED);
      requireNonNull(outcomes.get(outcome)).increment();
      if (outcome != Outcome.RETRIED) {
        ended.add(call);
      }
    }
    queue.remove(ended);
  }

  private CompletableFuture<Optional<String>> send(WebhookQueue.Call call) {
    WebhookEvent event;
    try {
      event = JSON.readValue(call.body(), WebhookEvent.class);
    } catch (JsonProcessingException e) {
      return CompletableFuture.completedFuture(Optional.of("the queued call is damaged"));
    }
    String body = ApiJson.text(event.with(catalogue.tracks().find(event.trackId())));
    return http.sendAsync(
            receiver.request(call.id(), Instant.now(), body),
            HttpResponse.BodyHandlers.discarding())
        .orTimeout(ANSWER_SECONDS, TimeUnit.SECONDS)
        .thenApply(
            a ->
                Optional.of("it answered " + a.statusCode()).filter(s -> a.statusCode() / 100 != 2))
        .exceptionally(e -> Optional.of(String.valueOf(requireNonNullElse(e.getCause(), e))));
  }

  private Outcome failed(WebhookQueue.Call call, String cause) {
    boolean last = call.tries() + 1 >= MAX_TRIES;
    LOG.atWarn()
        .addKeyValue("host", receiver.host())
        .addKeyValue("call", call.id())
        .addKeyValue("cause", cause)
        .log(last ? "Giving up a webhook" : "A webhook failed, and will be tried again");
    if (last) {
      return Outcome.DROPPED;
    }
    long seconds = 1L << Math.min(call.tries(), Integer.SIZE);
    queue.putOff(call, Duration.ofSeconds(Math.min(seconds, LONGEST_WAIT.toSeconds())));
    return Outcome.RETRIED;
  }
}
