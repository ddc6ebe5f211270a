package dev.neume.api.http;

import static java.util.Objects.requireNonNull;

import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.music.Options;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.signal.media.RecordingFolder;
import dev.neume.text.Row;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Submitting audio that the user has put in the blob store, by key or by prefix. */
final class ImportRoutes {
  private static final int PAGE = 1000;

  private final Platform platform;
  private final Submissions submissions;

  /** What a track's id is made of. */
  enum IdSource {
    /** A digest of the key, so that no name stays behind in the id of a deleted track. */
    DIGEST,
    KEY,
    /** The file's name without its ending. */
    STEM
  }

  record ImportedTrack(String id, String requestId, String audio) {}

  record RefusedKey(String audio, String error) {}

  /**
   * @param passedOver keys that are not named like recordings
   * @param next where the following page starts; null on the last
   */
  record ImportPage(
      List<ImportedTrack> tracks,
      List<RefusedKey> refused,
      int passedOver,
      @Nullable String next) {}

  ImportRoutes(Platform platform, Submissions submissions) {
    this.platform = platform;
    this.submissions = submissions;
  }

  void one(Context http, QueryParameters query) throws IOException {
    Submissions.Draft draft = submissions.draft(query);
    String key = BlobStore.checked(query.text("audio").orElseThrow());
    if (query.text("sha256").isPresent() || http.req().getInputStream().read() >= 0) {
      throw new BadInputException("audio names a stored file, so send no body and no sha256");
    }
    if (!TrackFiles.isUsers(key)) {
      throw new BadInputException(Row.quoted(key) + " is one of Neume's own files");
    }
    TrackRequest.Builder request =
        draft.request(
            query.text("id").orElse(id(key, IdSource.DIGEST)),
            query.text("name").orElse(fileName(key)),
            key);
    submissions.room(draft.lane());
    AcceptedRequest receipt =
        submissions.submit(
            draft.lane(),
            request,
            () -> {
              if (!platform.blobs().exists(key)) {
                throw new BadInputException("the blob store has no " + key);
              }
            });
    ApiJson.send(http, HttpStatus.ACCEPTED, receipt);
  }

  void prefix(Context http, QueryParameters query) {
    Submissions.Draft draft = submissions.draft(query);
    String prefix =
        query.text("prefix").orElseThrow(() -> new BadInputException("give a prefix, such as in/"));
    BlobStore.checked(prefix + "x");
    IdSource ids = query.choice("id-from", IdSource.class).orElse(IdSource.DIGEST);
    int limit =
        (int) Math.min(query.number("limit", 1, PAGE).orElse(PAGE), submissions.room(draft.lane()));
    List<String> keys = platform.blobs().list(prefix, query.text("after").orElse(""), limit);

    Map<String, TrackRequest.Builder> requests = new LinkedHashMap<>();
    List<RefusedKey> refused = new ArrayList<>();
    List<String> recordings =
        keys.stream().filter(TrackFiles::isUsers).filter(ImportRoutes::isRecording).toList();
    for (String key : recordings) {
      try {
        TrackRequest.Builder request =
            draft.request(id(key, ids), fileName(key), BlobStore.checked(key));
        submissions.refuseIfBlocked(request.getTrackId());
        TrackRequest.Builder rival = requests.putIfAbsent(request.getTrackId(), request);
        if (rival != null) {
          throw new BadInputException("its id is that of " + rival.getAudio() + " too");
        }
      } catch (BadInputException | HttpErrorException e) {
        refused.add(new RefusedKey(key, String.valueOf(e.getMessage())));
      }
    }
    List<ImportedTrack> tracks =
        submissions.submitAll(draft.lane(), List.copyOf(requests.values())).stream()
            .map(
                r ->
                    new ImportedTrack(
                        r.id(), r.requestId(), requireNonNull(requests.get(r.id())).getAudio()))
            .toList();
    ApiJson.send(
        http,
        HttpStatus.ACCEPTED,
        new ImportPage(
            tracks,
            refused,
            keys.size() - recordings.size(),
            keys.size() < limit ? null : keys.get(limit - 1)));
  }

  /** As in a folder, hidden files such as macOS's {@code ._take.wav} are none. */
  private static boolean isRecording(String key) {
    return !fileName(key).startsWith(".") && RecordingFolder.namedLikeRecording(key);
  }

  private static String id(String key, IdSource source) {
    return switch (source) {
      case DIGEST -> Digests.id("key", key);
      case KEY -> key;
      case STEM -> Options.stem(fileName(key));
    };
  }

  private static String fileName(String key) {
    return key.substring(key.lastIndexOf('/') + 1);
  }
}
