package dev.neume.ingest.decode;

import dev.neume.music.BadInputException;
import org.jspecify.annotations.Nullable;

import static org.bytedeco.ffmpeg.global.avcodec.*;
import static org.bytedeco.ffmpeg.global.avformat.*;
import static org.bytedeco.ffmpeg.global.avutil.*;

import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** The decoded frames of a file's audio, in order. */
final class AudioStream implements AutoCloseable {
  private final Source source;
  private final AVFormatContext format = avformat_alloc_context();
  private final AVCodecContext codec = avcodec_alloc_context3(null);
  private final AVPacket packet = av_packet_alloc();
  private final AVFrame frame = av_frame_alloc();
  private int index;

  AudioStream(Source source) {
    this.source = source;
  }

  void open() {
    format.pb(source.context());
    av_opt_set(format, "format_whitelist", "wav,w64,aiff,flac,mp3,aac,mov,ogg,matroska,caf", 0);
    av_opt_set(format, "protocol_whitelist", "none", 0);
    check(avformat_open_input(format, "", null, (AVDictionary) null));
    check(avformat_find_stream_info(format, (AVDictionary) null));
    index = check(av_find_best_stream(format, AVMEDIA_TYPE_AUDIO, -1, -1, (AVCodec) null, 0));
    AVStream stream = format.streams(index);
    check(avcodec_parameters_to_context(codec, stream.codecpar()));
    codec.pkt_timebase(stream.time_base());
    check(avcodec_open2(codec, avcodec_find_decoder(codec.codec_id()), (AVDictionary) null));
  }

  @Nullable AVFrame next() {
    while (true) {
      int status = avcodec_receive_frame(codec, frame);
      if (status == AVERROR_EOF) {
        return null;
      }
      if (status != AVERROR_EAGAIN()) {
        check(status);
        return frame;
      }
      if (av_read_frame(format, packet) < 0) {
        check(avcodec_send_packet(codec, null));
      } else if (packet.stream_index() == index) {
        check(avcodec_send_packet(codec, packet));
      }
      av_packet_unref(packet);
    }
  }

  private static int check(int status) {
    if (status < 0) {
      throw new BadInputException("the file cannot be decoded: " + Ffmpeg.describe(status));
    }
    return status;
  }

  @Override
  public void close() {
    av_frame_free(frame);
    av_packet_free(packet);
    avcodec_free_context(codec);
    avformat_close_input(format);
  }
}
