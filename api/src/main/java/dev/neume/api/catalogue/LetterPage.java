package dev.neume.api.catalogue;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * @param next where the following page starts; null on the last
 */
public record LetterPage(List<DeadLetterSummary> deadLetters, @Nullable String next) {}
