package dev.neume.models;

import static dev.neume.models.ModelKind.ACCENTS;
import static dev.neume.models.ModelKind.FLUX;
import static dev.neume.models.ModelKind.LILYPOND;
import static dev.neume.models.ModelKind.NOTES;
import static dev.neume.models.ModelKind.ONSETS;
import static dev.neume.models.ModelKind.ORNAMENTS;
import static dev.neume.models.ModelKind.SONG;
import static dev.neume.models.ModelKind.TIMESHIFT;

import dev.neume.music.BadInputException;
import dev.neume.music.EnumLabels;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The numbers that a manifest may set, each with its default, its range and its kinds of model. */
public enum ModelSetting {
  /** The bits that the weights of the 8-bit graph fill. With 7, every x86 kernel is exact. */
  WEIGHT_BITS(8, 7, 8, NOTES, ONSETS, SONG),

  /** The onset output that starts a note. */
  ONSET_THRESHOLD(0.4, 0.01, 1, NOTES, TIMESHIFT),
  /** The share that the next frames' output has, beside the onset's, in reaching that threshold. */
  FRAME_WEIGHT(0, 0, 0.5, NOTES),
  /** The frame output that keeps a note sounding. */
  FRAME_THRESHOLD(0.35, 0.01, 1, NOTES),
  MIN_NOTE_SECONDS(0.04, 0.02, 0.2, NOTES),
  /** A shorter dip in the frame output does not end a note. */
  RELEASE_SECONDS(0.04, 0.02, 0.2, NOTES),
  /** How far, each way, the accents model is shown an attack's neighbours. */
  ACCENT_SECONDS(1, 0, 4, NOTES, TIMESHIFT, LILYPOND),
  /** The most tokens that a decoder generates for one window. */
  MAX_TOKENS(500, 4, 2000, TIMESHIFT, LILYPOND),

  /** The outputs at which an attack has each mark. */
  ACCENT_THRESHOLD(0.5, 0.01, 1, ACCENTS),
  STACCATO_THRESHOLD(0.5, 0.01, 1, ACCENTS),
  TENUTO_THRESHOLD(0.5, 0.01, 1, ACCENTS),
  MARCATO_THRESHOLD(0.5, 0.01, 1, ACCENTS),

  /** The output whose peaks are grace notes. */
  GRACE_THRESHOLD(0.4, 0.01, 1, ORNAMENTS),
  /** The output above which the player is breathing in. */
  BREATH_THRESHOLD(0.5, 0.01, 1, ORNAMENTS),

  /** The probability of a band from which the singer is followed as a line. */
  VOICE_BAND_THRESHOLD(0.3, 0, 1, SONG),
  /** The same for the bass, which a guitar's or a piano's low notes resemble. */
  BASS_BAND_THRESHOLD(0.8, 0, 1, SONG),
  /** The probability at which a line sounds. */
  LINE_THRESHOLD(0.5, 0.01, 1, SONG),
  /** The probabilities of an attack that start a note of a line, or a drum stroke. */
  VOICE_ONSET_THRESHOLD(0.3, 0.01, 1, SONG),
  BASS_ONSET_THRESHOLD(0.3, 0.01, 1, SONG),
  DRUM_THRESHOLD(0.3, 0.01, 1, SONG),

  /** The least value of the detection function that can be an onset. */
  THRESHOLD(0.4, 0.0001, 10, ONSETS, FLUX),
  /** An onset must also exceed this many times the function's mean; 0 leaves only the threshold. */
  LAMBDA(0, 0, 100, ONSETS, FLUX),
  /** How far, each way, that mean is taken. */
  MEAN_SECONDS(1.5, 0.05, 4, ONSETS, FLUX),
  /** An onset is the highest value this far each way. */
  PEAK_SECONDS(0.02, 0.01, 0.2, ONSETS, FLUX),
  /** The function is first smoothed this far each way. */
  SMOOTH_SECONDS(0, 0, 0.1, ONSETS, FLUX),
  /** Added to every onset's time. */
  DELAY_SECONDS(0, -0.05, 0.05, ONSETS, FLUX),
  /** A recurrent network gives this much at a time, on a fixed grid; 0 for other networks. */
  WINDOW_SECONDS(0, 0, 4, ONSETS),
  /** How long ago the spectrum was that each one is compared with. */
  LAG_SECONDS(0.02, 0.01, 0.1, FLUX),
  /** The earlier spectrum is widened by this many bands each way, which hides vibrato. */
  VIBRATO_BANDS(0, 0, 6, FLUX);

  private final double fallback;
  private final double min;
  private final double max;
  private final int kinds;

  ModelSetting(double fallback, double min, double max, ModelKind... kinds) {
    this.fallback = fallback;
    this.min = min;
    this.max = max;
    this.kinds = Arrays.stream(kinds).mapToInt(kind -> 1 << kind.ordinal()).sum();
  }

  /** As a manifest writes it: {@code onsetThreshold}. */
  public String key() {
    return Pattern.compile("-(.)")
        .matcher(EnumLabels.label(this))
        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
  }

  double fallback() {
    return fallback;
  }

  /** Throws {@link BadInputException} unless a model of this kind can have the setting. */
  static void check(ModelKind kind, String key, double value) {
    List<ModelSetting> known =
        Arrays.stream(values()).filter(each -> (each.kinds >> kind.ordinal() & 1) == 1).toList();
    List<String> keys = known.stream().map(ModelSetting::key).toList();
    if (!keys.contains(key)) {
      throw new BadInputException(
          "there is no setting '" + key + "'; choose from " + String.join(", ", keys));
    }
    ModelSetting setting = known.get(keys.indexOf(key));
    if (!(value >= setting.min && value <= setting.max)) {
      throw new BadInputException(
          key + " cannot be " + value + "; give " + setting.min + " to " + setting.max);
    }
  }
}
