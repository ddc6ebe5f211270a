package dev.neume.api.http;

import dev.neume.platform.SetupException;

/**
 * @param concurrent uploads at once. With {@code maxBytes} it bounds the temporary files.
 * @param maxQueued how many tracks may wait for ingest before uploads are refused
 */
public record UploadLimits(long maxBytes, int concurrent, long maxQueued) {
  public static final UploadLimits DEFAULTS = new UploadLimits(2L << 30, 16, 100_000);

  public UploadLimits {
    if (maxBytes < 1 || concurrent < 1 || maxQueued < 1) {
      throw new SetupException(
          "--max-upload-bytes, --max-uploads and --max-queued must be 1 or more");
    }
  }
}
