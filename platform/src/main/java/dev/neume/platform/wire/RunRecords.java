package dev.neume.platform.wire;

import dev.neume.avro.EventKind;
import dev.neume.avro.ModelVersion;
import dev.neume.avro.Run;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.avro.TrackWarning;
import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.music.Warning;
import dev.neume.signal.FeatureRequest;
import dev.neume.signal.RecordingTraits;
import dev.neume.topics.Lane;
import java.time.Instant;
import java.util.List;

/** Reads a run's record as plain values, and makes the records that speak of it. */
public final class RunRecords {
  private RunRecords() {}

  public static Options options(Run run) {
    return Options.parse(run.getOptions());
  }

  public static RecordingTraits traits(Run run) {
    return new RecordingTraits(run.getSampleCount(), run.getLevel(), run.getTuningCents());
  }

  public static List<Warning> warnings(List<TrackWarning> records) {
    return records.stream().map(w -> new Warning(w.getCode(), w.getMessage())).toList();
  }

  public static List<TrackWarning> warningRecords(List<Warning> warnings) {
    return warnings.stream().map(w -> new TrackWarning(w.code(), w.message())).toList();
  }

  public static List<ModelId> models(Run run) {
    return models(run.getModels());
  }

  public static List<ModelId> models(List<ModelVersion> records) {
    return records.stream()
        .map(m -> new ModelId(m.getRole(), m.getName(), m.getVersion(), m.getChecksum()))
        .toList();
  }

  public static List<FeatureRequest> features(Run run) {
    return run.getFeatures().stream()
        .map(need -> new FeatureRequest(need.getName(), need.getContextSamples()))
        .toList();
  }

  public static double seconds(Run run) {
    return (double) run.getSampleCount() / run.getSampleRate();
  }

  /** The request that does this run's work again from its audio. */
  public static TrackRequest request(Run run) {
    return TrackRequest.newBuilder()
        .setTrackId(run.getTrackId())
        .setName(run.getName())
        .setAudio(run.getAudio())
        .setOptions(run.getOptions())
        .setMeta(run.getMeta())
        .setTrial(run.getTrial())
        .build();
  }

  public static TrackEvent.Builder event(EventKind kind, Run run) {
    return event(kind, request(run), Lane.of(run))
        .setRequestId(run.getRequestId())
        .setRunId(run.getRunId())
        .setGeneration(run.getGeneration())
        .setSeconds(seconds(run));
  }

  public static TrackEvent.Builder event(EventKind kind, TrackRequest request, Lane lane) {
    return event(kind, request.getTrackId())
        .setRequestId(request.getRequestId())
        .setName(request.getName())
        .setAudio(request.getAudio())
        .setOptions(request.getOptions())
        .setMeta(request.getMeta())
        .setTrial(request.getTrial())
        .setBackfill(lane == Lane.BACKFILL);
  }

  public static TrackEvent.Builder event(EventKind kind, String trackId) {
    return TrackEvent.newBuilder().setTrackId(trackId).setKind(kind).setAt(Instant.now());
  }
}
