package dev.neume.api.status;

import dev.neume.topics.Stage;
import org.jspecify.annotations.Nullable;

/**
 * One stage at one time. Backlogs and the rate count Kafka offsets.
 *
 * @param secondsLeft null if there is a backlog and it is not moving
 */
public record StageReading(
    Stage stage,
    int workers,
    long live,
    long backfill,
    double rate,
    @Nullable Double secondsLeft) {}
