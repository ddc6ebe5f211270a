package dev.neume.topics;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The four services, in the order in which a track passes through them. */
public enum Stage {
  INGEST,
  FEATURE,
  INFERENCE,
  SCORE;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its consumer group, which is also the application id of a Streams service. */
  public String group() {
    return "neume-" + label();
  }

  /** What it reads in a lane. The lanes have met by score-service, whose input counts as live. */
  public List<Topic<?>> inputs(Lane lane) {
    return switch (this) {
      case INGEST -> List.of(lane.tracks());
      case FEATURE -> List.of(lane.audio());
      case INFERENCE -> List.of(lane.features());
      case SCORE -> lane == Lane.LIVE ? Topics.GATHERED : List.of();
    };
  }

  public List<Topic<?>> inputs() {
    return Arrays.stream(Lane.values()).flatMap(lane -> inputs(lane).stream()).toList();
  }
}
