package dev.neume.api.catalogue;

import dev.neume.avro.EventKind;
import dev.neume.avro.TrackRequest;
import dev.neume.platform.wire.Outbox;
import dev.neume.platform.wire.RunRecords;
import dev.neume.topics.Lane;

/** Writes requests so that the catalogue knows of them while they wait. */
public final class RequestWriter {
  private RequestWriter() {}

  public static void send(Outbox outbox, Lane lane, TrackRequest request) {
    outbox.send(RunRecords.event(EventKind.ACCEPTED, request, lane).build());
    outbox.send(lane.tracks(), request.getTrackId(), request);
  }
}
