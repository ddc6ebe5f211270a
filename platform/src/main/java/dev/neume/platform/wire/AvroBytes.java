package dev.neume.platform.wire;

import java.nio.ByteBuffer;

/** Avro hands out {@code bytes} fields as buffers; everything else wants arrays. */
public final class AvroBytes {
  private AvroBytes() {}

  public static byte[] of(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }
}
