package dev.neume.score.service;

import dev.neume.models.ModelCatalog;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.worker.RecordProcessor;
import dev.neume.platform.worker.StageInstance;
import dev.neume.platform.worker.StreamsService;
import dev.neume.platform.worker.TopologyContext;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.state.Stores;

/** The topology of score-service, and its start. */
public final class ScoreService {
  private static final String GATHER = "gather";

  private ScoreService() {}

  public static Service start(Platform platform, StageInstance instance, ModelCatalog catalog) {
    LostChunkDetector detector = new LostChunkDetector(platform);
    Topology topology = topology(TopologyContext.of(platform, instance), detector, catalog);
    Service streams = new StreamsService(platform, Stage.SCORE, topology, instance);
    return Service.all(List.of(streams, detector));
  }

  static Topology topology(
      TopologyContext topologyContext, MissingRecords missing, ModelCatalog catalog) {
    ScoreMeters meters = new ScoreMeters(topologyContext.meters());
    Topology topology =
        RecordProcessor.topology(
            GATHER,
            Stage.SCORE.inputs(),
            () -> new RunAssembler(topologyContext, meters, missing, catalog),
            List.of(Topics.TRANSCRIPTIONS, Topics.EVENTS, Topics.DEAD_LETTERS));
    topology.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(OpenRuns.PIECES), Serdes.String(), Serdes.ByteArray()),
        GATHER);
    topology.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(OpenRuns.COUNTS), Serdes.String(), Serdes.Integer()),
        GATHER);
    return topology;
  }
}
