package dev.neume.api.catalogue;

/** How far a track, a request or a run has come. */
public enum TrackState {
  QUEUED,
  RUNNING,
  DONE,
  FAILED;

  public boolean ended() {
    return this == DONE || this == FAILED;
  }
}
