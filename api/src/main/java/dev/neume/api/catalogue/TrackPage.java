package dev.neume.api.catalogue;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * @param next where the following page starts; null on the last
 * @param total null for a search, where counting would cost a pass over every match
 */
public record TrackPage(List<Track> tracks, @Nullable String next, @Nullable Long total) {}
