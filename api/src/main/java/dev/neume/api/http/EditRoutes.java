package dev.neume.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.HistoryEntry;
import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.avro.EventKind;
import dev.neume.avro.ReplayStage;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.music.edits.EditList;
import dev.neume.topics.Lane;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads a run's list of edits, and saves another as a new run. */
final class EditRoutes {
  private static final String EDITS = "edits";

  /** The options that may change together with the edits: all that need no inference. */
  static final List<String> OPTIONS =
      Options.NAMES.stream()
          .filter(name -> !Options.HEARING_NAMES.contains(name) && !name.equals(EDITS))
          .toList();

  private final Catalogue catalogue;
  private final DurableWriter durableWriter;
  private final TrackRoutes tracks;

  EditRoutes(Catalogue catalogue, DurableWriter durableWriter, TrackRoutes tracks) {
    this.catalogue = catalogue;
    this.durableWriter = durableWriter;
    this.tracks = tracks;
  }

  void get(Context http, QueryParameters query) {
    Track track = tracks.track(http);
    TrackRun run = tracks.finishedRun(track, query);
    String name = PortableNames.stem(track) + ".edits.json";
    http.contentType("application/json")
        .header("Cache-Control", "no-store")
        .header("Content-Disposition", PortableNames.attachment(name))
        .result((run.optionsWith(Map.of()).edits() + "\n").getBytes(UTF_8));
  }

  void put(Context http, QueryParameters query) throws IOException {
    EditList edits = EditList.read(http.req().getInputStream());
    if (query.text("run").isEmpty()) {
      throw new BadInputException(
          "run is missing; give the runId of the track as it was when the edits were made");
    }
    ApiJson.send(
        http,
        HttpStatus.ACCEPTED,
        durableWriter.withTrack(http.pathParam("id"), () -> save(http, query, edits)));
  }

  private AcceptedRequest save(Context http, QueryParameters query, EditList edits) {
    catalogue.catchUp();
    // Read before the track, so that no request can slip between the two unseen.
    List<String> earlier =
        liveRequests(http.pathParam("id")).stream().map(HistoryEntry::requestId).toList();
    Track track = tracks.track(http);
    if (!track.state().ended()) {
      throw HttpErrorException.conflict(
          "the track is being changed; fetch it again once that has ended");
    }
    TrackRun run = baseOf(track, query);
    if (run.seconds() != null) {
      edits.requireWithin(run.seconds());
    }
    Map<String, String> changes = new TreeMap<>(query.options());
    changes.put(EDITS, edits.toString());
    AcceptedRequest receipt = submit(track, run, run.optionsWith(changes));
    yieldToRival(track, run, earlier, receipt);
    return receipt;
  }

  /** A run that has since been pruned is as much out of date as one that is still listed. */
  private TrackRun baseOf(Track track, QueryParameters query) {
    String named = query.text("run").orElseThrow();
    if (track.runId() != null && !track.runId().startsWith(named)) {
      throw changed();
    }
    return tracks.finishedRun(track, query);
  }

  /**
   * Two instances of the API can both find the track unchanged. The topic orders their requests,
   * and whoever comes second asks for the first one's options again and reports the conflict.
   */
  private void yieldToRival(
      Track track, TrackRun base, List<String> earlier, AcceptedRequest mine) {
    catalogue.catchUp();
    liveRequests(track.id()).stream()
        .filter(request -> !earlier.contains(request.requestId()))
        .findFirst()
        .filter(first -> !first.requestId().equals(mine.requestId()))
        .ifPresent(
            rival -> {
              submit(track, base, Options.parse(rival.options()));
              throw changed();
            });
  }

  private AcceptedRequest submit(Track track, TrackRun base, Options options) {
    boolean heardAlike = options.hearsLike(base.optionsWith(Map.of()));
    return durableWriter.submit(
        Lane.LIVE,
        base.replay(track.id(), heardAlike ? ReplayStage.TOKENS : ReplayStage.FEATURES)
            .setOptions(options.toMap()));
  }

  private List<HistoryEntry> liveRequests(String trackId) {
    return catalogue.tracks().history(trackId).stream()
        .filter(entry -> entry.kind() == EventKind.ACCEPTED && entry.lane() == Lane.LIVE)
        .toList();
  }

  private static HttpErrorException changed() {
    return HttpErrorException.conflict(
        "the track has changed since that run; fetch its edits, add yours, and send them again");
  }
}
