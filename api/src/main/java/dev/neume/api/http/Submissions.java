package dev.neume.api.http;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.TrackState;
import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.DeletionMarker;
import dev.neume.platform.kafka.Submitter;
import dev.neume.topics.Lane;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What every way of submitting a new track checks and does. */
final class Submissions {
  /** No URL can name these, so such a track could never be fetched. */
  private static final Pattern UNREACHABLE_ID = Pattern.compile("(?s)\\.{1,2}|.*\\p{Cc}.*");

  private final Platform platform;
  private final Catalogue catalogue;
  private final DurableWriter durableWriter;
  private final Routes.Settings settings;

  /** A request that lacks its track and audio. */
  record Draft(Options options, Map<String, String> meta, Lane lane, boolean force) {

    /** Throws {@link BadInputException} if the id, name or key is unusable. */
    TrackRequest.Builder request(String id, String name, String audio) {
      if (UNREACHABLE_ID.matcher(id).matches()) {
        throw new BadInputException(
            "a track id cannot be '.' or '..', or hold a control character");
      }
      TrackRequest.Builder request =
          TrackRequest.newBuilder()
              .setTrackId(id)
              .setName(name)
              .setAudio(audio)
              .setOptions(options.toMap())
              .setMeta(meta)
              .setForce(force);
      Submitter.check(request.build());
      return request;
    }
  }

  Submissions(
      Platform platform,
      Catalogue catalogue,
      DurableWriter durableWriter,
      Routes.Settings settings) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.durableWriter = durableWriter;
    this.settings = settings;
  }

  Draft draft(QueryParameters query) {
    Options options = Options.parse(query.options());
    settings.models().plan(options);
    query.text("formats").ifPresent(Format::parseList);
    return new Draft(
        options,
        query.meta(),
        query.choice("lane", Lane.class).orElse(Lane.LIVE),
        query.flag("force"));
  }

  /**
   * How many more tracks a lane takes now, or else a refusal. The backfill lane may fill only half
   * the queue, so that live uploads find room.
   */
  long room(Lane lane) {
    long most = settings.uploads().maxQueued();
    long queued = catalogue.totals().tracksIn(TrackState.QUEUED);
    long room = (lane == Lane.LIVE ? most : (most + 1) / 2) - queued;
    if (room <= 0) {
      throw HttpErrorException.busy(queued + " tracks are waiting already");
    }
    return room;
  }

  void refuseIfBlocked(String id) {
    if (platform.files(id).blocked()) {
      throw HttpErrorException.conflict(DeletionMarker.BLOCKED);
    }
  }

  /**
   * @param store puts the audio in the blob store, if that is still to do
   */
  AcceptedRequest submit(Lane lane, TrackRequest.Builder request, Runnable store) {
    return durableWriter.withTrack(
        request.getTrackId(),
        () -> {
          refuseIfBlocked(request.getTrackId());
          store.run();
          return durableWriter.submit(lane, request);
        });
  }

  /** Commits them all, or none. */
  List<AcceptedRequest> submitAll(Lane lane, List<TrackRequest.Builder> requests) {
    return durableWriter.submitAll(lane, requests, List.of());
  }
}
