package dev.neume.app.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.platform.kafka.Cluster;
import dev.neume.platform.kafka.ClusterSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordsWrittenTest {
  @Test
  void aRecordWakesRestingConsumersAndACommittedOffsetDoesNot(@TempDir Path folder)
      throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0, "AAAAAAAAAAAAAAAAAAAABA", Map.of());
        Cluster cluster = new Cluster(ClusterSettings.of(broker.bootstrapServers(), 1));
        var producer = cluster.producer(Map.of());
        var consumer = cluster.consumer(Map.of("group.id", "idle"))) {
      cluster.await(cluster.admin().createTopics(List.of(new NewTopic("t", 1, (short) 1))).all());
      producer.send(new ProducerRecord<>("t", "key", new byte[1])).get();
      assertThat(broker.recordsWritten()).isEqualTo(1);

      consumer.commitSync(Map.of(new TopicPartition("t", 0), new OffsetAndMetadata(1)));
      assertThat(broker.recordsWritten()).isEqualTo(1);
    }
  }
}
