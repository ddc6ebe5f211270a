package dev.neume.ingest.service;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.EventKind;
import dev.neume.avro.FeatureNeed;
import dev.neume.avro.ModelVersion;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.ingest.intake.OpenedInput;
import dev.neume.models.ModelPlan;
import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.music.SampleClock;
import dev.neume.music.Tags;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.blob.WorkClaims;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.metrics.StageMeters;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.worker.BatchHandler;
import dev.neume.platform.worker.PendingRecords;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether a request is new work and, if so, starts its run. */
final class IngestStep implements BatchHandler<TrackRequest> {
  private static final Logger LOG = LoggerFactory.getLogger(IngestStep.class);

  private final Platform platform;
  private final IngestService.Settings settings;
  private final StageMeters meters;
  private final Map<Lane, LaneBackpressure> admissions = new EnumMap<>(Lane.class);

  IngestStep(Platform platform, IngestService.Settings settings) {
    this.platform = platform;
    this.settings = settings;
    this.meters = new StageMeters(platform.meters(), Stage.INGEST);
    for (Lane lane : Lane.values()) {
      admissions.put(lane, new LaneBackpressure(platform.cluster(), lane, settings.maxBacklog()));
    }
  }

  @Override
  public boolean admits(Lane lane) {
    return requireNonNull(admissions.get(lane)).open();
  }

  @Override
  public PendingRecords process(Lane lane, List<ReadRecord<TrackRequest>> batch) {
    ReadRecord<TrackRequest> delivery = batch.get(0);
    DeletionCheck deletion = new DeletionCheck(platform, lane, delivery, runId(delivery));
    return deletion
        .withdrawal()
        .orElseGet(
            () -> {
              Submitter.check(delivery.value());
              TrackRequest request = OriginalFile.stored(delivery.value(), platform);
              return deletion
                  .withdrawalOfContent(request.getAudio())
                  .orElseGet(() -> take(lane, delivery, request, deletion));
            });
  }

  private PendingRecords take(
      Lane lane, ReadRecord<TrackRequest> delivery, TrackRequest request, DeletionCheck deletion) {
    int generation = deletion.generation();
    Options given = Options.parse(request.getOptions());
    TrackFiles files = platform.files(request.getTrackId());
    Optional<ReplaySource> replayed = ReplaySource.of(request, files);
    String key = replayed.map(r -> r.heard().getRun().getAudio()).orElse(request.getAudio());
    try (OriginalFile original = new OriginalFile(platform.blobs(), key)) {
      ModelPlan plan =
          replayed
              .flatMap(r -> r.fixedPlan(given, settings.catalog()))
              .orElseGet(() -> settings.catalog().plan(given));
      String runId = runId(delivery);
      String audio = files.audioDigest(key).orElseGet(original::digest);
      WorkClaims.Work work = work(audio, plan, given, request, generation);
      Optional<String> earlier =
          request.getForce()
              ? Optional.empty()
              : files.claims().claimant(work).filter(id -> !id.equals(runId));
      if (earlier.isPresent() && files.run(earlier.get()).finished()) {
        return answer(EventKind.SKIPPED, request, lane, earlier.get(), generation);
      }
      if (earlier.isPresent() && !files.run(earlier.get()).failed()) {
        return answer(EventKind.JOINED, request, lane, earlier.get(), generation);
      }
      Function<Tags, Run.Builder> run =
          tags ->
              describe(delivery, lane, tags.fill(given).titledAfter(request.getName()), plan)
                  .setAudio(key)
                  .setGeneration(generation);
      RunStart start =
          replayed
              .flatMap(r -> r.start(run.apply(r.tags()), plan, platform))
              .orElseGet(() -> fromAudio(run, plan, original, replayed.isPresent()));
      // A backfill asks with the run's own options, tags included, and is the same work.
      WorkClaims.Work filled =
          work(audio, plan, RunRecords.options(start.run()), request, generation);
      return claimed(start, files, List.of(work, filled), deletion);
    }
  }

  /**
   * Without a title the name counts, since it may become the title. A trial is other work than the
   * run that follows it, whose results must be announced.
   */
  private static WorkClaims.Work work(
      String audio, ModelPlan plan, Options options, TrackRequest request, int generation) {
    Map<String, String> untagged = options.toMap();
    untagged.keySet().removeAll(List.of("title", "artist", "composer", "isrc"));
    return new WorkClaims.Work(
        Digests.id(
            audio,
            plan.models().stream().map(ModelId::checksum).toList(),
            Digests.ofOptions(untagged),
            request.getTrial(),
            generation),
        Digests.id(
            Digests.ofOptions(options.toMap()),
            options.title().isEmpty() ? request.getName() : ""));
  }

  private RunStart fromAudio(
      Function<Tags, Run.Builder> run, ModelPlan plan, OriginalFile original, boolean instead) {
    String remark =
        instead
            ? "started from the audio, as the features have expired or do not suit the models"
            : "";
    OpenedInput take = settings.intake().open(original.file(), plan);
    try {
      return RunStart.of(run.apply(take.tags()), take, remark);
    } catch (RuntimeException e) {
      take.close();
      throw e;
    }
  }

  private PendingRecords claimed(
      RunStart start, TrackFiles files, List<WorkClaims.Work> work, DeletionCheck deletion) {
    Run run = start.run();
    try {
      files.claims().claim(work, run.getRunId());
      Optional<PendingRecords> withdrawal = deletion.withdrawal();
      if (withdrawal.isPresent()) {
        start.close();
        return withdrawal.get();
      }
    } catch (RuntimeException e) {
      start.close();
      throw e;
    }
    requireNonNull(admissions.get(Lane.of(run))).sent(run.getChunkCount());
    meters.processed(run, run.getSampleCount());
    LOG.atInfo()
        .addKeyValue("trackId", run.getTrackId())
        .addKeyValue("runId", run.getRunId())
        .addKeyValue("chunks", run.getChunkCount())
        .log("Starting a run");
    return start;
  }

  @Override
  public PendingRecords setAside(Lane lane, ReadRecord<TrackRequest> delivery, String cause) {
    String runId = runId(delivery);
    DeletionCheck deletion = new DeletionCheck(platform, lane, delivery, runId);
    Optional<PendingRecords> early = deletion.withdrawal();
    if (early.isPresent()) {
      return early.get();
    }
    TrackRequest request = OriginalFile.stored(delivery.value(), platform);
    // The request may have claimed its work before it failed.
    platform.files(request.getTrackId()).run(runId).markFailed(cause);
    return deletion
        .withdrawalOfContent(request.getAudio())
        .or(deletion::withdrawal)
        .orElseGet(() -> failure(lane, delivery, request, cause, deletion.generation()));
  }

  private static PendingRecords failure(
      Lane lane,
      ReadRecord<TrackRequest> delivery,
      TrackRequest request,
      String cause,
      int generation) {
    DeadLetter letter =
        DeadLetters.of(Stage.INGEST, request.getTrackId(), cause)
            .setSource(delivery.position())
            .setRetry(request)
            .setGeneration(generation)
            .build();
    TrackEvent failed =
        RunRecords.event(EventKind.FAILED, request, lane)
            .setRunId(runId(delivery))
            .setGeneration(generation)
            .setDetail(letter.getCause())
            .build();
    return outbox -> {
      outbox.send(letter);
      outbox.send(failed);
    };
  }

  /** The same for every try at one record, and different for every other record. */
  private static String runId(ReadRecord<TrackRequest> delivery) {
    RecordPosition at = delivery.position();
    return Digests.id(
        delivery.value().getTrackId(),
        at.getTopic(),
        at.getPartition(),
        at.getOffset(),
        delivery.writtenAt());
  }

  private static PendingRecords answer(
      EventKind kind, TrackRequest request, Lane lane, String runId, int generation) {
    return outbox ->
        outbox.send(
            RunRecords.event(kind, request, lane)
                .setRunId(runId)
                .setGeneration(generation)
                .build());
  }

  private static Run.Builder describe(
      ReadRecord<TrackRequest> delivery, Lane lane, Options options, ModelPlan plan) {
    TrackRequest request = delivery.value();
    return Run.newBuilder()
        .setTrackId(request.getTrackId())
        .setRunId(runId(delivery))
        .setRequestId(request.getRequestId())
        .setName(request.getName())
        .setMeta(request.getMeta())
        .setTrial(request.getTrial())
        .setOptions(options.toMap())
        .setModels(
            plan.models().stream()
                .map(m -> new ModelVersion(m.role(), m.name(), m.version(), m.checksum()))
                .toList())
        .setFeatures(
            plan.features().stream()
                .map(f -> new FeatureNeed(f.name(), f.contextSamples()))
                .toList())
        .setSampleRate(SampleClock.RATE_HZ)
        .setBackfill(lane == Lane.BACKFILL)
        .setRequestedAt(delivery.writtenAt());
  }
}
