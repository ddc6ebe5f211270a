package dev.neume.platform.wire;

import dev.neume.avro.ChunkTokens;
import dev.neume.avro.HeardDrum;
import dev.neume.music.Drum;
import dev.neume.music.DrumHit;
import dev.neume.music.EnumLabels;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.SongEvidence;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Drums and song evidence as fields of a tokens record. Names from later releases are skipped. */
final class SongRecords {
  private SongRecords() {}

  static List<HeardDrum> drumRecords(List<DrumHit> hits) {
    return hits.stream()
        .map(hit -> new HeardDrum(hit.sample(), EnumLabels.label(hit.drum()), hit.velocity()))
        .toList();
  }

  static List<DrumHit> drums(ChunkTokens tokens) {
    return tokens.getDrums().stream()
        .flatMap(
            hit ->
                Arrays.stream(Drum.values())
                    .filter(drum -> EnumLabels.label(drum).equals(hit.getDrum()))
                    .map(drum -> new DrumHit(hit.getSample(), drum, hit.getVelocity())))
        .toList();
  }

  static Map<String, ByteBuffer> evidenceRecords(SongEvidence evidence) {
    Map<String, ByteBuffer> tables = new TreeMap<>();
    for (EvidenceKind kind : EvidenceKind.values()) {
      if (evidence.has(kind)) {
        tables.put(EnumLabels.label(kind), ByteBuffer.wrap(evidence.bytes(kind)));
      }
    }
    return tables;
  }

  static SongEvidence evidence(ChunkTokens tokens) {
    Map<EvidenceKind, byte[]> tables = new EnumMap<>(EvidenceKind.class);
    for (EvidenceKind kind : EvidenceKind.values()) {
      ByteBuffer table = tokens.getEvidence().get(EnumLabels.label(kind));
      if (table != null) {
        tables.put(kind, AvroBytes.of(table));
      }
    }
    return new SongEvidence(tables);
  }
}
