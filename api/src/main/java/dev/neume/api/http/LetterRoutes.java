package dev.neume.api.http;

import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.DeadLetterSummary;
import dev.neume.api.catalogue.DeadLetterTable;
import dev.neume.avro.Operation;
import dev.neume.avro.OperationKind;
import dev.neume.avro.TrackRequest;
import dev.neume.music.EnumLabels;
import dev.neume.topics.Stage;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.time.Instant;

/** Listing, retrying and dismissing dead letters. */
final class LetterRoutes {
  private final Catalogue catalogue;
  private final DurableWriter durableWriter;

  LetterRoutes(Catalogue catalogue, DurableWriter durableWriter) {
    this.catalogue = catalogue;
    this.durableWriter = durableWriter;
  }

  void list(Context http, QueryParameters query) {
    var filter =
        new DeadLetterTable.Filter(
            query.flag("all"), query.choice("stage", Stage.class), query.text("track"));
    ApiJson.send(http, catalogue.letters().page(filter, query.text("after"), query.limit()));
  }

  void retry(Context http) {
    String id = open(http).id();
    DeadLetterTable.Retry retry =
        catalogue
            .letters()
            .retry(id)
            .orElseThrow(
                () ->
                    HttpErrorException.conflict(
                        "the record could not be read, so there is no track to retry"));
    ApiJson.send(
        http,
        HttpStatus.ACCEPTED,
        durableWriter.withTrack(retry.request().getTrackId(), () -> submit(open(http), retry)));
  }

  private AcceptedRequest submit(DeadLetterSummary letter, DeadLetterTable.Retry retry) {
    // Until score-service has ended the run, a new request would join it and fail with it.
    if (letter.runId() != null
        && catalogue
            .tracks()
            .run(retry.request().getTrackId(), letter.runId())
            .filter(run -> !run.state().ended())
            .isPresent()) {
      throw HttpErrorException.conflict(
          "the run has not ended yet; retry once score-service has failed it");
    }
    return durableWriter.submit(
        retry.lane(),
        TrackRequest.newBuilder(retry.request()),
        new Operation(letter.id(), OperationKind.LETTER_RETRIED, Instant.now(), null, null, 0.0));
  }

  void dismiss(Context http) {
    durableWriter.commit(
        new Operation(
            open(http).id(), OperationKind.LETTER_DISMISSED, Instant.now(), null, null, 0.0));
    http.status(HttpStatus.NO_CONTENT);
  }

  private DeadLetterSummary open(Context http) {
    String id = http.pathParam("id");
    DeadLetterSummary letter =
        catalogue
            .surely(() -> catalogue.letters().find(id))
            .orElseThrow(() -> HttpErrorException.notFound("dead letter", id));
    if (letter.state() != DeadLetterSummary.Standing.OPEN) {
      throw HttpErrorException.conflict(
          "the dead letter has been " + EnumLabels.label(letter.state()));
    }
    return letter;
  }
}
