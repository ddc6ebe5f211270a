package dev.neume.ingest.decode;

import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.music.Tags;
import dev.neume.music.Warning;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** All that the decoder makes of some bytes. */
record Decoded(float[] samples, Tags tags, List<String> codes) {
  static Decoded of(Path folder, byte[]... pieces) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Arrays.stream(pieces).forEach(bytes::writeBytes);
    Path file = Files.write(folder.resolve("decoded"), bytes.toByteArray());
    SizeLimits limits = new SizeLimits(1 << 30, Duration.ofSeconds(30));
    try (DecodedRecording recording = new AudioDecoder(limits, folder).decode(file)) {
      return new Decoded(
          recording.chunk(new Span(0, recording.traits().sampleCount()), 0).samples(),
          recording.tags(),
          recording.warnings().stream().map(Warning::code).toList());
    }
  }

  double seconds() {
    return (double) samples.length / SampleClock.RATE_HZ;
  }

  /** How like the tune the samples from a time on are, with silence for any that are lacking. */
  double likenessFrom(double seconds) {
    int from = (int) Math.round(seconds * SampleClock.RATE_HZ);
    return TestSignal.likeness(
        Arrays.copyOfRange(samples, from, from + TestSignal.SECONDS * SampleClock.RATE_HZ));
  }
}
