package dev.neume.api.http;

import static java.util.Objects.requireNonNullElse;

import dev.neume.music.BadInputException;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.micrometer.core.instrument.Counter;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/** {@code POST /v1/tracks}. All that can be refused is refused before the body is read. */
final class Uploads {
  private static final Pattern SHA256 = Pattern.compile("[0-9a-f]{64}");

  private static final Duration TURN_PATIENCE = Duration.ofSeconds(1);

  private final Platform platform;
  private final Submissions submissions;
  private final UploadFolder spool;
  private final Semaphore turns;
  private final Counter received;

  Uploads(Platform platform, Submissions submissions, Routes.Settings settings) {
    UploadLimits limits = settings.uploads();
    this.platform = platform;
    this.submissions = submissions;
    this.spool = new UploadFolder(settings.spoolDir(), limits.maxBytes());
    this.turns = new Semaphore(limits.concurrent(), true);
    this.received =
        Counter.builder("neume.upload.bytes")
            .description("Bytes in whole uploads")
            .register(platform.meters());
  }

  void submit(Context http, QueryParameters query) throws IOException {
    Submissions.Draft draft = submissions.draft(query);
    Optional<String> id = query.text("id");
    String name = query.text("name").or(() -> id).orElse("untitled");
    draft.request(id.orElse("generated"), name, "");
    id.ifPresent(submissions::refuseIfBlocked);
    Optional<String> claimed = query.text("sha256").map(Uploads::digest);
    if (requireNonNullElse(http.contentType(), "")
        .toLowerCase(Locale.ROOT)
        .startsWith("multipart/")) {
      throw new HttpErrorException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "send the file itself as the body, as curl's --data-binary does, not a form");
    }
    spool.checkSize(http.req().getContentLengthLong());
    submissions.room(draft.lane());
    if (!KeyedLock.acquire(turns, TURN_PATIENCE)) {
      throw HttpErrorException.busy("too many uploads are under way");
    }
    try (UploadFolder.Upload upload = spool.receive(http.req().getInputStream())) {
      received.increment((double) upload.bytes());
      String digest = content(claimed, upload);
      String trackId = id.orElseGet(() -> generatedId(digest, name, draft));
      String key = platform.files(trackId).audioKey(digest);
      ApiJson.send(
          http,
          HttpStatus.ACCEPTED,
          submissions.submit(
              draft.lane(), draft.request(trackId, name, key), () -> store(key, upload)));
    } finally {
      turns.release();
    }
  }

  private static String digest(String text) {
    String digest = text.toLowerCase(Locale.ROOT);
    if (!SHA256.matcher(digest).matches()) {
      throw new BadInputException("sha256 must be 64 hexadecimal digits");
    }
    return digest;
  }

  /** The digest of the body, or with no body the one that is claimed. */
  private static String content(Optional<String> claimed, UploadFolder.Upload upload) {
    boolean spared = upload.bytes() == 0 && claimed.isPresent();
    if (upload.bytes() == 0 && !spared) {
      throw new BadInputException("the body is empty; send the recording as the body");
    }
    String digest = claimed.orElse(upload.sha256());
    if (!spared && !digest.equals(upload.sha256())) {
      throw new BadInputException("the body does not have that sha256, but " + upload.sha256());
    }
    return digest;
  }

  /** One recording under two ISRCs is two tracks. Without metadata, the id is transcribe's. */
  private static String generatedId(String digest, String name, Submissions.Draft draft) {
    String id = Digests.id(digest, name, Digests.ofOptions(draft.options().toMap()));
    return draft.meta().isEmpty() ? id : Digests.id(id, Digests.ofOptions(draft.meta()));
  }

  private void store(String key, UploadFolder.Upload upload) {
    if (platform.blobs().exists(key)) {
      return;
    }
    if (upload.bytes() == 0) {
      throw new HttpErrorException(
          HttpStatus.PRECONDITION_FAILED, "that content is not stored; send it as the body");
    }
    platform.blobs().put(key, upload.blob().file());
  }
}
