package dev.neume.feature.service;

import dev.neume.avro.ChunkAudio;
import dev.neume.avro.ChunkFeatures;
import dev.neume.avro.FeatureFrames;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.music.Span;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.wire.AvroBytes;
import dev.neume.platform.wire.ChunkKeys;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.wire.WireFormat;
import dev.neume.platform.worker.RecordProcessor;
import dev.neume.platform.worker.TopologyContext;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.FeatureMatrix;
import dev.neume.signal.HalfFloats;
import dev.neume.signal.PackedFrames;
import dev.neume.signal.PackedSamples;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Computes the features that a chunk's run asks for. */
final class FeatureProcessor extends RecordProcessor {
  /** Leaves room in the record for its run, whose texts may take some kilobytes. */
  private static final int MAX_INLINE_BYTES = WireFormat.MAX_RECORD_BYTES - 40_000;

  private final Supplier<FeatureExtractor> extractor;

  FeatureProcessor(TopologyContext topologyContext, Supplier<FeatureExtractor> extractor) {
    super(Stage.FEATURE, topologyContext);
    this.extractor = extractor;
  }

  @Override
  protected void handle(RecordPosition position, byte[] value) {
    ChunkAudio audio = decode(Lane.LIVE.audio(), value);
    Run run = audio.getRun();
    List<FeatureMatrix> features;
    try {
      features = cores.use(() -> meters.timeBatch(1, () -> extract(audio)));
    } catch (RuntimeException e) {
      setAside(
          DeadLetters.of(Stage.FEATURE, run, DeadLetters.cause(e)).setSource(position).build());
      return;
    }
    send(
        Lane.of(run).features(),
        ChunkKeys.of(run, audio.getChunk()),
        new ChunkFeatures(
            run,
            audio.getChunk(),
            audio.getStartSample(),
            audio.getEndSample(),
            pack(features, audio)));
    meters.processed(run, audio.getEndSample() - audio.getStartSample());
  }

  private List<FeatureMatrix> extract(ChunkAudio audio) {
    AudioChunk chunk =
        new AudioChunk(
            new Span(audio.getStartSample(), audio.getEndSample()),
            audio.getFirstSample(),
            audio.getPacked() == null
                ? HalfFloats.decode(AvroBytes.of(audio.getSamples()))
                : PackedSamples.unpack(AvroBytes.of(audio.getPacked())),
            RunRecords.traits(audio.getRun()));
    return extractor.get().extract(chunk, RunRecords.features(audio.getRun())).features();
  }

  /** Features that would overfill the record go through the blob store. */
  private List<FeatureFrames> pack(List<FeatureMatrix> features, ChunkAudio audio) {
    List<FeatureFrames> packed = new ArrayList<>();
    int room = MAX_INLINE_BYTES;
    for (FeatureMatrix matrix : features) {
      byte[] bytes = PackedFrames.pack(matrix.values(), matrix.width());
      boolean fits = bytes.length <= room;
      room -= fits ? bytes.length : 0;
      packed.add(
          new FeatureFrames(
              matrix.name(),
              matrix.hop(),
              matrix.firstFrame(),
              matrix.width(),
              ByteBuffer.allocate(0),
              fits ? null : patiently(() -> store(matrix, audio)),
              fits ? ByteBuffer.wrap(bytes) : null));
    }
    return packed;
  }

  private String store(FeatureMatrix matrix, ChunkAudio audio) {
    Run run = audio.getRun();
    String key =
        new TrackFiles(blobs, run.getTrackId())
            .featureKey(run.getRunId(), audio.getChunk(), matrix.name());
    blobs.put(key, matrix.values());
    return key;
  }
}
