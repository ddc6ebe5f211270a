package dev.neume.ingest.service;

import dev.neume.avro.ChunkFeatures;
import dev.neume.avro.ChunkTokens;
import dev.neume.avro.FeatureFrames;
import dev.neume.avro.HeardRun;
import dev.neume.avro.Run;
import dev.neume.models.ModelPlan;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.LocalBlob;
import dev.neume.platform.kafka.RecordFinder;
import dev.neume.platform.wire.ChunkKeys;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.wire.WireFormat;
import dev.neume.signal.FeatureRequest;
import dev.neume.topics.Lane;
import dev.neume.topics.Topic;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A finished run's feature records, copied from their topic to a temporary file. All are found
 * before any is sent again, since retention may have taken some.
 */
final class RetainedFeatures implements AutoCloseable {
  private final WireFormat wire;
  private final LocalBlob spool;

  private RetainedFeatures(WireFormat wire, LocalBlob spool) {
    this.wire = wire;
    this.spool = spool;
  }

  static Optional<RetainedFeatures> collect(HeardRun heard, ModelPlan plan, Platform platform) {
    List<FeatureRequest> retained = RunRecords.features(heard.getRun());
    if (!plan.features().stream().allMatch(need -> covered(need, retained))) {
      return Optional.empty();
    }
    try {
      LocalBlob spool = new LocalBlob(Files.createTempFile("neume-features", ""), true);
      boolean whole = false;
      try {
        whole = copy(heard, platform, spool.file());
        return whole ? Optional.of(new RetainedFeatures(platform.wire(), spool)) : Optional.empty();
      } finally {
        if (!whole) {
          spool.close();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean covered(FeatureRequest need, List<FeatureRequest> retained) {
    return retained.stream()
        .anyMatch(f -> f.name().equals(need.name()) && f.contextSamples() >= need.contextSamples());
  }

  private static boolean copy(HeardRun heard, Platform platform, Path file) throws IOException {
    try (RecordFinder finder = new RecordFinder(platform.cluster());
        DataOutputStream out =
            new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (ChunkTokens tokens : heard.getTokens()) {
        Optional<byte[]> value =
            Optional.ofNullable(tokens.getFeatures())
                .flatMap(finder::at)
                .filter(
                    bytes -> belongs(bytes, tokens.getChunk(), heard.getRun(), platform.wire()));
        if (value.isEmpty()) {
          return false;
        }
        out.writeInt(value.get().length);
        out.write(value.get());
      }
      return true;
    }
  }

  /** A topic that was deleted and made again has other records at the same offsets. */
  private static boolean belongs(byte[] value, int chunk, Run run, WireFormat wire) {
    ChunkFeatures found = wire.decode(Lane.LIVE.features(), value);
    return found.getChunk() == chunk
        && found.getRun().getChunkCount() == run.getChunkCount()
        && found.getRun().getAudio().equals(run.getAudio());
  }

  void sendAs(Run run, Outbox outbox) {
    Topic<ChunkFeatures> topic = Lane.of(run).features();
    try (DataInputStream in = new DataInputStream(Files.newInputStream(spool.file()))) {
      for (int i = 0; i < run.getChunkCount(); i++) {
        ChunkFeatures features = wire.decode(topic, in.readNBytes(in.readInt()));
        features.getFeatures().removeIf(kept -> !needed(kept, run));
        features.setRun(run);
        outbox.send(topic, ChunkKeys.of(run, i), features);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean needed(FeatureFrames kept, Run run) {
    return run.getFeatures().stream().anyMatch(need -> need.getName().equals(kept.getName()));
  }

  @Override
  public void close() {
    spool.close();
  }
}
