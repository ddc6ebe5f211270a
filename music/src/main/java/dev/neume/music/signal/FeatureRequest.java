package dev.neume.music.signal;

/** A feature that a model reads, and how far it must reach beyond each end of a chunk's span. */
public record FeatureRequest(String name, int contextSamples) {}
