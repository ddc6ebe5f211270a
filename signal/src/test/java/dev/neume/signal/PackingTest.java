package dev.neume.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PackingTest {
  @Test
  void roundedSamplesOfAnyLevelComeBackExactlyAndLieNearTheOriginals() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      float[] samples = new float[random.nextInt(2000)];
      double level = Math.scalb(1.0, random.nextInt(44) - 27);
      double noise = Math.pow(random.nextDouble(), 6);
      for (int i = 0; i < samples.length; i++) {
        double click = random.nextInt(500) == 0 ? 50 : 0;
        samples[i] = (float) (level * (Math.sin(0.05 * i) + noise * random.nextGaussian() + click));
      }
      samples = HalfFloats.decode(HalfFloats.encode(samples));
      float[] rounded = samples.clone();
      PackedSamples.round(rounded);
      assertThat(PackedSamples.unpack(PackedSamples.pack(rounded)))
          .as("seed %d", seed)
          .isEqualTo(rounded);
      float peak = 0;
      float error = 0;
      for (int i = 0; i < samples.length; i++) {
        peak = Math.max(peak, Math.abs(samples[i]));
        error = Math.max(error, Math.abs(samples[i] - rounded[i]));
      }
      assertThat(error).as("seed %d", seed).isLessThanOrEqualTo(peak / 2040);
    }
  }

  @Test
  void theWorstSamplesTakeLittleOverFourteenBitsAndSilenceAlmostNone() {
    float[] samples = new float[16_000];
    assertThat(PackedSamples.pack(samples)).hasSizeLessThan(100);
    IntStream.range(0, samples.length)
        .forEach(i -> samples[i] = (i % 2 == 0 ? 2047 : -2047) / 2048f);
    assertThat(8.0 * PackedSamples.pack(samples).length / samples.length).isLessThan(14.1);
  }

  @Test
  void framesOfAnyWidthComeBackExactly() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      int width = 1 + random.nextInt(100);
      int spread = 1 << random.nextInt(9);
      byte[] values = new byte[width * random.nextInt(40)];
      for (int i = 0; i < values.length; i++) {
        values[i] = (byte) (random.nextInt(200) == 0 ? 255 : 120 + random.nextInt(spread));
      }
      assertThat(PackedFrames.unpack(PackedFrames.pack(values, width), width))
          .as("seed %d", seed)
          .isEqualTo(values);
    }
  }

  /** By the format's description: the count, a header for k = 1, then 3, -1 and 0, folded. */
  @Test
  void theFormatIsAsDescribed() {
    assertThat(PackedFrames.pack(new byte[] {3, 2, 2}, 3))
        .containsExactly(3, 0, 0, 0, 0b1000_0010, 0b0000_1110);
  }

  @Test
  void bytesThatAreCutShortOrRandomAreRefusedOrReadWithinBounds() {
    Random random = new Random(1);
    byte[] noise = new byte[500];
    random.nextBytes(noise);
    byte[] packed = PackedFrames.pack(noise, 10);
    for (int length = 0; length < packed.length; length += 7) {
      byte[] cut = Arrays.copyOf(packed, length);
      assertThatIllegalArgumentException().isThrownBy(() -> PackedFrames.unpack(cut, 10));
    }
    assertThatIllegalArgumentException().isThrownBy(() -> PackedSamples.unpack(noise));
  }
}
