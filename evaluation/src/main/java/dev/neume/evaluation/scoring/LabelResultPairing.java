package dev.neume.evaluation.scoring;

/** One way to score a clip: a kind of label against a kind of result. */
public enum LabelResultPairing {
  ONSETS(LabelKind.ONSETS, LabelKind.ONSETS, "onset_f"),
  ACCENTS(LabelKind.ACCENTS, LabelKind.ACCENTS, "accent_f"),
  BEATS(LabelKind.BEATS, LabelKind.BEATS, "beat_f"),
  NOTES(LabelKind.NOTES, LabelKind.NOTES, "note_f"),
  PARTS(LabelKind.PARTS, LabelKind.NOTES, "note_f"),
  MELODY(LabelKind.MELODY, LabelKind.MELODY, "melody_accuracy"),
  DRUMS(LabelKind.DRUMS, LabelKind.DRUMS, "drum_f"),
  CHORDS(LabelKind.CHORDS, LabelKind.CHORDS, "chord_majmin"),
  SEGMENTS(LabelKind.SEGMENTS, LabelKind.SEGMENTS, "segment_f"),
  TOKENS(LabelKind.TOKENS, LabelKind.TOKENS, "word_error_rate"),
  STYLE(LabelKind.STYLE, LabelKind.NOTES, "style_accuracy"),
  SIGNATURES(LabelKind.SIGNATURES, LabelKind.SCORE, "metre_accuracy");

  final LabelKind label;
  final LabelKind result;
  private final String headline;

  LabelResultPairing(LabelKind label, LabelKind result, String headline) {
    this.label = label;
    this.result = result;
    this.headline = headline;
  }

  /** The measure by which clips are ranked. That of parts has the part's name before it. */
  public String headline() {
    return headline;
  }
}
