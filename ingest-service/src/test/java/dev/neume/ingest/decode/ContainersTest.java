package dev.neume.ingest.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;

import dev.neume.music.BadInputException;
import dev.neume.music.Tags;
import dev.neume.music.Warning;
import dev.neume.signal.media.Container;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files are read whole, or with a warning that says what is wrong with them. */
class ContainersTest {
  private static final String WAV = "wav pcm_s16le s16 16000";
  private static final String FLAC = "flac flac s16 44100";
  private static final String MP3 = "mp3 libmp3lame fltp 44100";
  private static final String BARE_MP3 = "mp3 libmp3lame fltp 48000 write_xing=0:id3v2_version=0";
  private static final String TRANSPORT_STREAM = "mpegts aac fltp 44100";

  @TempDir Path folder;

  @Test
  void ffmpegHasADemuxerForEveryContainer() {
    Ffmpeg.load();
    assertThat(Container.values()).allMatch(kind -> av_find_input_format(kind.demuxer()) != null);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TRANSPORT_STREAM,
        "mpegts ac3 fltp 48000 mpegts_m2ts_mode=1",
        "mpeg mp2 s16 44100",
        "vob ac3 fltp 48000",
        "asf wmav2 fltp 44100",
        "avi libmp3lame fltp 44100",
        "avi pcm_s16le s16 22050",
        "flv aac fltp 44100",
        "wv wavpack s16p 44100",
        "tta tta s16 44100",
        "au pcm_s16be s16 8000",
        "ac3 ac3 fltp 48000",
        "eac3 eac3 fltp 48000",
        "latm aac fltp 44100",
        "nut flac s16 44100"
      })
  void ordinaryContainersAreReadWholeAndOnTime(String format) throws IOException {
    Decoded decoded = Decoded.of(folder, tune(format));
    assertThat(decoded.codes()).isEmpty();
    assertThat(decoded.seconds()).isCloseTo(2, within(0.06));
    assertThat(decoded.likenessFrom(0)).isGreaterThan(0.98);
  }

  @ParameterizedTest
  @CsvSource({
    WAV + ",data,4,LITTLE_ENDIAN",
    "wav pcm_s16le s16 16000 rf64=always,ds64,16,LITTLE_ENDIAN",
    "w64 pcm_s16le s16 16000,data,16,LITTLE_ENDIAN",
    "aiff pcm_s16be s16 16000,SSND,4,BIG_ENDIAN",
    "caf pcm_s16be s16 16000,data,8,BIG_ENDIAN",
    "au pcm_s16be s16 16000,.snd,8,BIG_ENDIAN",
    FLAC + ",fLaC,22,BIG_ENDIAN"
  })
  void aLengthThatARecorderLeftTooSmallIsMended(String format, String name, int at, String order)
      throws IOException {
    byte[] bytes = tune(format);
    ByteBuffer.wrap(bytes)
        .order(order.startsWith("BIG") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
        .putInt(latin(bytes).indexOf(name) + at, 20_000);
    Decoded decoded = Decoded.of(folder, bytes);
    assertThat(decoded.codes()).containsExactly(Warning.HEADER_MENDED);
    assertThat(decoded.seconds()).isEqualTo(2);
    assertThat(decoded.likenessFrom(0)).isGreaterThan(0.995);
  }

  @Test
  void chunksAndTagsAfterTheSoundAreNotTakenForSound() throws IOException {
    Decoded decoded =
        Decoded.of(
            folder,
            tune(WAV),
            bytes("LIST\0\4\0\0" + "x".repeat(1024)),
            bytes("abcd\0\4\0\0" + "y".repeat(1024)),
            bytes("TAG" + " ".repeat(125)));
    assertThat(decoded.codes()).isEmpty();
    assertThat(decoded.seconds()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        WAV,
        FLAC,
        MP3,
        BARE_MP3,
        TRANSPORT_STREAM,
        "aiff pcm_s16be s16 16000",
        "adts aac fltp 44100",
        "ogg libopus flt 48000",
        "ipod aac fltp 44100 movflags=faststart",
        "ipod aac fltp 44100",
        "webm libopus flt 48000",
        "asf wmav2 fltp 44100",
        "flv aac fltp 44100"
      })
  void aFileThatLacksItsLastBytesIsReadWithAWarning(String format) throws IOException {
    byte[] bytes = tune(format);
    for (int lacking : new int[] {2, 3, 36}) {
      Decoded decoded = Decoded.of(folder, Arrays.copyOf(bytes, bytes.length - lacking));
      assertThat(decoded.codes()).as("lacking %d", lacking).containsExactly(Warning.LOST_ENDING);
      assertThat(decoded.seconds()).isBetween(1.8, 2.06);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "asf wmav2 fltp 44100",
        "avi libmp3lame fltp 44100",
        "flv aac fltp 44100",
        "wv wavpack s16p 44100",
        "au pcm_s16be s16 8000"
      })
  void halfAFileIsRefused(String format) throws IOException {
    byte[] bytes = tune(format);
    assertThatThrownBy(() -> Decoded.of(folder, Arrays.copyOf(bytes, bytes.length / 2)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {FLAC, MP3, "webm libopus flt 48000", "ipod aac fltp 44100 movflags=faststart"})
  void aDownloadWhoseSecondHalfIsStillZerosIsRefused(String format) throws IOException {
    byte[] bytes = tune(format);
    Arrays.fill(bytes, bytes.length * 6 / 10, bytes.length, (byte) 0);
    assertThatThrownBy(() -> Decoded.of(folder, bytes))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @ValueSource(strings = {WAV, FLAC, MP3, "ogg libopus flt 48000", "wv wavpack s16p 44100"})
  void filesThatWereJoinedAreAllRead(String format) throws IOException {
    Decoded decoded = Decoded.of(folder, tune(format), tune(format));
    assertThat(decoded.codes()).containsExactly(Warning.JOINED_FILES);
    assertThat(decoded.seconds()).isEqualTo(4);
    assertThat(decoded.likenessFrom(2)).isGreaterThan(0.995);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts aac fltp 22050", "mpegts mp2 s16 48000 mpegts_start_pid=500"})
  void aBroadcastMayChangeItsRateCodecAndStream(String second) throws IOException {
    Decoded decoded = Decoded.of(folder, tune(TRANSPORT_STREAM), tune(second));
    assertThat(decoded.codes()).contains(Warning.FORMAT_CHANGED, Warning.TIMESTAMP_GAP);
    assertThat(decoded.seconds()).isCloseTo(4, within(0.12));
  }

  @Test
  void aDropoutInABroadcastKeepsTheTimeOfWhatFollows() throws IOException {
    byte[] bytes = tune(TRANSPORT_STREAM);
    int packets = bytes.length / 188;
    Decoded decoded =
        Decoded.of(
            folder,
            Arrays.copyOf(bytes, packets * 4 / 10 * 188),
            Arrays.copyOfRange(bytes, packets * 6 / 10 * 188, bytes.length));
    assertThat(decoded.codes()).contains(Warning.TIMESTAMP_GAP);
    assertThat(decoded.seconds()).isCloseTo(2, within(0.06));
  }

  @Test
  void aHoleInAnMp3IsToldOrRefusedByItsSize() throws IOException {
    byte[] bytes = tune(BARE_MP3);
    Arrays.fill(bytes, 10_000, 10_800, (byte) 0);
    assertThat(Decoded.of(folder, bytes).codes()).containsExactly(Warning.DAMAGED_AUDIO);
    Arrays.fill(bytes, 10_000, 22_000, (byte) 0);
    assertThatThrownBy(() -> Decoded.of(folder, bytes)).hasMessageContaining("cannot be decoded");
  }

  @Test
  void aCaptureThatStartsWithinAFrameIsReadWithAWarning() throws IOException {
    byte[] bytes = tune(BARE_MP3);
    Decoded decoded = Decoded.of(folder, Arrays.copyOfRange(bytes, 100, bytes.length));
    assertThat(decoded.codes()).containsExactly(Warning.UNREAD_DATA);
    assertThat(decoded.seconds()).isCloseTo(2, within(0.06));
  }

  @Test
  void flacWithBlocksOfVaryingSizeInTheOldFormIsRead() throws IOException {
    Decoded decoded = Decoded.of(folder, OldFlac.of(TestSignal.at(16_000)));
    assertThat(decoded.codes()).isEmpty();
    assertThat(decoded.seconds()).isEqualTo(2);
    assertThat(decoded.likenessFrom(0)).isGreaterThan(0.995);
  }

  @Test
  void clippingAndSilenceAreToldButLoudFloatsAreNotClipped() throws IOException {
    float[] loud = TestSignal.changed(TestSignal.at(44_100), 8, 0);
    assertThat(floats(loud).codes()).isEmpty();
    for (int i = 0; i < loud.length; i++) {
      loud[i] = Math.max(-1, Math.min(1, loud[i]));
    }
    assertThat(floats(loud).codes()).containsExactly(Warning.CLIPPING);
    assertThat(floats(new float[44_100]).codes()).containsExactly(Warning.SILENCE);
  }

  @ParameterizedTest
  @CsvSource({
    FLAC + ",ISRC",
    MP3 + ",TSRC",
    "matroska flac s16 44100,ISRC",
    "ogg libopus flt 48000,ISRC",
    "asf wmav2 fltp 44100,WM/ISRC"
  })
  void tagsAreReadAsText(String format, String isrcTag) throws IOException {
    String title = "Für \"Elise\" #(display) <b>月光</b>";
    Map<String, String> tags =
        Map.of("title", title, "artist", "A\nB", "composer", "C", isrcTag, "XXA012600001");
    Encoder encoder = Encoder.parse(format);
    Path file = encoder.write(folder, tags, TestSignal.at(encoder.rateHz()));
    assertThat(Decoded.of(folder, Files.readAllBytes(file)).tags())
        .isEqualTo(new Tags(title, "A B", "C", "XXA012600001"));
  }

  @Test
  void oldTagsAreInWindowsEncodingAndRiffsSourceIsNoIsrc() throws IOException {
    String tag = "TAGF\374r Elise" + "\0".repeat(116);
    assertThat(Decoded.of(folder, tune(BARE_MP3), bytes(tag)).tags().title())
        .isEqualTo("Für Elise");
    Path wav = Encoder.FLOAT_WAV.write(folder, Map.of("ISRC", "Tape 4"), TestSignal.at(44_100));
    assertThat(Decoded.of(folder, Files.readAllBytes(wav)).tags()).isEqualTo(Tags.NONE);
  }

  private Decoded floats(float[] samples) throws IOException {
    return Decoded.of(folder, Files.readAllBytes(Encoder.FLOAT_WAV.write(folder, samples)));
  }

  private byte[] tune(String format) throws IOException {
    return Encoder.parse(format).tune(folder);
  }

  private static String latin(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  private static byte[] bytes(String latin) {
    return latin.getBytes(ISO_8859_1);
  }
}
