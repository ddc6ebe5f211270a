package dev.neume.score.network;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Exchanges tables with the trainer. A table is its count of rows and of columns as 32-bit
 * integers, then its rows as 32-bit floats, all little-endian.
 */
public final class TrainerPipe {
  private final DataInputStream in;
  private final OutputStream out;

  public TrainerPipe(InputStream in, OutputStream out) {
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = out;
  }

  /** From a row of onset and offset in seconds, pitch and velocity. */
  public static Note note(float[] row) {
    return new Note(
        SampleClock.samples(row[0]), SampleClock.samples(row[1]), (int) row[2], (int) row[3]);
  }

  /** From rows of start and end in seconds. */
  public static List<Span> spans(float[][] rows) {
    return Arrays.stream(rows)
        .map(row -> new Span(SampleClock.samples(row[0]), SampleClock.samples(row[1])))
        .toList();
  }

  public float[][] read() throws IOException {
    int rows = Integer.reverseBytes(in.readInt());
    int columns = Integer.reverseBytes(in.readInt());
    byte[] bytes = new byte[Float.BYTES * rows * columns];
    in.readFully(bytes);
    FloatBuffer values = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    float[][] table = new float[rows][columns];
    for (float[] row : table) {
      values.get(row);
    }
    return table;
  }

  public void write(float[][] table) throws IOException {
    int columns = table.length == 0 ? 0 : table[0].length;
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * (2 + table.length * columns))
            .order(ByteOrder.LITTLE_ENDIAN);
    FloatBuffer values = bytes.putInt(table.length).putInt(columns).asFloatBuffer();
    for (float[] row : table) {
      values.put(row);
    }
    out.write(bytes.array());
    out.flush();
  }
}
