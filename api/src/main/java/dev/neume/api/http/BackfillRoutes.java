package dev.neume.api.http;

import dev.neume.api.backfill.BackfillDriver;
import dev.neume.api.backfill.BackfillEstimate;
import dev.neume.api.backfill.BackfillRequest;
import dev.neume.api.backfill.TrialReport;
import dev.neume.api.catalogue.Backfill;
import dev.neume.api.catalogue.Catalogue;
import dev.neume.api.catalogue.Track;
import dev.neume.avro.BackfillOrder;
import dev.neume.avro.Operation;
import dev.neume.avro.OperationKind;
import dev.neume.models.ModelCatalog;
import dev.neume.music.BadInputException;
import dev.neume.platform.Digests;
import dev.neume.platform.Platform;
import dev.neume.text.Row;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Starting, reading and steering backfills. {@link BackfillDriver} does their work. */
final class BackfillRoutes {
  private static final int ID_LENGTH = 12;

  private final Platform platform;
  private final Catalogue catalogue;
  private final DurableWriter durableWriter;
  private final ModelCatalog models;

  record BackfillList(List<Backfill> backfills) {}

  BackfillRoutes(
      Platform platform, Catalogue catalogue, DurableWriter durableWriter, ModelCatalog models) {
    this.platform = platform;
    this.catalogue = catalogue;
    this.durableWriter = durableWriter;
    this.models = models;
  }

  void start(Context http) throws IOException {
    BackfillRequest request = ApiJson.read(http, BackfillRequest.class);
    Instant now = Instant.now();
    BackfillOrder order = request.order(now);
    catalogue.catchUp();
    List<String> missing = BackfillEstimate.missing(order, catalogue);
    Integer sample = request.trial();
    if (sample != null) {
      List<String> ids = catalogue.selection(order).sample(sample).stream().map(Track::id).toList();
      if (ids.isEmpty()) {
        throw new BadInputException("no track is chosen, so there is nothing to try");
      }
      order.setTrackIds(ids);
    }
    BackfillEstimate estimate = BackfillEstimate.of(order, catalogue, models, missing);
    if (request.dryRun()) {
      ApiJson.send(http, estimate);
      return;
    }
    if (!estimate.missing().isEmpty()) {
      throw new BadInputException(
          estimate.missing().size()
              + " of the ids name no track with results in that time, first "
              + Row.quoted(estimate.missing().get(0)));
    }
    order.setTotal(estimate.tracks());
    String id = Digests.id(UUID.randomUUID()).substring(0, ID_LENGTH);
    durableWriter.commit(new Operation(id, OperationKind.BACKFILL_STARTED, now, order, null, 0.0));
    ApiJson.send(http, HttpStatus.ACCEPTED, find(id));
  }

  void list(Context http, QueryParameters query) {
    ApiJson.send(http, new BackfillList(catalogue.backfills().list(query.limit())));
  }

  void get(Context http) {
    ApiJson.send(http, find(http.pathParam("id")));
  }

  void cancel(Context http) {
    if (find(http.pathParam("id")).state() == Backfill.Standing.CANCELLED) {
      get(http);
    } else {
      steer(http, OperationKind.BACKFILL_CANCELLED, 0);
    }
  }

  void pause(Context http) {
    steer(http, OperationKind.BACKFILL_PAUSED, 0);
  }

  void resume(Context http) {
    steer(http, OperationKind.BACKFILL_RESUMED, 0);
  }

  void pace(Context http, QueryParameters query) {
    String rate =
        query
            .text("rate")
            .filter(text -> text.matches("[0-9]{1,9}(\\.[0-9]{1,9})?"))
            .orElseThrow(
                () -> new BadInputException("rate must be tracks a minute, or 0 for no limit"));
    steer(http, OperationKind.BACKFILL_PACED, Double.parseDouble(rate));
  }

  private void steer(Context http, OperationKind kind, double rate) {
    Backfill backfill = find(http.pathParam("id"));
    if (catalogue.backfills().unfinished().stream()
        .noneMatch(open -> open.id().equals(backfill.id()))) {
      throw HttpErrorException.conflict(
          backfill.state() == Backfill.Standing.CANCELLED
              ? "the backfill has been cancelled"
              : "the backfill has already submitted all its tracks");
    }
    durableWriter.commit(new Operation(backfill.id(), kind, Instant.now(), null, null, rate));
    get(http);
  }

  void report(Context http) {
    Backfill backfill = find(http.pathParam("id"));
    if (!backfill.trial()) {
      throw HttpErrorException.conflict("the backfill is no trial, so it has no report");
    }
    ApiJson.send(http, TrialReport.of(backfill, catalogue, platform));
  }

  private Backfill find(String id) {
    return catalogue
        .surely(() -> catalogue.backfills().find(id))
        .orElseThrow(() -> HttpErrorException.notFound("backfill", id));
  }
}
