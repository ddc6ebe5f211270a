package dev.neume.score.rhythm;

import dev.neume.music.Drum;
import dev.neume.music.DrumHit;
import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.music.TimeSignature;
import dev.neume.score.network.TrainerPipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Computes cues for the trainer, so that the networks learn from exactly what they will read. It
 * speaks in the tables of {@link TrainerPipe}, with times in seconds. For each passage:
 *
 * <ol>
 *   <li>It reads notes (onset, offset, pitch, velocity; a pitch under 5 is a drum) and pedals
 *       (start, end), and answers with the time of each attack.
 *   <li>It reads the supposed length of a beat at each attack, or no rows, and a time signature or
 *       no rows, and answers with each attack's cues.
 *   <li>It reads the times of a pulse and answers with each beat's cues, until a pulse has no rows.
 * </ol>
 */
public final class RhythmCueExport {
  private RhythmCueExport() {}

  public static void main(String[] args) throws IOException {
    serve(new TrainerPipe(System.in, System.out));
  }

  static void serve(TrainerPipe pipe) throws IOException {
    for (float[][] notes = pipe.read(); notes.length > 0; notes = pipe.read()) {
      AttackTable attacks = attacks(notes, pipe.read());
      LocalHarmony harmony = new LocalHarmony(attacks);
      pipe.write(
          Arrays.stream(attacks.seconds)
              .mapToObj(time -> new float[] {(float) time})
              .toArray(float[][]::new));
      double[] beatSeconds = column(pipe.read());
      Optional<Metre> metre =
          Arrays.stream(pipe.read())
              .findFirst()
              .map(row -> new Metre(new TimeSignature((int) row[0], (int) row[1])));
      pipe.write(new AttackCues(attacks, harmony).rows(beatSeconds, metre));
      for (float[][] pulse = pipe.read(); pulse.length > 0; pulse = pipe.read()) {
        pipe.write(BeatCues.of(attacks, harmony, column(pulse)));
      }
    }
  }

  static AttackTable attacks(float[][] played, float[][] pedals) {
    List<Note> notes = new ArrayList<>();
    List<DrumHit> hits = new ArrayList<>();
    for (float[] row : played) {
      if (row[2] < Drum.values().length) {
        hits.add(
            new DrumHit(SampleClock.samples(row[0]), Drum.values()[(int) row[2]], (int) row[3]));
      } else {
        notes.add(TrainerPipe.note(row));
      }
    }
    return new AttackTable(AttackTable.merge(Attack.group(notes), hits), TrainerPipe.spans(pedals));
  }

  private static double[] column(float[][] table) {
    return Arrays.stream(table).mapToDouble(row -> row[0]).toArray();
  }
}
