package dev.neume.api.backfill;

import static java.util.Objects.requireNonNull;

import dev.neume.api.catalogue.Backfill;
import dev.neume.api.catalogue.Backfills;
import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.RequestWriter;
import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.BackfillProgress;
import dev.neume.avro.Operation;
import dev.neume.avro.OperationKind;
import dev.neume.avro.ReplayStage;
import dev.neume.avro.TrackRequest;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.kafka.Backlog;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.TransactionalSender;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Submits the tracks of unfinished backfills, a few at a time. Every API instance has one, and an
 * {@link DriverElection} keeps all but one idle.
 *
 * <p>No track is submitted twice, whatever the election says. A batch is committed with the
 * backfill's progress; all drivers share one transactional id, so connecting fences any other; and
 * a driver reads the progress only after it has connected.
 */
public final class BackfillDriver implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(BackfillDriver.class);
  private static final String NAME = "neume-backfill";
  private static final Duration PAUSE = Duration.ofMillis(250);
  private static final Duration IDLE_PAUSE = Duration.ofSeconds(1);

  /** Enough to keep ingest fed, and so little that cancelling leaves next to nothing queued. */
  private static final int BATCH_PER_PARTITION = 4;

  private final Platform platform;
  private final Catalogue catalogue;
  private final DriverElection election;
  private final TransactionalSender sender;
  private final Thread thread = new Thread(this::drive, NAME);
  private volatile boolean closed;

  /** Whether this driver has connected and then caught up, with no failure since. */
  private boolean inCharge;

  public BackfillDriver(Platform platform, Catalogue catalogue) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.election = new DriverElection(platform.cluster(), NAME);
    this.sender = new TransactionalSender(platform, NAME, Duration.ofSeconds(20));
    thread.start();
  }

  private void drive() {
    try (election;
        sender) {
      boolean advanced = false;
      while (!closed) {
        try {
          advanced = step(advanced ? Duration.ZERO : PAUSE);
        } catch (OutageException e) {
          LOG.atWarn().addKeyValue("cause", e.getMessage()).log("Backfills are waiting");
          standDown();
          OutageException.pause();
        }
      }
    } catch (RuntimeException e) {
      LOG.error("Backfills have stopped", e);
    }
  }

  /** Whether any backfill advanced. */
  private boolean step(Duration wait) {
    if (!catalogue.await(IDLE_PAUSE, () -> catalogue.ready() && !active().isEmpty())) {
      standDown();
      election.close();
      return false;
    }
    if (!election.won(wait)) {
      standDown();
      return false;
    }
    if (!inCharge) {
      sender.connect();
      catalogue.catchUp();
      inCharge = true;
      LOG.info("Driving backfills");
    }
    boolean advanced = false;
    for (Backfills.Cursor backfill : active()) {
      advanced |= advance(backfill);
    }
    return advanced;
  }

  private List<Backfills.Cursor> active() {
    return catalogue.backfills().unfinished().stream().filter(open -> !open.paused()).toList();
  }

  private void standDown() {
    inCharge = false;
    sender.close();
  }

  private boolean advance(Backfills.Cursor backfill) {
    RateLimit pace = new RateLimit(backfill.tracksPerMinute());
    if (pace.allowance(backfill.advancedAt(), Instant.now()) == 0) {
      return false;
    }
    Cluster cluster = platform.cluster();
    int most =
        BATCH_PER_PARTITION * cluster.partitions(List.of(Lane.BACKFILL.tracks().name())).size();
    if (new Backlog(cluster).lag(Stage.INGEST, Lane.BACKFILL) > most) {
      return false;
    }
    int size = Math.min(most, pace.allowance(backfill.advancedAt(), Instant.now()));
    List<Track> next = catalogue.selection(backfill.order()).next(backfill.progress(), size + 1);
    // Live work may be changing a track's audio or options, so the backfill waits for it to end.
    List<Track> batch =
        next.stream().limit(size).takeWhile(track -> track.state().ended()).toList();
    if (batch.isEmpty() && !next.isEmpty()) {
      return false;
    }
    submit(backfill, batch, batch.size() == next.size());
    return true;
  }

  private void submit(Backfills.Cursor backfill, List<Track> batch, boolean complete) {
    List<TrackRequest> requests =
        batch.stream().flatMap(track -> request(backfill, track).stream()).toList();
    BackfillProgress.Builder progress =
        BackfillProgress.newBuilder(backfill.progress())
            .setSubmitted(backfill.progress().getSubmitted() + requests.size())
            .setComplete(complete);
    batch.forEach(track -> progress.setLastCreatedAt(track.createdAt()).setLastTrackId(track.id()));
    Operation advanced =
        new Operation(
            backfill.id(),
            OperationKind.BACKFILL_ADVANCED,
            Instant.now(),
            null,
            progress.build(),
            0.0);
    catalogue.commit(
        sender::commit,
        outbox -> {
          requests.forEach(request -> RequestWriter.send(outbox, Lane.BACKFILL, request));
          outbox.send(Topics.OPERATIONS, backfill.id(), advanced);
        });
  }

  /** Empty if the track has just been deleted. */
  private Optional<TrackRequest> request(Backfills.Cursor backfill, Track track) {
    BackfillOrder order = backfill.order();
    return catalogue
        .tracks()
        .run(track.id(), requireNonNull(track.runId()))
        .map(
            run ->
                run.replay(track.id(), order.getFrom())
                    .setName(track.name())
                    .setOptions(options(run.options(), order))
                    .setMeta(track.meta())
                    .setTrial(order.getTrial())
                    .setForce(order.getForce())
                    .setRequestId(Backfill.REQUEST_PREFIX + backfill.id())
                    .build());
  }

  /** An edited track that is heard anew gets a run without the edits, which is not served. */
  static Map<String, String> options(Map<String, String> served, BackfillOrder order) {
    Map<String, String> options = new TreeMap<>(served);
    options.putAll(order.getOptions());
    if (order.getFrom() != ReplayStage.TOKENS) {
      options.remove(TrackRun.EDITS);
    }
    return options;
  }

  @Override
  public boolean live() {
    return thread.isAlive();
  }

  @Override
  public boolean ready() {
    return live();
  }

  @Override
  public void close() {
    closed = true;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
