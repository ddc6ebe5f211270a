package dev.neume.api.catalogue;

import dev.neume.avro.Replay;
import dev.neume.avro.ReplayStage;
import dev.neume.avro.TrackRequest;
import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.topics.Lane;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of a track. Its notes and models are known once it is done. */
public record TrackRun(
    String id,
    TrackState state,
    double progress,
    @Nullable String error,
    Lane lane,
    String name,
    String audio,
    Map<String, String> options,
    @Nullable Double seconds,
    Instant startedAt,
    @Nullable Instant endedAt,
    @Nullable Integer noteCount,
    List<ModelId> models,
    boolean trial) {

  /** The option that holds a person's corrections. */
  public static final String EDITS = "edits";

  /** The request that runs this run's audio again, entering at a stage. */
  public TrackRequest.Builder replay(String trackId, ReplayStage from) {
    return TrackRequest.newBuilder()
        .setTrackId(trackId)
        .setName(name)
        .setAudio(audio)
        .setOptions(options)
        .setReplay(new Replay(from, id));
  }

  /** This run's options with some changed. A blank value goes back to its default. */
  public Options optionsWith(Map<String, String> changes) {
    Map<String, String> changed = new HashMap<>(options);
    changed.putAll(changes);
    return Options.parse(changed);
  }
}
