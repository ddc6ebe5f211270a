package dev.neume.app.fault;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.Transcriber;
import dev.neume.app.testing.Eventually;
import dev.neume.app.testing.PluckedTune;
import dev.neume.app.testing.Records;
import dev.neume.avro.EventKind;
import dev.neume.avro.Run;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.Transcription;
import dev.neume.music.Format;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.OpenTransaction;
import dev.neume.platform.kafka.ReadRecord;
import dev.neume.platform.kafka.TopicReader;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** The tracks that a fault test has had accepted, and what must hold of them in the end. */
final class AcceptedTracks {
  /** Short chunks, so that short tracks are spread over workers and gathered again. */
  static final String CHUNK_FLAG = "--chunk-seconds=2";

  static final String TITLE = "Take";

  /** Tracks share so many recordings, each of which is transcribed directly once. */
  private static final int RECORDINGS = 12;

  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final List<Path> recordings = new ArrayList<>();
  private final Map<String, Path> accepted = new ConcurrentHashMap<>();

  AcceptedTracks(Path folder, long seed) throws IOException {
    for (int i = 0; i < RECORDINGS; i++) {
      recordings.add(
          PluckedTune.of(seed * RECORDINGS + i, 2 + i % 3).writeTo(folder.resolve(i + ".wav")));
    }
  }

  Path recording(int track) {
    return recordings.get(track % RECORDINGS);
  }

  void add(String trackId, Path recording) {
    accepted.put(trackId, recording);
  }

  Set<String> ids() {
    return Set.copyOf(accepted.keySet());
  }

  /** Follows the events until {@code enough} holds of the tracks that have ended. */
  static void awaitEndings(
      TopicReader<TrackEvent> events, Set<String> ended, Predicate<Set<String>> enough) {
    while (!enough.test(ended)) {
      int before = ended.size();
      Eventually.until(
          "another track ends, after " + before,
          PATIENCE,
          () -> {
            OutageException.outwait(PATIENCE, () -> events.poll(Duration.ofMillis(50))).stream()
                .map(ReadRecord::value)
                .filter(AcceptedTracks::ends)
                .forEach(event -> ended.add(event.getTrackId()));
            return ended.size() > before;
          });
    }
  }

  /**
   * Asserts the promise, as a {@code read_committed} reader sees the topics, once all work is over.
   *
   * @return the figures, as words
   */
  String assertEachOnce(Platform platform) {
    Cluster cluster = platform.cluster();
    Eventually.until(
        "no transaction is open",
        () -> OpenTransaction.in(cluster, cluster.partitions(cluster.topicNames())).isEmpty());
    assertThat(Records.all(platform, Topics.DEAD_LETTERS)).isEmpty();
    List<Run> runs = Records.all(platform, Topics.RUNS);
    List<String> tracks = sorted(runs.stream().map(Run::getTrackId));
    assertThat(tracks).isEqualTo(sorted(accepted.keySet().stream()));
    List<TrackEvent> events = Records.all(platform, Topics.EVENTS);
    assertThat(sorted(events.stream().filter(AcceptedTracks::ends).map(TrackEvent::getTrackId)))
        .isEqualTo(tracks);
    List<Transcription> results = Records.all(platform, Topics.TRANSCRIPTIONS);
    assertThat(sorted(results.stream().map(Transcription::getTrackId))).isEqualTo(tracks);

    List<String> chunks =
        sorted(
            runs.stream()
                .flatMap(
                    r -> IntStream.range(0, r.getChunkCount()).mapToObj(i -> r.getRunId() + i)));
    assertThat(chunks).hasSizeGreaterThan(tracks.size());
    for (Topic<?> topic : List.of(Topics.ONSETS, Topics.ACCENTS, Topics.TOKENS)) {
      assertThat(sorted(Records.all(platform, topic).stream().map(AcceptedTracks::chunkOf)))
          .as(topic.name())
          .isEqualTo(chunks);
    }
    assertSameBytesAsDirect(platform, results);
    return tracks.size() + " tracks and " + chunks.size() + " chunks, each once";
  }

  private void assertSameBytesAsDirect(Platform platform, List<Transcription> results) {
    Map<Path, Map<Format, byte[]>> expected = new HashMap<>();
    try (Transcriber direct = Transcriber.create()) {
      for (Transcription result : results) {
        Path recording = accepted.get(result.getTrackId());
        TrackFiles files = platform.files(result.getTrackId());
        expected
            .computeIfAbsent(
                recording, file -> direct.transcribe(file, Map.of("title", TITLE), Format.all()))
            .forEach(
                (format, bytes) ->
                    assertThat(files.result(result.getRunId(), format))
                        .as("%s of %s", format, result.getTrackId())
                        .hasValue(bytes));
      }
    }
  }

  private static boolean ends(TrackEvent event) {
    return event.getKind() == EventKind.DONE || event.getKind() == EventKind.FAILED;
  }

  private static String chunkOf(SpecificRecord record) {
    Schema schema = record.getSchema();
    return record.get(schema.getField("runId").pos())
        + ""
        + record.get(schema.getField("chunk").pos());
  }

  private static List<String> sorted(Stream<String> ids) {
    return ids.sorted().toList();
  }
}
