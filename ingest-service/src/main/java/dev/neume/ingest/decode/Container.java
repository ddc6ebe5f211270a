package dev.neume.ingest.decode;

import dev.neume.music.BadInputException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The kinds of file that are read. No other of FFmpeg's demuxers, playlists among them, is run. */
enum Container {
  WAV("WAV", "wav", "(RIFF|RF64|BW64).{4}WAVE"),
  RIFX("WAV", "wav", "RIFX.{4}WAVE"),
  W64("Wave64", "w64", "riff\\x2E\\x91\\xCF\\x11"),
  AIFF("AIFF", "aiff", "FORM.{4}AIF[FC]"),
  CAF("CAF", "caf", "caff\\x00\\x01"),
  FLAC("FLAC", "flac", "fLaC"),
  OGG("Ogg", "ogg", "OggS\\x00"),
  MP4("MP4", "mov", ".{4}ftyp|\\x00.{3}(moov|mdat|wide|free)"),
  MATROSKA("Matroska", "matroska", "\\x1A\\x45\\xDF\\xA3"),
  /** This and {@link #ADTS} have no signature; {@link MpegFrames} knows them by their frames. */
  MP3("MP3", "mp3", "(?!)"),
  ADTS("AAC", "aac", "(?!)");

  static final int SIGNATURE_BYTES = 12;

  private final String label;
  private final String demuxer;
  private final String signature;

  Container(String label, String demuxer, String signature) {
    this.label = label;
    this.demuxer = demuxer;
    this.signature = signature;
  }

  /** The kind of file that starts with these bytes, given as one character each. */
  static Optional<Container> signed(String start) {
    return Arrays.stream(values())
        .filter(kind -> Pattern.compile(kind.signature, Pattern.DOTALL).matcher(start).lookingAt())
        .findFirst();
  }

  static BadInputException unknown() {
    return new BadInputException(
        "the file is not audio that can be read; use WAV, FLAC, MP3, AAC, M4A, Ogg, Opus or AIFF");
  }

  String demuxer() {
    return demuxer;
  }

  /** Whether it is a bare run of frames, in which stray bytes are common and do little harm. */
  boolean isBare() {
    return this == MP3 || this == ADTS;
  }

  BadInputException truncated(String evidence) {
    return new BadInputException("the " + label + " file is truncated: " + evidence);
  }

  BadInputException damaged(String evidence) {
    return new BadInputException("the " + label + " file is damaged or truncated: " + evidence);
  }
}
