package dev.neume.api.http;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.music.Choices;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.Platform;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** A track's results and its original. */
final class FileRoutes {
  /** An original is whatever was uploaded, so it is never served as a type that a browser runs. */
  private static final Map<String, String> AUDIO_TYPES =
      Map.of(
          "wav|wave|bwf", "audio/wav",
          "flac", "audio/flac",
          "mp3", "audio/mpeg",
          "m4a|mp4", "audio/mp4",
          "aac", "audio/aac",
          "ogg|oga|opus", "audio/ogg",
          "aif|aiff|aifc", "audio/aiff",
          "webm|mka", "audio/webm",
          "mid|midi", "audio/midi");

  private final Platform platform;
  private final Catalogue catalogue;
  private final TrackRoutes tracks;
  private final Engraver engraver;

  FileRoutes(Platform platform, Catalogue catalogue, TrackRoutes tracks, Engraver engraver) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.tracks = tracks;
    this.engraver = engraver;
  }

  void result(Context http, Query query) throws IOException {
    Format format = Choices.parse(Format.class, "format", http.pathParam("format"));
    boolean inline = query.flag("inline");
    Track track = tracks.track(http);
    String runId = tracks.finishedRun(track, query).id();
    String key =
        format == Format.PDF
            ? engraver.pdf(track.id(), runId)
            : platform.files(track.id()).resultKey(runId, format);
    String stem = Options.stem(track.name());
    new Download(
            key, format.mediaType(), (stem.isBlank() ? "track" : stem) + format.ending(), inline)
        .send(http, platform.blobs());
  }

  void audio(Context http, Query query) throws IOException {
    Track track = tracks.track(http);
    Optional<TrackRun> run = tracks.run(track, query);
    String key =
        run.map(TrackRun::audio)
            .or(() -> catalogue.tracks().latestAudio(track.id()))
            .filter(found -> !found.isEmpty())
            .orElseThrow(() -> Refusal.notFound("original of track", track.id()));
    String name = run.map(TrackRun::name).orElse(track.name());
    String type =
        AUDIO_TYPES.entrySet().stream()
            .filter(endings -> name.matches("(?is).*\\.(" + endings.getKey() + ")"))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse("application/octet-stream");
    new Download(key, type, name.isBlank() ? "track" : name, false).send(http, platform.blobs());
  }
}
