package dev.neume.api.catalogue;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A track as the API shows it. The OpenAPI description gives the meaning of each field.
 *
 * @param runId the finished run whose files are served, whatever the state
 * @param pending requests that have not ended, in either lane
 */
public record Track(
    String id,
    String name,
    State state,
    double progress,
    @Nullable String error,
    String requestId,
    @Nullable String runId,
    Map<String, String> options,
    @Nullable Double seconds,
    int pending,
    Instant createdAt,
    Instant updatedAt) {}
