package dev.neume.api.http;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.models.ModelKind;
import dev.neume.music.EnumLabels;
import dev.neume.music.Format;
import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.RunFiles;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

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

  private static final Set<Format> SONG_FORMATS =
      Set.of(Format.MELODY, Format.DRUMS, Format.CHORDS);

  private final Platform platform;
  private final Catalogue catalogue;
  private final TrackRoutes tracks;
  private final PdfCache engraver;

  FileRoutes(Platform platform, Catalogue catalogue, TrackRoutes tracks, PdfCache engraver) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.tracks = tracks;
    this.engraver = engraver;
  }

  void result(Context http, QueryParameters query) throws IOException {
    Format format = EnumLabels.parse(Format.class, "format", http.pathParam("format"));
    boolean inline = query.flag("inline");
    Track track = tracks.track(http);
    TrackRun run = tracks.finishedRun(track, query);
    String key = platform.files(track.id()).run(run.id()).resultKey(format);
    String stem = Options.stem(track.name());
    String name = (stem.isBlank() ? "track" : stem) + format.ending();
    if (platform.blobs().exists(key)) {
      new Download(key, format.mediaType(), name, inline).send(http, platform.blobs());
    } else {
      byte[] bytes = bytes(track, run, format);
      new Download(Digests.of(bytes), format.mediaType(), name, inline).send(http, bytes);
    }
  }

  /** A finished run's result, in any format. */
  byte[] bytes(Track track, TrackRun run, Format format) {
    if (format == Format.PDF) {
      return engraver.pdf(run.id(), () -> bytes(track, run, Format.LY));
    }
    // A new score from the first release's tokens has these files, but nothing was heard for them.
    if (SONG_FORMATS.contains(format)
        && hasRole(run, ModelKind.NOTES_ROLE)
        && !hasRole(run, ModelId.SONG_ROLE)) {
      throw predates(track, format);
    }
    RunFiles files = platform.files(track.id()).run(run.id());
    return files
        .result(format)
        .orElseThrow(() -> files.finished() ? predates(track, format) : Download.gone());
  }

  private static boolean hasRole(TrackRun run, String role) {
    return run.models().stream().anyMatch(model -> model.role().equals(role));
  }

  private static HttpErrorException predates(Track track, Format format) {
    return HttpErrorException.conflict(
        "an earlier release transcribed this track, and could not give '"
            + EnumLabels.label(format)
            + "'; to get it, run: neume backfill --force --id "
            + shellWord(track.id()));
  }

  private static String shellWord(String text) {
    return text.matches("\\w[\\w./-]*") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  void audio(Context http, QueryParameters query) throws IOException {
    Track track = tracks.track(http);
    Optional<TrackRun> run = tracks.run(track, query);
    String key =
        run.map(TrackRun::audio)
            .or(() -> catalogue.tracks().latestAudio(track.id()))
            .filter(found -> !found.isEmpty())
            .orElseThrow(() -> HttpErrorException.notFound("original of track", track.id()));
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
