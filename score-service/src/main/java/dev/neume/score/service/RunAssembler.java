package dev.neume.score.service;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.EventKind;
import dev.neume.avro.HeardRun;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.avro.Transcription;
import dev.neume.models.ModelCatalog;
import dev.neume.music.BadInputException;
import dev.neume.platform.OutageException;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.worker.RecordProcessor;
import dev.neume.platform.worker.TopologyContext;
import dev.neume.topics.Stage;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Collects each run's records, in any order, and ends the run: done when all have come, failed when
 * a stage has set one aside or one is lost. Only this class ends a run that has started.
 */
final class RunAssembler extends RecordProcessor {
  private static final Logger LOG = LoggerFactory.getLogger(RunAssembler.class);

  /** Onsets, accents and tokens. */
  private static final int RECORDS_PER_CHUNK = 3;

  /** How often open runs are looked over, and so how long one waits before a sweep is asked for. */
  static final Duration REVIEW = Duration.ofSeconds(5);

  private static final int MAX_PROGRESS_EVENTS = 50;
  private static final int MIN_CHUNKS_PER_PROGRESS_EVENT = 4;

  private final ScoreMeters scoreMeters;
  private final MissingRecords missing;
  private final RunResults results;

  /** When each open run was first seen by a review. It need not survive a restart. */
  private final Map<String, Long> noticedAt = new HashMap<>();

  private @Nullable OpenRuns open;
  private int reportedOpen;

  RunAssembler(
      TopologyContext topologyContext,
      ScoreMeters meters,
      MissingRecords missing,
      ModelCatalog catalog) {
    super(Stage.SCORE, topologyContext);
    this.scoreMeters = meters;
    this.missing = missing;
    this.results = new RunResults(catalog);
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    super.init(context);
    open = new OpenRuns(context);
    context.schedule(REVIEW, PunctuationType.WALL_CLOCK_TIME, this::review);
  }

  @Override
  protected void handle(RecordPosition position, byte[] value) {
    Topic<?> topic =
        Topics.GATHERED.stream()
            .filter(t -> t.name().equals(position.getTopic()))
            .findFirst()
            .orElseThrow();
    gather(topic, value);
  }

  private void gather(Topic<?> topic, byte[] value) {
    SpecificRecord record = decode(topic, value);
    String runId = (String) record.get(topic.schema().getField("runId").pos());
    Schema.Field chunkField = topic.schema().getField("chunk");
    int chunk = chunkField == null ? 0 : (Integer) record.get(chunkField.pos());
    // This stage's own dead letters, and those of requests, concern no open run.
    if (record instanceof DeadLetter letter
        && (runId.isEmpty() || letter.getStage().equals(Stage.SCORE.label()))) {
      return;
    }
    if (open().add(runId, topic, chunk, value)) {
      if (topic.equals(Topics.RUNS)) {
        // What was noticed before was an orphan; the wait for lost chunks starts now.
        noticedAt.remove(runId);
        open().started(runId, writtenAt());
      }
      run(runId).ifPresent(run -> advance(run, chunkField != null));
    }
  }

  private void advance(Run run, boolean chunkCame) {
    String runId = run.getRunId();
    Optional<byte[]> letter = open().get(runId, Topics.DEAD_LETTERS, 0);
    int count = open().count(runId);
    int expected = RECORDS_PER_CHUNK * run.getChunkCount();
    int step =
        RECORDS_PER_CHUNK
            * Math.max(MIN_CHUNKS_PER_PROGRESS_EVENT, run.getChunkCount() / MAX_PROGRESS_EVENTS);
    if (letter.isPresent()) {
      fail(run, decode(Topics.DEAD_LETTERS, letter.get()).getCause());
    } else if (count >= expected) {
      finish(run);
    } else if (chunkCame && count % step == 0) {
      send(
          RunRecords.event(EventKind.PROGRESS, run.getTrackId())
              .setRunId(runId)
              .setBackfill(run.getBackfill())
              .setSeconds(RunRecords.seconds(run))
              .setProgress((float) count / expected)
              .build());
    }
  }

  private void finish(Run run) {
    Optional<Transcription> stored;
    try {
      HeardRun heard =
          new HeardRun(
              run, all(run, Topics.ONSETS), all(run, Topics.ACCENTS), all(run, Topics.TOKENS));
      Supplier<Optional<Transcription>> work = () -> patiently(() -> results.store(heard, blobs));
      stored = cores.use(() -> meters.timeBatch(run.getChunkCount(), work));
    } catch (OutageException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      giveUp(run, DeadLetters.cause(e));
      return;
    }
    open().remove(run.getRunId());
    stored.ifPresent(transcription -> announce(run, transcription));
  }

  private void announce(Run run, Transcription transcription) {
    if (!run.getTrial()) {
      send(Topics.TRANSCRIPTIONS, run.getTrackId(), transcription);
    }
    send(RunRecords.event(EventKind.DONE, run).setProgress(1).setResult(transcription).build());
    meters.processed(run, run.getSampleCount());
    scoreMeters.done(run, transcription.getWarnings());
    LOG.atInfo()
        .addKeyValue("trackId", run.getTrackId())
        .addKeyValue("runId", run.getRunId())
        .addKeyValue("notes", transcription.getNoteCount())
        .log("Finished a run");
  }

  private <T extends SpecificRecord> List<T> all(Run run, Topic<T> topic) {
    return IntStream.range(0, run.getChunkCount())
        .mapToObj(
            chunk ->
                decode(
                    topic,
                    open()
                        .get(run.getRunId(), topic, chunk)
                        .orElseThrow(() -> new BadInputException(lost(run)))))
        .toList();
  }

  private void giveUp(Run run, String cause) {
    if (markFailed(run, cause)) {
      DeadLetter letter = DeadLetters.of(Stage.SCORE, run, cause).build();
      setAside(letter);
      announceFailure(run, letter.getCause());
    }
  }

  private void fail(Run run, String cause) {
    if (markFailed(run, cause)) {
      announceFailure(run, cause);
    }
  }

  /** Closes the run, and says whether it was still wanted. */
  private boolean markFailed(Run run, String cause) {
    boolean wanted = patiently(() -> RunResults.fail(run, cause, blobs));
    open().remove(run.getRunId());
    return wanted;
  }

  private void announceFailure(Run run, String cause) {
    send(RunRecords.event(EventKind.FAILED, run).setDetail(cause).build());
    scoreMeters.failed();
  }

  /** Fails runs whose missing chunks can no longer come, and drops chunks of runs that ended. */
  private void review(long now) {
    List<String> ids = open().ids();
    noticedAt.keySet().retainAll(new HashSet<>(ids));
    for (String runId : ids) {
      Long noticed = noticedAt.putIfAbsent(runId, now);
      if (noticed != null && missing.settledSince(noticed)) {
        run(runId).ifPresentOrElse(this::endWithStrays, () -> open().remove(runId));
      }
    }
    reportOpen(ids.size());
  }

  private void endWithStrays(Run run) {
    missing
        .strays(run, open().startedAt(run))
        .ifPresent(
            strays -> {
              for (MissingRecords.Stray stray : strays) {
                if (isOpen(run)) {
                  gather(stray.topic(), stray.value());
                }
              }
              if (isOpen(run)) {
                // It fails here, naming what is lost, unless only its count was wrong.
                finish(run);
              }
            });
  }

  private boolean isOpen(Run run) {
    return open().get(run.getRunId(), Topics.RUNS, 0).isPresent();
  }

  private String lost(Run run) {
    int[] absent =
        IntStream.range(0, run.getChunkCount())
            .filter(
                chunk ->
                    Stream.of(Topics.ONSETS, Topics.ACCENTS, Topics.TOKENS)
                        .anyMatch(topic -> open().get(run.getRunId(), topic, chunk).isEmpty()))
            .toArray();
    return absent.length
        + " of its "
        + run.getChunkCount()
        + " chunks never arrived, first chunk "
        + absent[0]
        + "; a record expired or could not be read, so retry the track";
  }

  private Optional<Run> run(String runId) {
    return open().get(runId, Topics.RUNS, 0).map(bytes -> decode(Topics.RUNS, bytes));
  }

  private OpenRuns open() {
    return requireNonNull(open);
  }

  private void reportOpen(int count) {
    scoreMeters.openRunsChanged(count - reportedOpen);
    reportedOpen = count;
  }

  @Override
  public void close() {
    reportOpen(0);
  }
}
