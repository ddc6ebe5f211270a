package dev.neume.music;

/** An attack that stands out from its neighbours, with a strength from 0 to 1. */
public record Accent(long sample, float strength) {}
