package dev.neume.score.rhythm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.TimeSignature;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BarredPulseTest {
  @Test
  void strongBeatsMakeASlowerPulseThatStillSpansThePassage() {
    assertThat(inThree(2, 0, 1, 2, 0, 1, 2, 0).grouped(3.2).orElseThrow().times())
        .containsExactly(-2, 1, 4, 7, 10);
  }

  @Test
  void aBeatTooManyStartsNoGroup() {
    assertThat(inThree(0, 1, 2, 3, 0, 1, 2, 0, 1, 2).grouped(3).orElseThrow().times())
        .containsExactly(0, 4, 7, 10);
  }

  @Test
  void groupsMustFillTheBars() {
    assertThat(inThree(0, 1, 2, 0, 1, 2, 0).grouped(2)).isEmpty();
  }

  /** Beats a second apart, at these places. */
  private static BarredPulse inThree(int... places) {
    int[] barLengths = new int[places.length];
    Arrays.fill(barLengths, 3);
    Pulse pulse = new Pulse(IntStream.rangeClosed(0, places.length).asDoubleStream().toArray(), 0);
    return new BarredPulse(pulse, new Metre(new TimeSignature(3, 4)), places, barLengths);
  }
}
