package dev.neume.platform.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.neume.avro.TrackRequest;
import dev.neume.music.BadInputException;
import dev.neume.topics.Lane;
import dev.neume.topics.Topic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;

class WireFormatTest {
  private static final int OLDER_WRITER = 99;

  private final WireFormat wire =
      new WireFormat(
          new SchemaRegistry() {
            @Override
            public int register(String subject, Schema schema) {
              return subject.startsWith("neume.tracks") ? 0x01020304 : subject.hashCode();
            }

            @Override
            public Optional<Schema> schema(int id) {
              Schema older =
                  SchemaBuilder.record("dev.neume.avro.TrackRequest")
                      .fields()
                      .requiredString("trackId")
                      .endRecord();
              return id == OLDER_WRITER ? Optional.of(older) : Optional.empty();
            }
          });
  private final Topic<TrackRequest> topic = Lane.LIVE.tracks();

  @Test
  void writesAZeroTheIdAndThenAvro() {
    // Avro writes a string as its length, doubled by zigzag coding, and then its bytes.
    assertThat(wire.encode(topic, TrackRequest.newBuilder().setTrackId("ab").build()))
        .startsWith(0, 1, 2, 3, 4, 4, 'a', 'b');
  }

  @Test
  void fillsInDefaultsForAWriterThatKnewFewerFields() {
    assertThat(wire.decode(topic, new byte[] {0, 0, 0, 0, OLDER_WRITER, 2, 'x'}))
        .isEqualTo(TrackRequest.newBuilder().setTrackId("x").build());
  }

  @Test
  void namesAnUnknownSchema() {
    assertThatThrownBy(() -> wire.decode(topic, new byte[] {0, 0, 0, 0, 7, 0}))
        .isInstanceOf(BadInputException.class)
        .hasMessage("the registry has no schema 7");
  }

  @Test
  void refusesARecordThatKafkaWould() {
    TrackRequest large =
        TrackRequest.newBuilder().setTrackId("x").setContent(ByteBuffer.allocate(1 << 20)).build();
    assertThatThrownBy(() -> wire.encode(topic, large)).isInstanceOf(BadInputException.class);
  }

  @Property(seed = "1", tries = 200)
  void aRecordComesBackWholeAndNoPartOfItPassesForOne(
      @ForAll @Size(max = 3) List<Integer> numbers, @ForAll int cut) {
    TrackRequest request =
        TrackRequest.newBuilder()
            .setTrackId("Dvořák " + numbers)
            .setOptions(Map.of("title", "月" + cut))
            .build();
    byte[] bytes = wire.encode(topic, request);
    assertThat(wire.decode(topic, bytes)).isEqualTo(request);
    byte[] part = Arrays.copyOf(bytes, Math.floorMod(cut, bytes.length));
    assertThatThrownBy(() -> wire.decode(topic, part)).isInstanceOf(BadInputException.class);
  }
}
