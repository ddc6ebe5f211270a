package dev.neume.ingest.service;

import dev.neume.avro.HeardRun;
import dev.neume.avro.Replay;
import dev.neume.avro.ReplayStage;
import dev.neume.avro.Run;
import dev.neume.avro.TrackRequest;
import dev.neume.models.ModelCatalog;
import dev.neume.models.ModelPlan;
import dev.neume.music.BadInputException;
import dev.neume.music.ModelId;
import dev.neume.music.Options;
import dev.neume.music.Tags;
import dev.neume.platform.Platform;
import dev.neume.platform.blob.TrackFiles;
import dev.neume.platform.wire.ChunkRecords;
import dev.neume.platform.wire.RunRecords;
import java.util.Map;
import java.util.Optional;

/** The finished run that a request wants to start from, and the stage at which it enters. */
record ReplaySource(ReplayStage from, HeardRun heard) {

  /** Empty if the request is no replay, or replays the audio that it names itself. */
  static Optional<ReplaySource> of(TrackRequest request, TrackFiles files) {
    Replay replay = request.getReplay();
    if (replay == null || replay.getFrom() == ReplayStage.AUDIO) {
      return Optional.empty();
    }
    HeardRun heard =
        files
            .heard(replay.getRunId())
            .orElseThrow(
                () -> new BadInputException("the track has no finished run " + replay.getRunId()));
    return Optional.of(
        new ReplaySource(midi(heard.getRun()) ? ReplayStage.TOKENS : replay.getFrom(), heard));
  }

  private static boolean midi(Run run) {
    return RunRecords.models(run).stream().allMatch(ModelId::forNotation);
  }

  /** What the earlier run took from its file, which a replay does not open. */
  Tags tags() {
    Map<String, String> earlier = heard.getRun().getOptions();
    return new Tags(
        earlier.getOrDefault("title", ""),
        earlier.getOrDefault("artist", ""),
        earlier.getOrDefault("composer", ""),
        earlier.getOrDefault("isrc", ""));
  }

  /** Tokens were heard by the earlier run's models, whatever the catalogue holds now. */
  Optional<ModelPlan> fixedPlan(Options options, ModelCatalog catalog) {
    if (from != ReplayStage.TOKENS) {
      return Optional.empty();
    }
    Run earlier = heard.getRun();
    Options before = RunRecords.options(earlier);
    boolean heardAlike =
        options.model().equals(before.model())
            && options.onsetDetector().equals(before.onsetDetector())
            && options.instrument() == before.instrument();
    if (!heardAlike && !midi(earlier)) {
      throw new BadInputException(
          "a new model, onset-detector or instrument needs a replay from features or audio");
    }
    return Optional.of(
        new ModelPlan(RunRecords.models(earlier), RunRecords.features(earlier))
            .withNotationOf(catalog.plan(Options.DEFAULTS)));
  }

  /** Empty if the features that the plan needs are not, or no longer, in their topic. */
  Optional<RunStart> start(Run.Builder builder, ModelPlan plan, Platform platform) {
    Run earlier = heard.getRun();
    Run run = RunStart.sized(builder, RunRecords.traits(earlier), earlier.getChunkCount());
    run.setWarnings(earlier.getWarnings());
    if (from == ReplayStage.TOKENS) {
      return Optional.of(
          RunStart.ofHearings(
              run,
              ChunkRecords.allOf(heard).stream().map(ChunkRecords::hearing).toList(),
              chunk -> heard.getTokens().get(chunk).getFeatures()));
    }
    return RetainedFeatures.collect(heard, plan, platform)
        .map(kept -> new RunStart(run, "", outbox -> kept.sendAs(run, outbox), kept::close));
  }
}
