package dev.neume.music.song;

import dev.neume.music.SampleClock;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What models heard in one chunk or a whole track but left undecided, as rows of unsigned bytes.
 * Immutable. Frame {@code t} of a recording is centred on sample {@code t * HOP}.
 */
public final class SongEvidence {
  public static final int HOP = SampleClock.RATE_HZ / 50;

  /** The frames that a row covers in the tables that change slowly. */
  public static final int SLOW_FRAMES = 8;

  /** For MIDI input, and for runs that had no song model. */
  public static final SongEvidence NONE = new SongEvidence(Map.of());

  private final Map<EvidenceKind, byte[]> tables = new EnumMap<>(EvidenceKind.class);

  /** Takes over the arrays, each of which holds whole rows. */
  public SongEvidence(Map<EvidenceKind, byte[]> tables) {
    this.tables.putAll(tables);
  }

  /** Joins the evidence of a track's chunks, given in order. */
  public static SongEvidence join(List<SongEvidence> chunks) {
    Map<EvidenceKind, ByteArrayOutputStream> joined = new EnumMap<>(EvidenceKind.class);
    for (SongEvidence chunk : chunks) {
      chunk.tables.forEach(
          (kind, bytes) ->
              joined
                  .computeIfAbsent(kind, absent -> new ByteArrayOutputStream())
                  .writeBytes(bytes));
    }
    Map<EvidenceKind, byte[]> tables = new EnumMap<>(EvidenceKind.class);
    joined.forEach((kind, bytes) -> tables.put(kind, bytes.toByteArray()));
    return new SongEvidence(tables);
  }

  /** These tables and those of another model, for the same frames. */
  public SongEvidence and(SongEvidence other) {
    SongEvidence both = new SongEvidence(tables);
    both.tables.putAll(other.tables);
    return both;
  }

  /** A probability as a table holds it. */
  public static byte stored(double probability) {
    return (byte) Math.max(0, Math.min(255, Math.round(255 * probability)));
  }

  public boolean has(EvidenceKind kind) {
    return tables.containsKey(kind);
  }

  public int rows(EvidenceKind kind) {
    return table(kind).length / kind.width();
  }

  /** From 0 to 255. */
  public int value(EvidenceKind kind, int row, int column) {
    return Byte.toUnsignedInt(table(kind)[row * kind.width() + column]);
  }

  /** From 0 to 1. */
  public float probability(EvidenceKind kind, int row, int column) {
    return value(kind, row, column) / 255f;
  }

  /** The probability of a beat in each frame. Empty if the model did not run. */
  public float[] beats() {
    return column(EvidenceKind.BEATS, 0);
  }

  /** The probability of a bar's first beat in each frame. Empty if the model did not run. */
  public float[] downbeats() {
    return column(EvidenceKind.BEATS, 1);
  }

  /** One column of probabilities. */
  public float[] column(EvidenceKind kind, int column) {
    float[] values = new float[rows(kind)];
    for (int row = 0; row < values.length; row++) {
      values[row] = probability(kind, row, column);
    }
    return values;
  }

  /** A copy of a table's bytes, row by row. */
  public byte[] bytes(EvidenceKind kind) {
    return table(kind).clone();
  }

  private byte[] table(EvidenceKind kind) {
    byte[] table = tables.get(kind);
    return table == null ? new byte[0] : table;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof SongEvidence that
        && tables.keySet().equals(that.tables.keySet())
        && tables.keySet().stream().allMatch(kind -> Arrays.equals(table(kind), that.table(kind)));
  }

  @Override
  public int hashCode() {
    return tables.values().stream().mapToInt(Arrays::hashCode).sum();
  }
}
