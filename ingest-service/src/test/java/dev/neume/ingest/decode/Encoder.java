package dev.neume.ingest.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avcodec.*;
import static org.bytedeco.ffmpeg.global.avformat.*;
import static org.bytedeco.ffmpeg.global.avutil.*;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import javax.imageio.ImageIO;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;

/**
 * Makes test files with FFmpeg's encoders.
 *
 * @param options for the muxer, as {@code key=value:key=value}; the key {@code cover} adds a
 *     picture
 */
record Encoder(String muxer, String codec, String sampleFormat, int rateHz, String options) {
  static final Encoder FLOAT_WAV = parse("wav pcm_f32le flt 44100");

  /** From the components, with spaces between. */
  static Encoder parse(String text) {
    String[] parts = text.split(" ", -1);
    return new Encoder(
        parts[0], parts[1], parts[2], Integer.parseInt(parts[3]), parts.length > 4 ? parts[4] : "");
  }

  /** The file has no ending, like a blob. */
  Path write(Path folder, float[]... channels) throws IOException {
    return write(folder, Map.of(), channels);
  }

  /** The tune, in stereo. */
  byte[] tune(Path folder) throws IOException {
    float[] tune = TestSignal.at(rateHz);
    return Files.readAllBytes(write(folder, tune, tune));
  }

  Path write(Path folder, Map<String, String> tags, float[]... channels) throws IOException {
    Ffmpeg.load();
    Path file = Files.createTempFile(folder, "audio", "");
    AVFormatContext format = new AVFormatContext(null);
    check(avformat_alloc_output_context2(format, null, muxer, file.toString()));
    AVCodec encoder = avcodec_find_encoder_by_name(codec);
    AVCodecContext context = avcodec_alloc_context3(encoder);
    context.sample_fmt(av_get_sample_fmt(sampleFormat)).sample_rate(rateHz);
    context.time_base(av_make_q(1, rateHz)).bit_rate(64_000L * channels.length);
    context.strict_std_compliance(FF_COMPLIANCE_EXPERIMENTAL);
    if ((format.oformat().flags() & AVFMT_GLOBALHEADER) != 0) {
      context.flags(AV_CODEC_FLAG_GLOBAL_HEADER);
    }
    av_channel_layout_default(context.ch_layout(), channels.length);
    check(avcodec_open2(context, encoder, (AVDictionary) null));
    AVStream stream = avformat_new_stream(format, null).time_base(context.time_base());
    check(avcodec_parameters_from_context(stream.codecpar(), context));
    boolean cover = options.contains("cover");
    if (cover) {
      AVStream picture = avformat_new_stream(format, null).disposition(AV_DISPOSITION_ATTACHED_PIC);
      picture
          .codecpar()
          .codec_type(AVMEDIA_TYPE_VIDEO)
          .codec_id(AV_CODEC_ID_PNG)
          .width(8)
          .height(8);
    }
    tags.forEach((name, value) -> setTag(format, name, value));
    AVIOContext io = new AVIOContext(null);
    check(avio_open(io, file.toString(), AVIO_FLAG_WRITE));
    format.pb(io);
    AVDictionary settings = new AVDictionary(null);
    check(av_dict_parse_string(settings, options, "=", ":", 0));
    check(avformat_write_header(format, settings));
    av_dict_free(settings);
    if (cover) {
      writeCover(format);
    }
    encode(channels, context, format, stream.time_base());
    check(av_write_trailer(format));
    avio_close(io);
    avcodec_free_context(context);
    avformat_free_context(format);
    return file;
  }

  private static void setTag(AVFormatContext format, String name, String value) {
    AVDictionary tags = format.metadata() == null ? new AVDictionary(null) : format.metadata();
    check(av_dict_set(tags, new BytePointer(name, UTF_8), new BytePointer(value, UTF_8), 0));
    format.metadata(tags);
  }

  private static void writeCover(AVFormatContext format) throws IOException {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(8, 8, BufferedImage.TYPE_INT_RGB), "png", png);
    AVPacket packet = av_packet_alloc();
    check(av_new_packet(packet, png.size()));
    packet.data().put(png.toByteArray());
    check(av_write_frame(format, packet.stream_index(1).pts(0).dts(0).flags(AV_PKT_FLAG_KEY)));
    av_packet_free(packet);
  }

  private void encode(
      float[][] channels, AVCodecContext context, AVFormatContext format, AVRational clock) {
    int size = context.frame_size() > 0 ? context.frame_size() : 1024;
    for (int at = 0; at < channels[0].length; at += size) {
      int count = Math.min(size, channels[0].length - at);
      AVFrame frame = av_frame_alloc().format(context.sample_fmt()).nb_samples(count).pts(at);
      check(av_channel_layout_copy(frame.ch_layout(), context.ch_layout()));
      check(av_frame_get_buffer(frame, 0));
      fill(frame, channels, at);
      send(frame, context, format, clock);
      av_frame_free(frame);
    }
    send(null, context, format, clock);
  }

  private void fill(AVFrame frame, float[][] channels, int from) {
    boolean planar = sampleFormat.endsWith("p");
    ByteBuffer[] planes = new ByteBuffer[planar ? channels.length : 1];
    Arrays.setAll(planes, c -> frame.data(c).capacity(frame.linesize(0)).asByteBuffer());
    for (int i = from; i < from + frame.nb_samples(); i++) {
      for (int c = 0; c < channels.length; c++) {
        ByteBuffer plane = planes[planar ? c : 0];
        float sample = channels[c][i];
        switch (sampleFormat) {
          case "u8" -> plane.put((byte) (128 + Math.round(sample * 0x1p7f)));
          case "s16", "s16p" -> plane.putShort((short) Math.round(sample * 0x1p15f));
          case "s32", "s32p" -> plane.putInt(Math.round(sample * 0x1p31f));
          case "dbl" -> plane.putDouble(sample);
          default -> plane.putFloat(sample);
        }
      }
    }
  }

  private static void send(
      AVFrame frame, AVCodecContext context, AVFormatContext format, AVRational clock) {
    check(avcodec_send_frame(context, frame));
    AVPacket packet = av_packet_alloc();
    while (avcodec_receive_packet(context, packet) >= 0) {
      av_packet_rescale_ts(packet, context.time_base(), clock);
      check(av_write_frame(format, packet));
    }
    av_packet_free(packet);
  }

  private static void check(int status) {
    assertThat(status).as(() -> Ffmpeg.describe(status)).isNotNegative();
  }
}
