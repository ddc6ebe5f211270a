package dev.neume.music;

/** The start of any sound, pitched or not, with the detector's strength from 0 to 1. */
public record Onset(long sample, float strength) {}
