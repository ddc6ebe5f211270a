package dev.neume.music;

import java.util.EnumSet;
import java.util.Set;

/** A kind of result file. Later releases may add more. */
@PublicApi
public enum Format {
  MID(".mid", "audio/midi"),
  MUSICXML(".musicxml", "application/vnd.recordare.musicxml+xml"),
  LY(".ly", "text/x-lilypond; charset=utf-8"),
  ABC(".abc", "text/vnd.abc; charset=utf-8"),
  PDF(".pdf", "application/pdf"),
  JSON(".json", "application/json"),
  NOTES(".notes.csv", "text/csv; charset=utf-8"),
  ONSETS(".onsets", "text/plain; charset=utf-8"),
  ACCENTS(".accents", "text/plain; charset=utf-8"),
  BEATS(".beats", "text/plain; charset=utf-8"),
  SEGMENTS(".segments.csv", "text/csv; charset=utf-8"),
  TOKENS(".tokens", "text/plain; charset=utf-8"),
  SCORE_MID(".score.mid", "audio/midi"),
  MELODY(".melody.csv", "text/csv; charset=utf-8"),
  DRUMS(".drums.csv", "text/csv; charset=utf-8"),
  CHORDS(".chords", "text/plain; charset=utf-8");

  private final String ending;
  private final String mediaType;

  Format(String ending, String mediaType) {
    this.ending = ending;
    this.mediaType = mediaType;
  }

  public String ending() {
    return ending;
  }

  public String mediaType() {
    return mediaType;
  }

  /** Every format but PDF, which needs the LilyPond program and is engraved on request. */
  public static Set<Format> all() {
    return EnumSet.complementOf(EnumSet.of(PDF));
  }

  /** Reads a comma list such as {@code mid,json} or {@code all,pdf}. */
  public static Set<Format> parseList(String text) {
    Set<Format> formats = EnumSet.noneOf(Format.class);
    for (String name : text.split(",", -1)) {
      if (name.strip().equalsIgnoreCase("all")) {
        formats.addAll(all());
      } else {
        formats.add(EnumLabels.parse(Format.class, "formats", name));
      }
    }
    return formats;
  }
}
