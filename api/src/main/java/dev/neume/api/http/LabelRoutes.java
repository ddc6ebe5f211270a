package dev.neume.api.http;

import dev.neume.api.catalogue.Track;
import dev.neume.api.catalogue.TrackRun;
import dev.neume.music.Format;
import dev.neume.music.Options;
import dev.neume.platform.blob.BlobStore;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A recording and what a run says of it, edits included, as the files that fine-tuning reads. */
final class LabelRoutes {
  private static final List<Format> LABELS =
      List.of(Format.NOTES, Format.MELODY, Format.DRUMS, Format.CHORDS, Format.BEATS);

  private final BlobStore blobs;
  private final TrackRoutes tracks;
  private final FileRoutes files;

  LabelRoutes(BlobStore blobs, TrackRoutes tracks, FileRoutes files) {
    this.blobs = blobs;
    this.tracks = tracks;
    this.files = files;
  }

  void get(Context http, QueryParameters query) throws IOException {
    Track track = tracks.track(http);
    TrackRun run = tracks.finishedRun(track, query);
    // Whatever can fail with a status of its own comes before the first byte of the answer.
    Map<Format, byte[]> labels = new EnumMap<>(Format.class);
    LABELS.forEach(format -> labels.put(format, files.bytes(track, run, format)));
    try (InputStream audio =
        blobs
            .open(run.audio())
            .orElseThrow(() -> HttpErrorException.notFound("original of track", track.id()))) {
      String stem = PortableNames.stem(track);
      http.contentType("application/zip")
          .header("Cache-Control", "no-store")
          .header("Content-Disposition", PortableNames.attachment(stem + ".labels.zip"));
      if (http.method().equals(HandlerType.HEAD)) {
        return;
      }
      ZipOutputStream zip = new ZipOutputStream(http.res().getOutputStream());
      for (Map.Entry<Format, byte[]> label : labels.entrySet()) {
        zip.putNextEntry(new ZipEntry(stem + label.getKey().ending()));
        zip.write(label.getValue());
      }
      zip.setLevel(Deflater.NO_COMPRESSION);
      zip.putNextEntry(new ZipEntry(stem + audioEnding(run.name())));
      audio.transferTo(zip);
      // Not closed after a failure, which would make a cut recording look whole.
      zip.close();
    }
  }

  /** Audio is told by its content, so a name with no fitting ending may take any. */
  private static String audioEnding(String name) {
    String ending = name.substring(Options.stem(name).length()).toLowerCase(Locale.ROOT);
    boolean taken = LABELS.stream().anyMatch(format -> format.ending().equals(ending));
    return ending.isEmpty() || taken ? ".wav" : ending;
  }
}
