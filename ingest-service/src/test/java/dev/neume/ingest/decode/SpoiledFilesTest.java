package dev.neume.ingest.decode;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.neume.ingest.intake.InputOpener;
import dev.neume.ingest.intake.OpenedInput;
import dev.neume.models.ModelPlan;
import dev.neume.music.BadInputException;
import dev.neume.music.NoteEvent;
import dev.neume.music.SampleClock;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.sound.midi.InvalidMidiDataException;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is cut, padded or corrupted gives its whole length, a warning or a refusal. */
class SpoiledFilesTest {
  private static final int TRIALS = Integer.getInteger("spoiled.trials", 45);
  private static final int NOTES = 40;

  /** All that is allocated for one file, which bounds the heap that it needs. */
  private static final long MAX_ALLOCATED_BYTES = 48 << 20;

  private static final InputOpener INTAKE =
      new InputOpener(new SizeLimits(1 << 30, Duration.ofSeconds(60)), 16);
  private static final ModelPlan PLAN = new ModelPlan(List.of(), List.of());

  private enum Harm {
    CUT,
    PADDED,
    CORRUPTED
  }

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wav pcm_s16le s16 16000",
        "flac flac s16 16000",
        "mp3 libmp3lame fltp 44100",
        "ogg libopus flt 48000",
        "ipod aac fltp 22050 movflags=faststart"
      })
  void audio(String format) throws IOException {
    byte[] whole = Encoder.parse(format).tune(folder);
    assertThat(Decoded.of(folder, whole).codes()).isEmpty();
    trials(
        whole,
        (input, harm, trial) -> {
          // Nothing can tell a sample rate that was corrupted from one that was meant.
          if (harm != Harm.CORRUPTED || !format.startsWith("wav")) {
            assertThat((double) input.traits().sampleCount() / SampleClock.RATE_HZ)
                .as(trial)
                .isBetween(1.95, 2.1);
          }
        });
  }

  @Test
  void midi() throws IOException, InvalidMidiDataException {
    Sequence sequence = new Sequence(Sequence.PPQ, 480);
    for (int channel = 0; channel < 2; channel++) {
      Track track = sequence.createTrack();
      for (int i = 0; i < NOTES / 2; i++) {
        int pitch = 40 + 24 * channel + i;
        track.add(new MidiEvent(new ShortMessage(0x90, channel, pitch, 80), 240L * i));
        track.add(new MidiEvent(new ShortMessage(0x80, channel, pitch, 0), 240L * i + 200));
      }
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    MidiSystem.write(sequence, 1, whole);
    trials(
        whole.toByteArray(),
        (input, harm, trial) -> {
          long notes =
              ((OpenedInput.Midi) input)
                  .hearings().stream()
                      .flatMap(chunk -> chunk.events().stream())
                      .filter(event -> event.kind() == NoteEvent.Kind.ON)
                      .count();
          // MIDI has no checksum, so a corrupted byte may be another event that is just as valid.
          assertThat(notes).as(trial).isGreaterThanOrEqualTo(harm == Harm.CORRUPTED ? 1 : NOTES);
        });
  }

  private interface WholeCheck {
    void verify(OpenedInput input, Harm harm, String trial);
  }

  private void trials(byte[] whole, WholeCheck check) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int read = 0;
    for (int seed = 0; seed < TRIALS; seed++) {
      Harm harm = Harm.values()[seed % Harm.values().length];
      String trial = harm + " with seed " + seed;
      Path file =
          Files.write(folder.resolve("spoiled"), spoil(whole, harm, new Random(seed * 7919L)));
      long before = threads.getCurrentThreadAllocatedBytes();
      try (OpenedInput input = INTAKE.open(file, PLAN)) {
        read++;
        if (input.warnings().isEmpty()) {
          check.verify(input, harm, trial);
        }
      } catch (BadInputException e) {
        assertThat(e.getMessage()).as(trial).isNotBlank().hasLineCount(1).doesNotContain("null");
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before)
          .as(trial)
          .isLessThan(MAX_ALLOCATED_BYTES);
    }
    assertThat(read).as("files that were read").isBetween(TRIALS / 4, TRIALS - 1);
  }

  private static byte[] spoil(byte[] whole, Harm harm, Random random) {
    // As likely to be a few bytes as a few thousand.
    int size = (int) Math.pow(whole.length, random.nextDouble());
    byte[] bytes =
        Arrays.copyOf(
            whole, whole.length + (harm == Harm.CUT ? -size : harm == Harm.PADDED ? size : 0));
    int from = harm == Harm.CORRUPTED ? size - 1 : whole.length;
    int to = harm == Harm.CORRUPTED ? from + (1 << random.nextInt(11)) : bytes.length;
    boolean zeros = random.nextInt(3) == 0;
    for (int i = from; i < Math.min(to, bytes.length); i++) {
      bytes[i] = zeros ? 0 : (byte) random.nextInt();
    }
    return bytes;
  }
}
