package dev.neume.ingest.decode;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** Reads small pieces of an open file, through one buffer. Bytes beyond its end read as zero. */
final class FileBytes {
  private final FileChannel file;
  private final long size;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);
  private long start;

  FileBytes(FileChannel file) throws IOException {
    this.file = file;
    size = file.size();
  }

  long size() {
    return size;
  }

  int at(long position) throws IOException {
    if (position < 0 || position >= size) {
      return 0;
    }
    if (position < start || position >= start + buffer.limit()) {
      start = position;
      if (file.read(buffer.clear(), position) <= 0) {
        throw new IOException("the file shrank while it was read");
      }
      buffer.flip();
    }
    return buffer.get((int) (position - start)) & 0xFF;
  }

  long bigEndian(long position, int length) throws IOException {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = value << 8 | at(position + i);
    }
    return value;
  }

  long littleEndian(long position, int length) throws IOException {
    return Long.reverseBytes(bigEndian(position, length)) >>> (64 - 8 * length);
  }

  /** One character a byte. */
  String text(long position, int length) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < length; i++) {
      text.append((char) at(position + i));
    }
    return text.toString();
  }
}
