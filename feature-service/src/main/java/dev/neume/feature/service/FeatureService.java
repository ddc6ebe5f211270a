package dev.neume.feature.service;

import dev.neume.feature.spectra.FeatureExtractor;
import dev.neume.platform.Platform;
import dev.neume.platform.Service;
import dev.neume.platform.worker.RecordProcessor;
import dev.neume.platform.worker.StageInstance;
import dev.neume.platform.worker.StreamsService;
import dev.neume.platform.worker.TopologyContext;
import dev.neume.topics.Lane;
import dev.neume.topics.Stage;
import dev.neume.topics.Topics;
import java.util.List;
import org.apache.kafka.streams.Topology;

/** The topology of feature-service, and its start. */
public final class FeatureService {
  private FeatureService() {}

  public static Service start(Platform platform, StageInstance instance) {
    Topology topology = topology(TopologyContext.of(platform, instance));
    return new StreamsService(platform, Stage.FEATURE, topology, instance);
  }

  static Topology topology(TopologyContext topologyContext) {
    // An extractor holds large filter banks, and a thread runs one of its tasks at a time.
    ThreadLocal<FeatureExtractor> extractors = ThreadLocal.withInitial(FeatureExtractor::new);
    return RecordProcessor.topology(
        "extract",
        Stage.FEATURE.inputs(),
        () -> new FeatureProcessor(topologyContext, extractors::get),
        List.of(Lane.LIVE.features(), Lane.BACKFILL.features(), Topics.DEAD_LETTERS));
  }
}
