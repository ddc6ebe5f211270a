package dev.neume.api.status;

import static java.util.Objects.requireNonNullElse;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.TrackState;
import dev.neume.music.EnumLabels;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.SetupException;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.IdlePollBackoff;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the brokers and the catalogue every few seconds, and keeps the last hour. Its gauges see a
 * stage from outside, so they still speak when all its workers are dead. They are NaN while Kafka
 * cannot be reached.
 */
public final class StatusSampler implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(StatusSampler.class);
  private static final Duration PERIOD = Duration.ofSeconds(5);
  private static final Duration RATE_WINDOW = Duration.ofMinutes(1);
  private static final Duration FRESH = Duration.ofSeconds(1);
  public static final Duration HISTORY = Duration.ofHours(1);

  private final Backlog backlog;
  private final IdlePollBackoff idleBackoff;
  private final Catalogue catalogue;
  private final WaitingRequests waiting;
  private final Optional<Duration> keepRecords;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final Future<?> watching;
  private final Deque<CounterSnapshot> window = new ConcurrentLinkedDeque<>();
  private final Deque<ThroughputReading> history = new ConcurrentLinkedDeque<>();
  private volatile Optional<ThroughputReading> latest = Optional.empty();
  private volatile Optional<String> outage = Optional.empty();

  /** Waiting requests that were produced straight to Kafka, and so have had no event. */
  private volatile long unannounced;

  /**
   * @param keepRecords how long the topics keep their records; empty for good
   */
  public StatusSampler(Platform platform, Catalogue catalogue, Optional<Duration> keepRecords) {
    this.waiting = new WaitingRequests(platform.cluster());
    this.keepRecords = keepRecords;
    this.backlog = new Backlog(platform.cluster());
    this.idleBackoff = platform.cluster().idleBackoff();
    this.catalogue = catalogue;
    export(platform.meters());
    watching =
        timer.scheduleWithFixedDelay(this::watch, 0, PERIOD.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void export(MeterRegistry meters) {
    for (Stage stage : Stage.values()) {
      Gauge.builder("neume.stage.workers", () -> gauge(stage, StageReading::workers))
          .description("Members of the stage's consumer group")
          .tag("stage", stage.label())
          .register(meters);
      for (Lane lane : Lane.values()) {
        Gauge.builder(
                "neume.stage.backlog",
                () -> gauge(stage, s -> lane == Lane.LIVE ? s.live() : s.backfill()))
            .description("Offsets that the stage has yet to commit, as the API sees them")
            .tags("stage", stage.label(), "lane", EnumLabels.label(lane))
            .register(meters);
      }
    }
    for (TrackState state : TrackState.values()) {
      Gauge.builder("neume.tracks", () -> tracksIn(state))
          .description("Tracks in the catalogue")
          .tag("state", EnumLabels.label(state))
          .register(meters);
    }
    Gauge.builder("neume.pending.requests", this::pending)
        .description("Requests that have not ended, and tracks that backfills have yet to submit")
        .register(meters);
    FunctionCounter.builder("neume.ended.requests", catalogue, c -> (double) c.totals().ended())
        .description("Requests that have ever ended, in any way")
        .register(meters);
    Gauge.builder("neume.open.dead.letters", () -> catalogue.totals().openLetters())
        .description("Dead letters that nobody has retried or dismissed")
        .register(meters);
  }

  private double gauge(Stage stage, ToDoubleFunction<StageReading> figure) {
    return latest
        .map(r -> figure.applyAsDouble(r.stages().get(stage.ordinal())))
        .orElse(Double.NaN);
  }

  private void watch() {
    // While the catalogue reads the past, its totals would pass for a rate.
    if (!catalogue.await(PERIOD, catalogue::ready)) {
      return;
    }
    try {
      CounterSnapshot sample =
          idleBackoff.figure(this, CounterSnapshot.class, this::look).renewed(catalogue.totals());
      window.addLast(sample);
      window.removeIf(old -> old.at().isBefore(sample.at().minus(RATE_WINDOW)));
      history.addLast(read(sample));
      history.removeIf(old -> old.at().isBefore(sample.at().minus(HISTORY)));
      outage = Optional.empty();
    } catch (OutageException | SetupException e) {
      LOG.debug("Cannot read the backlog", e);
      latest = Optional.empty();
      outage = Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private CounterSnapshot look() {
    countWaiting();
    return CounterSnapshot.take(backlog, catalogue.totals());
  }

  private ThroughputReading read(CounterSnapshot sample) {
    ThroughputReading reading = sample.since(requireNonNullElse(window.peekFirst(), sample));
    latest = Optional.of(reading);
    return reading;
  }

  private void countWaiting() {
    // The catalogue is asked before and after, so that a request on its way counts only once.
    long announced = catalogue.totals().waiting();
    long all = waiting.count();
    unannounced = Math.max(0, all - Math.max(announced, catalogue.totals().waiting()));
  }

  private long tracksIn(TrackState state) {
    return catalogue.totals().tracksIn(state) + (state == TrackState.QUEUED ? unannounced : 0);
  }

  private long pending() {
    return unannounced
        + catalogue.totals().pending()
        + catalogue.backfills().unfinished().stream()
            .mapToLong(b -> Math.max(0, b.order().getTotal() - b.progress().getSubmitted()))
            .sum();
  }

  /** Throws {@link OutageException} at once if the last look at Kafka failed. */
  public void requireKafka() {
    outage.ifPresent(
        cause -> {
          throw new OutageException(cause);
        });
  }

  /** The platform now, and over a span before. Throws {@link OutageException}. */
  public Status status(Duration span) {
    requireKafka();
    ThroughputReading now =
        latest
            .filter(reading -> reading.at().plus(FRESH).isAfter(Instant.now()))
            .orElseGet(() -> read(CounterSnapshot.take(backlog, catalogue.totals())));
    countWaiting();
    Map<String, Long> tracks = new LinkedHashMap<>();
    for (TrackState state : TrackState.values()) {
      tracks.put(EnumLabels.label(state), tracksIn(state));
    }
    long pending = pending();
    return new Status(
        tracks,
        pending,
        CounterSnapshot.secondsLeft(pending, now.tracksPerMinute() / 60),
        catalogue.totals().openLetters(),
        now,
        history.stream().filter(old -> old.at().isAfter(now.at().minus(span))).toList(),
        keepRecords.map(Duration::toSeconds).orElse(null));
  }

  @Override
  public boolean live() {
    return !watching.isDone();
  }

  /** Results can be read without Kafka, so an outage takes no instance out of service. */
  @Override
  public boolean ready() {
    return true;
  }

  @Override
  public void close() {
    timer.shutdownNow();
    waiting.close();
  }
}
