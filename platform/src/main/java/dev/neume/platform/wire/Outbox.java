package dev.neume.platform.wire;

import dev.neume.avro.DeadLetter;
import dev.neume.avro.TrackEvent;
import dev.neume.topics.Topic;
import dev.neume.topics.Topics;
import org.apache.avro.specific.SpecificRecord;

/** Where a stage puts its output. All of it is committed with the input's offset, or none is. */
public interface Outbox {
  <T extends SpecificRecord> void send(Topic<T> topic, String key, T record);

  default void send(TrackEvent event) {
    send(Topics.EVENTS, event.getTrackId(), event);
  }

  default void send(DeadLetter letter) {
    send(Topics.DEAD_LETTERS, letter.getTrackId(), letter);
  }
}
