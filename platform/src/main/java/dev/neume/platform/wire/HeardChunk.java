package dev.neume.platform.wire;

import dev.neume.avro.ChunkAccents;
import dev.neume.avro.ChunkOnsets;
import dev.neume.avro.ChunkTokens;
import dev.neume.avro.HeardAccent;
import dev.neume.avro.HeardOnset;
import dev.neume.avro.HeardRun;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.music.Accent;
import dev.neume.music.Hearing;
import dev.neume.music.Onset;
import dev.neume.music.Span;
import dev.neume.music.tokens.TimeShiftTokens;
import dev.neume.topics.Topics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One chunk's records on the three public topics. */
public record HeardChunk(ChunkOnsets onsets, ChunkAccents accents, ChunkTokens tokens) {

  public static HeardChunk of(
      Run run, int chunk, Hearing hearing, @Nullable RecordPosition features) {
    String track = run.getTrackId();
    String id = run.getRunId();
    int count = run.getChunkCount();
    long start = hearing.span().start();
    long end = hearing.span().end();
    int rate = run.getSampleRate();
    List<HeardOnset> onsets =
        hearing.onsets().stream().map(o -> new HeardOnset(o.sample(), o.strength())).toList();
    List<HeardAccent> accents =
        hearing.accents().stream().map(a -> new HeardAccent(a.sample(), a.strength())).toList();
    List<String> tokens = TimeShiftTokens.encode(hearing.events(), start);
    return new HeardChunk(
        new ChunkOnsets(track, id, chunk, count, start, end, rate, onsets),
        new ChunkAccents(track, id, chunk, count, start, end, rate, accents),
        new ChunkTokens(
            track, id, chunk, count, start, end, rate, tokens, features, hearing.words()));
  }

  public static List<HeardChunk> allOf(HeardRun heard) {
    return IntStream.range(0, heard.getTokens().size())
        .mapToObj(
            i ->
                new HeardChunk(
                    heard.getOnsets().get(i), heard.getAccents().get(i), heard.getTokens().get(i)))
        .toList();
  }

  public Hearing hearing() {
    return new Hearing(
        new Span(tokens.getStartSample(), tokens.getEndSample()),
        onsets.getOnsets().stream().map(o -> new Onset(o.getSample(), o.getStrength())).toList(),
        accents.getAccents().stream().map(a -> new Accent(a.getSample(), a.getStrength())).toList(),
        TimeShiftTokens.decode(tokens.getTokens(), tokens.getStartSample()),
        tokens.getWords());
  }

  public void sendTo(Outbox outbox) {
    outbox.send(Topics.ONSETS, tokens.getTrackId(), onsets);
    outbox.send(Topics.ACCENTS, tokens.getTrackId(), accents);
    outbox.send(Topics.TOKENS, tokens.getTrackId(), tokens);
  }
}
