package dev.neume.platform.worker;

import dev.neume.platform.Platform;
import dev.neume.platform.blob.BlobStore;
import dev.neume.platform.wire.WireFormat;
import io.micrometer.core.instrument.MeterRegistry;

/** What a Streams topology works with. It names no cluster, so a test can drive it without one. */
public record Workbench(WireFormat wire, BlobStore blobs, MeterRegistry meters, Cores cores) {
  public static Workbench of(Platform platform, Instance instance) {
    return new Workbench(platform.wire(), platform.blobs(), platform.meters(), instance.cores());
  }
}
