package dev.neume.platform.wire;

import dev.neume.avro.ChunkAccents;
import dev.neume.avro.ChunkOnsets;
import dev.neume.avro.ChunkTokens;
import dev.neume.avro.HeardAccent;
import dev.neume.avro.HeardGesture;
import dev.neume.avro.HeardOnset;
import dev.neume.avro.HeardRun;
import dev.neume.avro.RecordPosition;
import dev.neume.avro.Run;
import dev.neume.music.Accent;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.EnumLabels;
import dev.neume.music.Gesture;
import dev.neume.music.Onset;
import dev.neume.music.Span;
import dev.neume.music.tokens.TimeShiftTokens;
import dev.neume.topics.Topics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One chunk's records on the three public topics. */
public record ChunkRecords(ChunkOnsets onsets, ChunkAccents accents, ChunkTokens tokens) {

  public static ChunkRecords of(
      Run run, int chunk, ChunkTranscript hearing, @Nullable RecordPosition features) {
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
    return new ChunkRecords(
        new ChunkOnsets(track, id, chunk, count, start, end, rate, onsets, run.getMeta()),
        new ChunkAccents(
            track,
            id,
            chunk,
            count,
            start,
            end,
            rate,
            accents,
            records(hearing, Gesture.Family.ARTICULATION),
            run.getMeta()),
        ChunkTokens.newBuilder()
            .setTrackId(track)
            .setRunId(id)
            .setChunk(chunk)
            .setChunkCount(count)
            .setStartSample(start)
            .setEndSample(end)
            .setSampleRate(rate)
            .setMeta(run.getMeta())
            .setMidi(hearing.midi().map(MidiRecords::record).orElse(null))
            .setTokens(tokens)
            .setFeatures(features)
            .setWords(hearing.words())
            .setOrnaments(records(hearing, Gesture.Family.ORNAMENT))
            .setStyles(records(hearing, Gesture.Family.STYLE))
            .setDrums(SongRecords.drumRecords(hearing.drums()))
            .setEvidence(SongRecords.evidenceRecords(hearing.song()))
            .build());
  }

  public static List<ChunkRecords> allOf(HeardRun heard) {
    return IntStream.range(0, heard.getTokens().size())
        .mapToObj(
            i ->
                new ChunkRecords(
                    heard.getOnsets().get(i), heard.getAccents().get(i), heard.getTokens().get(i)))
        .toList();
  }

  public ChunkTranscript hearing() {
    return new ChunkTranscript(
            new Span(tokens.getStartSample(), tokens.getEndSample()),
            onsets.getOnsets().stream()
                .map(o -> new Onset(o.getSample(), o.getStrength()))
                .toList(),
            accents.getAccents().stream()
                .map(a -> new Accent(a.getSample(), a.getStrength()))
                .toList(),
            TimeShiftTokens.decode(tokens.getTokens(), tokens.getStartSample()),
            tokens.getWords(),
            Stream.of(accents.getArticulations(), tokens.getOrnaments(), tokens.getStyles())
                .flatMap(List::stream)
                .flatMap(ChunkRecords::gesture)
                .toList(),
            SongRecords.drums(tokens),
            SongRecords.evidence(tokens))
        .withMidi(Optional.ofNullable(tokens.getMidi()).map(MidiRecords::content));
  }

  private static List<HeardGesture> records(ChunkTranscript hearing, Gesture.Family family) {
    return hearing.gestures().stream()
        .filter(g -> g.family() == family)
        .map(
            g ->
                new HeardGesture(
                    g.sample(),
                    EnumLabels.label(g.kind()),
                    g.length(),
                    g.semitones(),
                    g.strength()))
        .toList();
  }

  /** Nothing for a kind that only a later release knows. */
  private static Stream<Gesture> gesture(HeardGesture g) {
    return Arrays.stream(Gesture.Kind.values())
        .filter(kind -> EnumLabels.label(kind).equals(g.getKind()))
        .map(
            kind ->
                new Gesture(g.getSample(), kind, g.getLength(), g.getSemitones(), g.getStrength()));
  }

  public void sendTo(Outbox outbox) {
    outbox.send(Topics.ONSETS, tokens.getTrackId(), onsets);
    outbox.send(Topics.ACCENTS, tokens.getTrackId(), accents);
    outbox.send(Topics.TOKENS, tokens.getTrackId(), tokens);
  }
}
