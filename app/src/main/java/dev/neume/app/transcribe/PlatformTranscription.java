package dev.neume.app.transcribe;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.neume.avro.EventKind;
import dev.neume.avro.TrackEvent;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.music.Warning;
import dev.neume.platform.OutageException;
import dev.neume.platform.Platform;
import dev.neume.platform.SetupException;
import dev.neume.platform.blob.DeletionMarker;
import dev.neume.platform.blob.RunFiles;
import dev.neume.platform.cli.CommandRunner;
import dev.neume.platform.kafka.Submitter;
import dev.neume.platform.kafka.TopicReader;
import dev.neume.topics.Lane;
import dev.neume.topics.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Submits inputs to a platform, follows their events, and fetches their results. */
final class PlatformTranscription {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Platform platform;
  private final ResultReporter outcomes;
  private final long maxBytes;
  private final Map<String, InputFile> byRequest = new HashMap<>();
  private final Map<String, List<InputFile>> byRun = new HashMap<>();

  /** The runs that have answered requests for each track. */
  private final Map<String, Set<String>> runsOfTrack = new HashMap<>();

  /** Kept because a run may end just before the event that says a request has joined it. */
  private final Map<String, TrackEvent> endings = new HashMap<>();

  PlatformTranscription(Platform platform, ResultReporter outcomes, long maxBytes) {
    this.platform = platform;
    this.outcomes = outcomes;
    this.maxBytes = maxBytes;
  }

  /**
   * @param working false once the services of this process have stopped
   */
  void transcribe(List<InputFile> inputs, Options options, boolean force, BooleanSupplier working) {
    try (TopicReader<TrackEvent> events = new TopicReader<>(platform, Topics.EVENTS);
        Submitter submitter = new Submitter(platform)) {
      events.seek(events.ends());
      Iterator<InputFile> waiting = inputs.iterator();
      while (waiting.hasNext() || !byRequest.isEmpty() || !byRun.isEmpty()) {
        if (!working.getAsBoolean()) {
          throw new SetupException(
              "the services stopped before the work was done; see --log-level error");
        }
        if (waiting.hasNext()) {
          submit(submitter, waiting.next(), options, force);
        }
        Duration wait = waiting.hasNext() ? Duration.ZERO : POLL;
        OutageException.outwait(PATIENCE, () -> events.poll(wait))
            .forEach(event -> follow(event.value()));
      }
    }
  }

  private void submit(Submitter submitter, InputFile input, Options options, boolean force) {
    try {
      // Ingest would refuse it too, but only after it had been copied to the blob store.
      if (Files.size(input.file()) > maxBytes) {
        throw new BadInputException("the file is larger than the limit of " + maxBytes + " bytes");
      }
      TrackRequest request =
          submitter
              .store(input.file(), input.name(), options, Optional.empty())
              .setForce(force)
              .build();
      submitter.submit(Lane.LIVE, List.of(request));
      byRequest.put(request.getRequestId(), input);
      runsOfTrack.putIfAbsent(request.getTrackId(), new HashSet<>());
    } catch (IOException | BadInputException e) {
      outcomes.failed(input, CommandRunner.describe(e));
    }
  }

  private void follow(TrackEvent event) {
    Set<String> runs = runsOfTrack.get(event.getTrackId());
    if (runs == null || event.getKind() == EventKind.ACCEPTED) {
      return;
    }
    String runId = event.getRunId();
    InputFile answered = byRequest.remove(event.getRequestId());
    if (answered != null) {
      byRun.computeIfAbsent(runId, id -> new ArrayList<>()).add(answered);
      runs.add(runId);
    }
    switch (event.getKind()) {
      case DONE, SKIPPED, FAILED -> endings.put(runId, event);
      case PROGRESS ->
          byRun
              .getOrDefault(runId, List.of())
              .forEach(input -> outcomes.advance(input, event.getProgress()));
      case DELETED ->
          runs.stream()
              .flatMap(run -> Stream.ofNullable(byRun.remove(run)).flatMap(List::stream))
              .forEach(input -> outcomes.failed(input, DeletionMarker.DELETED));
      default -> {}
    }
    TrackEvent ending = endings.get(runId);
    if (ending != null && byRun.containsKey(runId)) {
      requireNonNull(byRun.remove(runId)).forEach(input -> end(input, ending));
    }
  }

  private void end(InputFile input, TrackEvent ending) {
    if (ending.getKind() == EventKind.FAILED) {
      outcomes.failed(input, ending.getDetail());
      return;
    }
    Map<Format, byte[]> results = new EnumMap<>(Format.class);
    Set<Format> wanted = EnumSet.of(Format.JSON);
    wanted.addAll(outcomes.needed());
    for (Format format : wanted) {
      RunFiles files = platform.files(ending.getTrackId()).run(ending.getRunId());
      Optional<byte[]> bytes = OutageException.outwait(PATIENCE, () -> files.result(format));
      if (bytes.isEmpty()) {
        outcomes.failed(
            input,
            "the blob store has no %s; check --blob-store, or give --force"
                .formatted(files.resultKey(format)));
        return;
      }
      results.put(format, bytes.get());
    }
    outcomes.warned(input, warnings(requireNonNull(results.get(Format.JSON))));
    outcomes.done(input, results);
  }

  private static List<Warning> warnings(byte[] result) {
    try {
      return JSON.readTree(result)
          .path("warnings")
          .valueStream()
          .map(found -> new Warning(found.path("code").asText(), found.path("message").asText()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException("a stored result is not JSON", e);
    }
  }
}
