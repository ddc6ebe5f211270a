package dev.neume.score.layout;

import dev.neume.music.Instrument;
import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.score.parts.PlayerPart;
import dev.neume.score.rhythm.Attack;
import dev.neume.score.sheet.Clef;
import dev.neume.score.voicing.ReleaseKind;
import java.util.List;

/**
 * How an instrument's music is set on the page.
 *
 * @param clefs for each staff the clefs that it may use, its usual one first
 * @param fretted the guitar or the bass if there is tablature, and otherwise any other instrument
 */
record StaffLayout(List<List<Clef>> clefs, ReleaseKind releaseKind, Instrument fretted) {
  private static final List<List<Clef>> GRAND_STAFF =
      List.of(List.of(Clef.TREBLE, Clef.BASS), List.of(Clef.BASS, Clef.TREBLE));

  /** Chords that keep within so many semitones fit one staff. */
  private static final int ONE_STAFF_SEMITONES = 31;

  private static final int VIOLIN_G = 55;
  private static final int VIOLA_C = 48;
  private static final int VIOLA_PROGRAM = 41;

  /**
   * Where some music lies at written pitch. A few stray notes do not count.
   *
   * @param line whether it is one note at a time
   */
  record Compass(int low, int middle, int high, boolean line) {
    /**
     * Music is one line if fewer than this share of its attacks add to what is already sounding.
     */
    private static final double CHORD_SHARE = 0.25;

    private static final int WIDEST_LINE_SEMITONES = 36;

    static Compass of(List<Attack> attacks, int transposition) {
      int[] pitches =
          attacks.stream()
              .flatMap(a -> a.notes().stream())
              .mapToInt(note -> note.pitch() + transposition)
              .sorted()
              .toArray();
      if (pitches.length == 0) {
        return new Compass(60, 67, 72, true);
      }
      int low = pitches[pitches.length / 50];
      int high = pitches[pitches.length - 1 - pitches.length / 50];
      boolean line = isLine(attacks) && high - low <= WIDEST_LINE_SEMITONES;
      return new Compass(low, pitches[pitches.length / 2], high, line);
    }

    private static boolean isLine(List<Attack> attacks) {
      int layered = 0;
      long sounding = 0;
      for (Attack attack : attacks) {
        Note note = attack.lowest();
        layered +=
            attack.notes().size() > 1 || sounding > (note.onset() + 3 * note.offset()) / 4 ? 1 : 0;
        sounding = Math.max(sounding, note.offset());
      }
      return layered <= CHORD_SHARE * attacks.size();
    }

    private Clef plainClef() {
      return middle < 43 ? Clef.BASS_8 : middle < 60 ? Clef.BASS : Clef.TREBLE;
    }

    /**
     * @param lowestTenor the lowest middle that is written in the tenor's treble clef
     */
    private Clef sungClef(int lowestTenor) {
      return middle >= 62 ? Clef.TREBLE : middle >= lowestTenor ? Clef.TREBLE_8 : Clef.BASS;
    }
  }

  boolean grandStaff() {
    return clefs.size() == 2;
  }

  /** For everything that was played, as one instrument. */
  static StaffLayout solo(Instrument instrument, Compass music) {
    return switch (instrument) {
      case PIANO -> grand(ReleaseKind.STRUCK);
      case GUITAR ->
          new StaffLayout(List.of(List.of(Clef.TREBLE_8)), ReleaseKind.STRUCK, instrument);
      case BASS -> new StaffLayout(List.of(List.of(Clef.BASS_8)), ReleaseKind.EXACT, instrument);
      case FLUTE -> single(ReleaseKind.SUSTAINED, Clef.TREBLE);
      case VOICE ->
          music.line
              ? single(ReleaseKind.SUSTAINED, music.middle >= 60 ? Clef.TREBLE : music.sungClef(53))
              : grand(ReleaseKind.SUSTAINED);
      case STRINGS -> {
        Clef clef =
            music.low >= VIOLIN_G ? Clef.TREBLE : music.low >= VIOLA_C ? Clef.ALTO : Clef.BASS;
        yield music.line || music.low >= VIOLIN_G
            ? single(ReleaseKind.SUSTAINED, clef)
            : grand(ReleaseKind.SUSTAINED);
      }
      case ANY ->
          music.line ? single(ReleaseKind.SUSTAINED, music.plainClef()) : grand(ReleaseKind.STRUCK);
    };
  }

  /** For the tune of a lead sheet, which any player must be able to read. */
  static StaffLayout tune(Compass music) {
    return single(ReleaseKind.SUSTAINED, music.middle > 78 ? Clef.TREBLE_8_UP : music.sungClef(48));
  }

  /**
   * For a player whose instrument is known.
   *
   * @param inBand whether a keyboard accompanies a song, and may make do with one staff
   */
  static StaffLayout of(PlayerPart player, Compass music, boolean inBand) {
    if (player.leftHand() > 0) {
      return grand(player.part() == Part.PIANO ? ReleaseKind.STRUCK : ReleaseKind.SUSTAINED);
    }
    boolean fits = music.line || music.high - music.low <= ONE_STAFF_SEMITONES;
    Clef usual = music.plainClef();
    Clef[] byRange = {usual, usual == Clef.BASS ? Clef.TREBLE : Clef.BASS};
    return switch (player.part()) {
      case GUITAR -> solo(Instrument.GUITAR, music);
      case BASS ->
          new StaffLayout(
              List.of(List.of(Clef.BASS_8)),
              inBand ? ReleaseKind.SUSTAINED : ReleaseKind.EXACT,
              Instrument.BASS);
      case PIANO ->
          inBand && fits ? single(ReleaseKind.STRUCK, byRange) : solo(Instrument.ANY, music);
      case VOICE -> {
        int lowestTenor = inBand ? 48 : player.name().startsWith("Bass") ? 62 : 53;
        Clef clef = player.name().startsWith("Tenor") ? Clef.TREBLE_8 : music.sungClef(lowestTenor);
        yield fits || inBand ? single(ReleaseKind.SUSTAINED, clef) : grand(ReleaseKind.SUSTAINED);
      }
      default ->
          player.program() == VIOLA_PROGRAM
              ? single(ReleaseKind.SUSTAINED, Clef.ALTO, Clef.TREBLE)
              : fits ? single(ReleaseKind.SUSTAINED, byRange) : grand(ReleaseKind.SUSTAINED);
    };
  }

  private static StaffLayout single(ReleaseKind releaseKind, Clef... clefs) {
    return new StaffLayout(List.of(List.of(clefs)), releaseKind, Instrument.ANY);
  }

  private static StaffLayout grand(ReleaseKind releaseKind) {
    return new StaffLayout(GRAND_STAFF, releaseKind, Instrument.ANY);
  }
}
