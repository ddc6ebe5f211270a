package dev.neume.platform.wire;

import dev.neume.avro.Run;

/** The keys of audio and feature records, which spread one recording over every worker. */
public final class ChunkKeys {
  private ChunkKeys() {}

  public static String of(Run run, int chunk) {
    return run.getRunId() + "/" + chunk;
  }

  /** Deals a run's chunks round the partitions: hashing would load them unevenly. */
  public static int partition(String key, int partitions) {
    int slash = key.lastIndexOf('/');
    long first = key.substring(0, slash).hashCode();
    return Math.floorMod(first + Integer.parseInt(key.substring(slash + 1)), partitions);
  }
}
