package dev.neume.app.testing;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;

/** A seeded line of plucked notes, two a second from the very first sample, as test audio. */
public record PluckedTune(List<Integer> pitches) {
  public static final double NOTE_SECONDS = 0.5;

  private static final int RATE_HZ = 22_050;
  private static final int[] SCALE = {60, 62, 64, 65, 67, 69, 71, 72};

  public static PluckedTune of(long seed, int seconds) {
    return new PluckedTune(
        new Random(seed).ints(2L * seconds, 0, SCALE.length).mapToObj(i -> SCALE[i]).toList());
  }

  public Path writeTo(Path file) throws IOException {
    Files.createDirectories(file.toAbsolutePath().getParent());
    return Files.write(file, wav());
  }

  public byte[] wav() throws IOException {
    return wav(index -> 1);
  }

  /** With a gain of up to 1 for the note at each index. */
  public byte[] wav(IntToDoubleFunction gain) throws IOException {
    int noteSamples = (int) (NOTE_SECONDS * RATE_HZ);
    ByteBuffer samples = ByteBuffer.allocate(Short.BYTES * noteSamples * pitches.size());
    Map<Integer, byte[]> notes = new HashMap<>();
    pitches.forEach(pitch -> samples.put(notes.computeIfAbsent(pitch, p -> pluck(p, noteSamples))));
    for (int i = 0; i < noteSamples * pitches.size(); i++) {
      int at = Short.BYTES * i;
      samples.putShort(at, (short) (samples.getShort(at) * gain.applyAsDouble(i / noteSamples)));
    }
    ByteArrayOutputStream wav = new ByteArrayOutputStream();
    AudioSystem.write(
        new AudioInputStream(
            new ByteArrayInputStream(samples.array()),
            new AudioFormat(RATE_HZ, Short.SIZE, 1, true, true),
            samples.capacity() / Short.BYTES),
        AudioFileFormat.Type.WAVE,
        wav);
    return wav.toByteArray();
  }

  private static byte[] pluck(int pitch, int length) {
    double hertz = 440 * Math.pow(2, (pitch - 69) / 12.0);
    ByteBuffer note = ByteBuffer.allocate(Short.BYTES * length);
    for (int i = 0; i < length; i++) {
      double seconds = (double) i / RATE_HZ;
      double value = 0;
      for (int harmonic = 1; harmonic <= 8; harmonic++) {
        value +=
            Math.sin(2 * Math.PI * hertz * harmonic * seconds)
                * Math.exp(-2 * harmonic * seconds)
                / harmonic;
      }
      double release = Math.min(1, (length - i) / (0.05 * RATE_HZ));
      note.putShort((short) (9000 * value * release));
    }
    return note.array();
  }
}
