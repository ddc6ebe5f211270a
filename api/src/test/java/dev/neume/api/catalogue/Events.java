package dev.neume.api.catalogue;

import dev.neume.avro.EventKind;
import dev.neume.avro.ModelVersion;
import dev.neume.avro.StoredEvent;
import dev.neume.avro.StoredTrack;
import dev.neume.avro.Summary;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackWarning;
import dev.neume.avro.Transcription;
import dev.neume.music.Warning;
import dev.neume.platform.Digests;
import dev.neume.platform.wire.WireFormat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Makes a track's events, each a second after the one before. */
final class Events {
  static {
    // Copying a record needs Avro to trust its classes, which this sees to.
    WireFormat.reader(TrackEvent.class);
  }

  final List<TrackEvent> all = new ArrayList<>();
  private final String trackId;
  private final String name;
  private Instant now;
  private int generation;

  Events(String trackId, String name, long startSecond) {
    this.trackId = trackId;
    this.name = name;
    this.now = Instant.ofEpochSecond(startSecond);
  }

  Events() {
    this("t", "take.wav", 1000);
  }

  /** A request whose id starts as a backfill's do is in the backfill lane. */
  Events add(EventKind kind, String request, String run) {
    now = now.plusSeconds(1);
    all.add(
        TrackEvent.newBuilder()
            .setTrackId(trackId)
            .setName(name)
            .setKind(kind)
            .setGeneration(kind == EventKind.ACCEPTED ? 0 : generation)
            .setAt(now)
            .setRequestId(request)
            .setRunId(run)
            .setBackfill(request.startsWith(Backfill.REQUEST_PREFIX))
            .setSeconds(run.isEmpty() ? 0 : 10)
            .setProgress(0.5f)
            .setDetail(kind == EventKind.FAILED ? "broken" : "")
            .build());
    return this;
  }

  Events accepted(String request) {
    return add(EventKind.ACCEPTED, request, "");
  }

  Events started(String request, String run) {
    return accepted(request).add(EventKind.STARTED, request, run);
  }

  Events finished(String request, String run) {
    return started(request, run).add(EventKind.DONE, request, run);
  }

  Events deleted() {
    generation++;
    return add(EventKind.DELETED, "", "").last(event -> event.setName(""));
  }

  Events last(Consumer<TrackEvent> change) {
    return last(1, change);
  }

  Events last(int count, Consumer<TrackEvent> change) {
    all.subList(all.size() - count, all.size()).forEach(change);
    return this;
  }

  /** Gives the last event, a DONE, what its run found. */
  Events found(String key, int tempo, String metre, String... parts) {
    return last(
        done ->
            done.setResult(
                Transcription.newBuilder()
                    .setTrackId(trackId)
                    .setRunId(done.getRunId())
                    .setName(name)
                    .setOptions(Map.of())
                    .setModels(
                        List.of(
                            new ModelVersion(
                                "notes", "model-" + tempo % 2, "1", Digests.id(tempo % 2))))
                    .setSeconds(10)
                    .setNoteCount(20)
                    .setFiles(Map.of())
                    .setSummary(new Summary(key, tempo, metre, List.of(parts), 0.9))
                    .setWarnings(
                        parts.length == 0
                            ? List.of(new TrackWarning(Warning.NO_MUSIC, "None."))
                            : List.of())
                    .setGeneration(generation)
                    .build()));
  }

  /** As the topic delivers them: the later an event, the higher its offset. */
  List<StoredEvent> delivered() {
    return all.stream().map(e -> new StoredEvent(e, 0, e.getAt().getEpochSecond())).toList();
  }

  StoredTrack stored() {
    return TrackMerge.merge(
        TrackMerge.of(trackId, List.of(), List.of()),
        TrackMerge.of(trackId, delivered(), List.of()));
  }

  TrackHistory trackHistory() {
    return new TrackHistory(stored());
  }

  Track track() {
    return trackHistory().track().orElseThrow();
  }
}
