package dev.neume.ingest.service;

import dev.neume.avro.ChunkAudio;
import dev.neume.avro.EventKind;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.ingest.intake.OpenedInput;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.ModelId;
import dev.neume.platform.wire.ChunkKeys;
import dev.neume.platform.wire.ChunkRecords;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.RunRecords;
import dev.neume.platform.worker.PendingRecords;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.PackedSamples;
import dev.neume.signal.RecordingTraits;
import dev.neume.topics.Lane;
import dev.neume.topics.Topics;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A run's record, its STARTED event and all of its chunks, which are committed together.
 *
 * @param chunks sends the chunks, making them one at a time so that length costs no memory
 * @param release frees what {@code chunks} reads from
 */
record RunStart(Run run, String remark, Consumer<Outbox> chunks, Runnable release)
    implements PendingRecords {
  /** About 25 minutes of audio, or 60 MB, which any broker takes within a short transaction. */
  private static final int LARGE_CHUNK_COUNT = 100;

  static RunStart of(Run.Builder builder, OpenedInput take, String remark) {
    Run run = sized(builder, take.traits(), take.spans().size());
    run.setWarnings(RunRecords.warningRecords(take.warnings()));
    if (take instanceof OpenedInput.Midi midi) {
      List<String> kept =
          RunRecords.models(run).stream().filter(ModelId::forNotation).map(ModelId::role).toList();
      run.setModels(run.getModels().stream().filter(m -> kept.contains(m.getRole())).toList());
      run.setFeatures(List.of());
      return ofHearings(run, midi.hearings(), chunk -> null);
    }
    OpenedInput.Audio audio = (OpenedInput.Audio) take;
    return new RunStart(run, remark, outbox -> sendAudio(run, audio, outbox), take::close);
  }

  /** A run that enters at the three public topics. */
  static RunStart ofHearings(
      Run run,
      List<ChunkTranscript> hearings,
      java.util.function.IntFunction<@Nullable RecordPosition> features) {
    return new RunStart(
        run,
        "",
        outbox -> {
          for (int i = 0; i < hearings.size(); i++) {
            ChunkRecords.of(run, i, hearings.get(i), features.apply(i)).sendTo(outbox);
          }
        },
        () -> {});
  }

  static Run sized(Run.Builder run, RecordingTraits traits, int chunkCount) {
    return run.setChunkCount(chunkCount)
        .setSampleCount(traits.sampleCount())
        .setLevel(traits.level())
        .setTuningCents(traits.tuningCents())
        .build();
  }

  private static void sendAudio(Run run, OpenedInput.Audio audio, Outbox outbox) {
    for (int i = 0; i < run.getChunkCount(); i++) {
      AudioChunk chunk = audio.chunk(audio.spans().get(i));
      outbox.send(
          Lane.of(run).audio(),
          ChunkKeys.of(run, i),
          new ChunkAudio(
              run,
              i,
              chunk.span().start(),
              chunk.span().end(),
              chunk.firstSample(),
              ByteBuffer.allocate(0),
              ByteBuffer.wrap(PackedSamples.pack(chunk.samples()))));
    }
  }

  @Override
  public void sendTo(Outbox outbox) {
    outbox.send(RunRecords.event(EventKind.STARTED, run).setDetail(remark).build());
    outbox.send(Topics.RUNS, run.getTrackId(), run);
    chunks.accept(outbox);
  }

  @Override
  public boolean large() {
    return run.getChunkCount() > LARGE_CHUNK_COUNT;
  }

  @Override
  public void close() {
    release.run();
  }
}
