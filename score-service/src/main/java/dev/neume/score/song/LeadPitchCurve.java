package dev.neume.score.song;

import dev.neume.music.Note;
import dev.neume.music.Part;
import dev.neume.music.Performance;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.SongEvidence;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.numbers.arrays.Selection;

/** The pitch of the lead line, sung or played. Frame {@code t} is at sample {@code t * HOP}. */
public final class LeadPitchCurve {
  /** Whether the line sounds is averaged, and its pitch's median taken, this far each way. */
  private static final int SMOOTH_FRAMES = 2;

  /** How sure the model usually is, is judged anew after so many frames, from so many each way. */
  private static final int BLOCK_FRAMES = 50;

  private static final int PASSAGE_FRAMES = 400;

  /** A lead line sounds in at least this share of a passage. */
  private static final double BUSY_SHARE = 0.2;

  /**
   * The model is less sure of some singers and players than of others, so the line sounds where it
   * has this share of its usual probability, and at least so much.
   */
  private static final double SOUNDING_SHARE = 0.33;

  private static final double LEAST_SOUNDING = 0.12;

  /** With a band in this share of the music, the lead line is heard and not read from notes. */
  private static final double SOME_BAND = 0.1;

  /** MIDI pitches, and the probability that each sounds. */
  private record Curve(double[] pitches, double[] sounding) {}

  private final float[] hertz;

  private LeadPitchCurve(float[] hertz) {
    this.hertz = hertz;
  }

  /**
   * From the song model's evidence if there is any, or else from the notes of the tune.
   *
   * @param performance as {@link SongDecoder} gives it
   * @param tune one note at a time; if it is empty, the highest notes are the tune
   */
  public static LeadPitchCurve of(Performance performance, List<Note> tune) {
    float[] hertz = new float[frame(performance.sampleCount())];
    double tuning = performance.tuningCents() / 100.0;
    if (!isHeard(performance)) {
      // Higher notes are laid over lower ones.
      for (Note note :
          (tune.isEmpty() ? performance.notes() : tune)
              .stream().sorted(Comparator.comparingInt(Note::pitch)).toList()) {
        int end = Math.min(hertz.length, frame(note.offset()));
        Arrays.fill(hertz, Math.min(end, frame(note.onset())), end, hertz(note.pitch() + tuning));
      }
      return new LeadPitchCurve(hertz);
    }
    Curve sung = curve(performance.song(), EvidenceKind.SUNG);
    Curve lead = curve(performance.song(), EvidenceKind.LEAD);
    int frames = Math.min(hertz.length, lead.pitches.length);
    for (int block = 0; block < frames; block += BLOCK_FRAMES) {
      int from = Math.max(0, block - PASSAGE_FRAMES);
      int to = Math.min(frames, block + BLOCK_FRAMES + PASSAGE_FRAMES);
      // The surer a singer, the less an instrument's answer between the phrases counts.
      double singer = usual(Arrays.copyOfRange(sung.sounding, from, to));
      double[] sounding = new double[to - from];
      Arrays.setAll(
          sounding, i -> singer * sung.sounding[from + i] + (1 - singer) * lead.sounding[from + i]);
      double least = Math.max(LEAST_SOUNDING, SOUNDING_SHARE * usual(sounding.clone()));
      for (int t = block; t < Math.min(frames, block + BLOCK_FRAMES); t++) {
        Curve surer = sung.sounding[t] > (1 - singer) * lead.sounding[t] ? sung : lead;
        hertz[t] = sounding[t - from] >= least ? hertz(surer.pitches[t] + tuning) : 0;
      }
    }
    return new LeadPitchCurve(hertz);
  }

  /** The model has learnt the lead of a band, and single lines, but not which voice of a chord. */
  private static boolean isHeard(Performance performance) {
    List<Part> parts = performance.parts();
    return performance.song().has(EvidenceKind.LEAD)
        && !performance.notes().isEmpty()
        && (Polyphony.isOneLine(performance.notes())
            || parts.contains(Part.VOICE)
            || new MusicSpans(performance.song()).bandShare() >= SOME_BAND);
  }

  /** For each frame, or 0 where there is no melody. */
  public float[] hertz() {
    return hertz.clone();
  }

  /** The probability where the line sounds. Reorders its argument. */
  private static double usual(double[] sounding) {
    int rank = (int) ((1 - BUSY_SHARE) * sounding.length);
    Selection.select(sounding, rank);
    return sounding[rank];
  }

  private static Curve curve(SongEvidence evidence, EvidenceKind kind) {
    double[] heard = new double[evidence.rows(kind)];
    float[] probabilities = new float[heard.length];
    for (int t = 0; t < heard.length; t++) {
      heard[t] = evidence.value(kind, t, 0) + evidence.value(kind, t, 1) / 256.0;
      probabilities[t] = evidence.probability(kind, t, 2);
    }
    double[] pitches = new double[heard.length];
    double[] sounding = new double[heard.length];
    double[] near = new double[2 * SMOOTH_FRAMES + 1];
    for (int t = 0; t < pitches.length; t++) {
      for (int i = 0; i < near.length; i++) {
        int row = Math.max(0, Math.min(pitches.length - 1, t + i - SMOOTH_FRAMES));
        near[i] = heard[row];
        sounding[t] += probabilities[row] / near.length;
      }
      Arrays.sort(near);
      double median = near[SMOOTH_FRAMES];
      // The median mends a stray frame, but would flatten the tips of a vibrato.
      pitches[t] = Math.abs(heard[t] - median) < 1 ? heard[t] : median;
    }
    return new Curve(pitches, sounding);
  }

  private static int frame(long sample) {
    return (int) ((sample + SongEvidence.HOP - 1) / SongEvidence.HOP);
  }

  private static float hertz(double pitch) {
    return (float) (440 * StrictMath.pow(2, (pitch - 69) / 12));
  }
}
