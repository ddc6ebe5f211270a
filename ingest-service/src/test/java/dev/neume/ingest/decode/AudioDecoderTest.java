package dev.neume.ingest.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.neume.music.BadInputException;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.signal.AudioChunk;
import dev.neume.signal.HalfFloats;
import dev.neume.signal.RecordingTraits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AudioDecoderTest {
  private static final int LENGTH = TestSignal.SECONDS * SampleClock.RATE_HZ;
  private static final float[] TUNE = TestSignal.at(44_100);
  private static final float[] SILENCE = new float[TUNE.length];

  @TempDir Path folder;

  /** Formats that state their exact length. */
  static Stream<String> exactFormats() {
    return Stream.of(
        "wav pcm_u8 u8 8000",
        "wav pcm_s16le s16 16000",
        "wav pcm_s24le s32 96000",
        "wav pcm_f64le dbl 22050",
        "wav pcm_s16le s16 44100 rf64=always",
        "w64 pcm_s16le s16 44100",
        "aiff pcm_s16be s16 44100",
        "caf pcm_s16be s16 44100",
        "flac flac s16 44100",
        "flac flac s32 48000 cover=1",
        "mp3 libmp3lame fltp 44100",
        "mp3 libmp3lame fltp 22050 cover=1",
        "ipod aac fltp 44100",
        "ipod aac fltp 48000 movflags=faststart:cover=1",
        "ipod alac s32p 44100",
        "ogg libopus flt 48000",
        "webm libopus flt 48000");
  }

  /** Formats that are padded to a whole frame. */
  static Stream<String> paddedFormats() {
    return Stream.of(
        "ogg vorbis fltp 44100", "adts aac fltp 44100", "mp3 libmp3lame fltp 44100 write_xing=0");
  }

  @ParameterizedTest
  @MethodSource({"exactFormats", "paddedFormats"})
  void everyFormatGivesTheSameSamplesWithNoDelay(String format) throws IOException {
    Path file = encode(format);
    AudioChunk whole = decode(file);
    assertThat(Decoded.of(folder, Files.readAllBytes(file)).codes()).isEmpty();

    assertThat(TestSignal.likeness(whole.samples())).isGreaterThan(0.995);
    int padding = exactFormats().anyMatch(format::equals) ? 0 : 420;
    assertThat(whole.samples().length).isBetween(LENGTH, LENGTH + padding);
    assertThat(whole.traits().tuningCents()).isCloseTo(0, within(1f));
    assertThat(HalfFloats.decode(HalfFloats.encode(whole.samples()))).isEqualTo(whole.samples());
  }

  @ParameterizedTest
  @MethodSource("exactFormats")
  @ValueSource(strings = "ogg vorbis fltp 44100")
  void aFileThatIsCutShortIsRefused(String format) throws IOException {
    byte[] bytes = Files.readAllBytes(encode(format));
    for (int length : new int[] {40, bytes.length / 7, bytes.length / 2 + 1}) {
      assertRefused(Arrays.copyOf(bytes, length), "truncated");
    }
  }

  @Test
  void aCutBetweenFramesOrPagesIsNoticed() throws IOException {
    byte[] opus = Files.readAllBytes(encode("ogg libopus flt 48000"));
    assertRefused(Arrays.copyOf(opus, latin(opus).lastIndexOf("OggS")), "last page is missing");

    // At 128 kbit/s and 48 kHz, every frame has 384 bytes.
    byte[] mp3 = Files.readAllBytes(encode("mp3 libmp3lame fltp 48000"));
    assertRefused(Arrays.copyOf(mp3, mp3.length - 20 * 384), "of the 2.00 s that it states");

    byte[] flac = Files.readAllBytes(encode("flac flac s16 44100"));
    assertRefused(
        Arrays.copyOf(flac, latin(flac).indexOf("\377\370", flac.length / 2)), "that it states");
  }

  @ParameterizedTest
  @ValueSource(strings = {"flac flac s16 44100", "ogg vorbis fltp 44100", "ogg libopus flt 48000"})
  void damageInTheMiddleIsNotPassedOver(String format) throws IOException {
    byte[] bytes = Files.readAllBytes(encode(format));
    Arrays.fill(bytes, bytes.length * 2 / 3, bytes.length * 2 / 3 + 50, (byte) 0x55);
    assertRefused(bytes, "damaged");
  }

  static Stream<float[][]> layouts() {
    float[] inverted = TestSignal.changed(TUNE, -1, 0);
    return Stream.of(
        new float[][] {TestSignal.changed(TUNE, 0.03, 0)},
        new float[][] {TestSignal.changed(TUNE, 1, 0.3)},
        new float[][] {TestSignal.changed(TUNE, 32_768, 0)},
        new float[][] {SILENCE, TUNE},
        new float[][] {TUNE, inverted},
        new float[][] {TestSignal.changed(TUNE, 0.2, 0.5), TestSignal.changed(TUNE, -0.2, 0.5)},
        new float[][] {SILENCE, SILENCE, TUNE, SILENCE, SILENCE, SILENCE},
        new float[][] {TUNE, inverted, SILENCE, SILENCE, inverted, TUNE});
  }

  @Test
  void gainOffsetAndTheLayoutOfChannelsLeaveTheMusicAlone() throws IOException {
    AudioChunk plain = decode(Encoder.FLOAT_WAV.write(folder, TUNE));
    for (float[][] channels : layouts().toList()) {
      AudioChunk found = decode(Encoder.FLOAT_WAV.write(folder, channels));
      float gain =
          Math.signum((float) TestSignal.likeness(found.samples())) / found.traits().level();
      assertThat(TestSignal.changed(found.samples(), gain * plain.traits().level(), 0))
          .containsExactly(plain.samples(), within(0.002f));
    }
  }

  @Test
  void samplesThatAreNotNumbersAreSilenced() throws IOException {
    float[] samples = TUNE.clone();
    samples[10] = Float.NaN;
    samples[30_000] = Float.NEGATIVE_INFINITY;
    samples[50_000] = 1e30f;
    assertThat(TestSignal.likeness(decode(Encoder.FLOAT_WAV.write(folder, samples)).samples()))
        .isGreaterThan(0.995);
  }

  @ParameterizedTest
  @ValueSource(strings = {"take.MP3", "it's [a] \"take\" %d.ogg", "concat:a|b.m3u8", "-i"})
  void aNameMeansNothing(String name) throws IOException {
    Path file = Files.move(encode("flac flac s16 44100"), folder.resolve(name));
    assertThat(decode(file).samples()).hasSize(LENGTH);
  }

  @Test
  void tagsAroundTheAudioAreIgnored() throws IOException {
    String tag = "ID3\4\0\0\0\0\1\0" + "\0".repeat(128);
    String flac = latin(Files.readAllBytes(encode("flac flac s16 44100")));
    String mp3 = latin(Files.readAllBytes(encode("mp3 libmp3lame fltp 44100")));
    String ape = "APETAGEX" + "\377\373\220\0 picture".repeat(200) + "TAG" + " ".repeat(125);
    for (String content : List.of(tag + flac, tag + mp3 + ape)) {
      assertThat(decode(save(bytes(content))).samples()).hasSize(LENGTH);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -1, 0x7FFF_F000})
  void aWavThatWasWrittenToAPipeIsReadToItsEnd(int placeholder) throws IOException {
    byte[] bytes = Files.readAllBytes(encode("wav pcm_s16le s16 16000"));
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(latin(bytes).indexOf("data") + 4, placeholder);
    assertThat(decode(save(Arrays.copyOf(bytes, bytes.length + 1))).samples()).hasSize(LENGTH);
  }

  @Test
  void aBigEndianWavIsReadTheRightWayRound() throws IOException {
    ByteBuffer wav = ByteBuffer.allocate(44 + 2 * LENGTH);
    wav.put(bytes("RIFX")).putInt(36 + 2 * LENGTH).put(bytes("WAVEfmt ")).putInt(16);
    wav.putInt(0x0001_0001).putInt(16_000).putInt(32_000).putInt(0x0002_0010);
    wav.put(bytes("data")).putInt(2 * LENGTH);
    for (float sample : TestSignal.at(16_000)) {
      wav.putShort((short) (sample * 0x1p15f));
    }
    assertThat(TestSignal.likeness(decode(save(wav.array())).samples())).isGreaterThan(0.995);
  }

  @Test
  void whatIsNotAudioIsRefused() throws IOException {
    byte[] noise = new byte[200_000];
    new Random(1).nextBytes(noise);
    String neighbour = encode("mp3 libmp3lame fltp 44100").getFileName().toString();

    assertRefused(new byte[0], "empty");
    assertRefused(noise, "not audio");
    assertRefused(new byte[5000], "not audio");
    assertRefused(bytes("ffconcat version 1.0\nfile " + neighbour + "\n"), "not audio");
    assertRefused(bytes("#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n" + neighbour), "not audio");
    assertRefused(Files.readAllBytes(Encoder.FLOAT_WAV.write(folder, new float[0])), "no audio");
    assertThatThrownBy(() -> decode(folder)).hasMessage("it is not a regular file");
    assertThatThrownBy(() -> decode(folder.resolve("absent"))).hasMessage("there is no such file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"flac flac s16 44100", "adts aac fltp 44100", "ipod aac fltp 44100"})
  void limitsAreHeld(String format) throws IOException {
    Path file = encode(format);
    assertThatThrownBy(() -> decode(file, new SizeLimits(1000, Duration.ofHours(1))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("size limit of 1000");
    assertThatThrownBy(() -> decode(file, new SizeLimits(1 << 30, Duration.ofSeconds(1))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("limit of 0:00:01");
  }

  @ParameterizedTest
  @MethodSource({"exactFormats", "paddedFormats"})
  void aScrambledHeaderGivesAudioOrACauseAndNothingWorse(String format) throws IOException {
    byte[] whole = Files.readAllBytes(encode(format));
    Random random = new Random(2);
    for (int trial = 0; trial < 8; trial++) {
      byte[] bytes = whole.clone();
      bytes[4 + random.nextInt(40 + 20 * trial)] = (byte) random.nextInt();
      try {
        assertThat(
                decode(save(bytes), new SizeLimits(1 << 30, Duration.ofSeconds(20)))
                    .traits()
                    .level())
            .isFinite();
      } catch (BadInputException e) {
        assertThat(e.getMessage()).isNotBlank().hasLineCount(1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {-32, 20, 45})
  void tuningIsFound(int cents) throws IOException {
    assertThat(
            decode(Encoder.FLOAT_WAV.write(folder, TestSignal.at(44_100, cents)))
                .traits()
                .tuningCents())
        .isCloseTo(cents, within(2f));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.7, 0.9})
  void aWideVibratoIsNoTuning(double semitones) throws IOException {
    float[] samples = new float[3 * 44_100];
    double phase = 0;
    for (int i = 0; i < samples.length; i++) {
      double sway = semitones * Math.sin(2 * Math.PI * 5.5 * i / 44_100);
      phase += 2 * Math.PI * 440 * Math.pow(2, sway / 12) / 44_100;
      samples[i] = (float) (0.3 * Math.sin(phase) + 0.1 * Math.sin(2 * phase));
    }
    assertThat(decode(Encoder.FLOAT_WAV.write(folder, samples)).traits().tuningCents())
        .isCloseTo(0, within(5f));
  }

  @Test
  void noiseHasNoTuningAndDitherIsSilence() throws IOException {
    Random random = new Random(3);
    float[] noise = new float[4 * TUNE.length];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = 2 * random.nextFloat() - 1;
    }
    assertThat(decode(Encoder.FLOAT_WAV.write(folder, noise)).traits().tuningCents())
        .isCloseTo(0, within(1f));
    assertThat(
            decode(Encoder.FLOAT_WAV.write(folder, TestSignal.changed(noise, 0x1p-15, 0.1)))
                .traits())
        .isEqualTo(new RecordingTraits(4L * LENGTH, 0, 0));
  }

  @Test
  void neitherALongPauseNorAClickMovesTheLevelAndNothingDrifts() throws IOException {
    float[] samples = new float[60 * 44_100];
    System.arraycopy(TestSignal.changed(TUNE, 0.1, 0), 0, samples, 58 * 44_100, TUNE.length);
    samples[44_100] = 1;
    Path spools = folder.resolve("spools");
    try (DecodedRecording recording =
        new AudioDecoder(SizeLimits.DEFAULTS, spools)
            .decode(Encoder.FLOAT_WAV.write(folder, samples))) {
      AudioChunk end = recording.chunk(new Span(59 * 16_000, 60 * 16_000), 16_000);
      assertThat(end.firstSample()).isEqualTo(58 * 16_000);
      assertThat(TestSignal.likeness(end.samples())).isGreaterThan(0.995);
      assertThat(recording.traits().level()).isCloseTo(0.05f, within(0.005f));
    }
    assertThat(spools).isEmptyDirectory();
  }

  @Test
  void aSpoolFolderThatCannotBeUsedIsNotTheFilesFault() throws IOException {
    Path file = encode("flac flac s16 44100");
    assertThatThrownBy(() -> new AudioDecoder(SizeLimits.DEFAULTS, file).decode(file))
        .isInstanceOf(UncheckedIOException.class);
  }

  private Path encode(String format) throws IOException {
    Encoder encoder = Encoder.parse(format);
    float[] tune = TestSignal.at(encoder.rateHz());
    return encoder.write(folder, tune, tune);
  }

  private Path save(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("saved"), bytes);
  }

  private void assertRefused(byte[] bytes, String cause) throws IOException {
    Path file = save(bytes);
    assertThatThrownBy(() -> decode(file), "%d bytes", bytes.length)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  private AudioChunk decode(Path file) {
    return decode(file, SizeLimits.DEFAULTS);
  }

  private AudioChunk decode(Path file, SizeLimits limits) {
    try (DecodedRecording recording = new AudioDecoder(limits, folder).decode(file)) {
      return recording.chunk(new Span(0, recording.traits().sampleCount()), 0);
    }
  }

  private static String latin(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  private static byte[] bytes(String latin) {
    return latin.getBytes(ISO_8859_1);
  }
}
