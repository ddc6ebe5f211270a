package dev.neume.topics;

import dev.neume.avro.ChunkAudio;
import dev.neume.avro.ChunkFeatures;
import dev.neume.avro.Run;
import dev.neume.avro.TrackRequest;

/** Live and backfill work travel apart as far as inference, so that workers can prefer live. */
public enum Lane {
  LIVE(""),
  BACKFILL(".backfill");

  private final String suffix;

  Lane(String suffix) {
    this.suffix = suffix;
  }

  public static Lane of(Run run) {
    return run.getBackfill() ? BACKFILL : LIVE;
  }

  public Topic<TrackRequest> tracks() {
    return new Topic<>("neume.tracks" + suffix, TrackRequest.class, TrackRequest.SCHEMA$, false);
  }

  public Topic<ChunkAudio> audio() {
    return new Topic<>("neume.audio" + suffix, ChunkAudio.class, ChunkAudio.SCHEMA$, true);
  }

  public Topic<ChunkFeatures> features() {
    return new Topic<>("neume.features" + suffix, ChunkFeatures.class, ChunkFeatures.SCHEMA$, true);
  }
}
