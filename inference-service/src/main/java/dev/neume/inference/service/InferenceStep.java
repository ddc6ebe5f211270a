package dev.neume.inference.service;

import dev.neume.avro.ChunkFeatures;
import dev.neume.avro.DeadLetter;
import dev.neume.avro.FeatureFrames;
import dev.neume.avro.Run;
import dev.neume.inference.decoding.ChunkJob;
import dev.neume.inference.decoding.ChunkTranscriber;
import dev.neume.music.BadInputException;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Span;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.metrics.StageMeters;
import dev.neume.platform.wire.AvroBytes;
import dev.neume.platform.wire.ChunkRecords;
import dev.neume.platform.wire.DeadLetters;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.worker.BatchHandler;
import dev.neume.platform.worker.PendingRecords;
import dev.neume.signal.FeatureChunk;
import dev.neume.signal.FeatureMatrix;
import dev.neume.signal.PackedFrames;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Hears a batch of chunks, and publishes the onsets, accents and tokens of each. */
final class InferenceStep implements BatchHandler<ChunkFeatures> {
  private final BlobStore blobs;
  private final ChunkTranscriber transcriber;
  private final StageMeters meters;

  InferenceStep(Platform platform, ChunkTranscriber transcriber) {
    this.blobs = platform.blobs();
    this.transcriber = transcriber;
    this.meters = new StageMeters(platform.meters(), Stage.INFERENCE);
  }

  @Override
  public PendingRecords process(Lane lane, List<ReadRecord<ChunkFeatures>> all) {
    // Score-service finds that a deleted track's chunks will never come, and drops its run.
    Map<String, Boolean> deleted = new HashMap<>();
    List<ReadRecord<ChunkFeatures>> batch =
        all.stream()
            .filter(d -> !deleted.computeIfAbsent(d.value().getRun().getRunId(), id -> deleted(d)))
            .toList();
    if (batch.isEmpty()) {
      return outbox -> {};
    }
    List<ChunkTranscript> hearings =
        transcriber.hear(batch.stream().map(d -> job(d.value())).toList());
    List<ChunkRecords> heard = new ArrayList<>();
    for (int i = 0; i < batch.size(); i++) {
      ChunkFeatures chunk = batch.get(i).value();
      heard.add(
          ChunkRecords.of(
              chunk.getRun(), chunk.getChunk(), hearings.get(i), batch.get(i).position()));
      meters.processed(chunk.getRun(), hearings.get(i).span().length());
    }
    return outbox -> heard.forEach(chunk -> chunk.sendTo(outbox));
  }

  @Override
  public PendingRecords setAside(Lane lane, ReadRecord<ChunkFeatures> delivery, String cause) {
    if (deleted(delivery)) {
      return outbox -> {};
    }
    DeadLetter letter =
        DeadLetters.of(Stage.INFERENCE, delivery.value().getRun(), cause)
            .setSource(delivery.position())
            .build();
    return outbox -> outbox.send(letter);
  }

  private boolean deleted(ReadRecord<ChunkFeatures> chunk) {
    Run run = chunk.value().getRun();
    return new TrackFiles(blobs, run.getTrackId()).deletedDuring(run);
  }

  private ChunkJob job(ChunkFeatures chunk) {
    Run run = chunk.getRun();
    return new ChunkJob(
        new FeatureChunk(
            new Span(chunk.getStartSample(), chunk.getEndSample()),
            chunk.getFeatures().stream().map(this::matrix).toList(),
            RunRecords.traits(run)),
        RunRecords.options(run),
        RunRecords.models(run));
  }

  private FeatureMatrix matrix(FeatureFrames frames) {
    return new FeatureMatrix(
        frames.getName(),
        frames.getHop(),
        frames.getFirstFrame(),
        frames.getWidth(),
        values(frames));
  }

  private byte[] values(FeatureFrames frames) {
    String key = frames.getBlob();
    if (key != null) {
      return blobs
          .get(key)
          .orElseThrow(() -> new BadInputException("the blob store has no " + key));
    }
    return frames.getPacked() == null
        ? AvroBytes.of(frames.getValues())
        : PackedFrames.unpack(AvroBytes.of(frames.getPacked()), frames.getWidth());
  }
}
