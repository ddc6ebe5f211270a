package dev.neume.music;

/**
 * Names exactly one model or built-in detector.
 *
 * @param role what it does in a run: {@code notes} or {@code onsets}, for example
 * @param checksum SHA-256 over its weights and settings, in hexadecimal
 */
public record ModelId(String role, String name, String version, String checksum) {}
