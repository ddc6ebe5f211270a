package dev.neume.score.rhythm;

import dev.neume.models.ModelCatalog;
import dev.neume.music.Options;
import dev.neume.score.network.NotationModels;
import dev.neume.score.network.TrainerPipe;
import dev.neume.score.rhythm.PulseReadings.Candidate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Gives the trainer the readings that the decoder proposes, so that it can learn to choose among
 * them. The one argument is the model's folder; if that has no weights yet, no reading is passed
 * over. It reads notes and pedals as {@link RhythmCueExport} does. It answers with a table of each
 * reading's traits, and then for each reading with a table of its beats: time, place in the bar,
 * and the two numbers of the time signature.
 */
public final class ReadingExport {
  private ReadingExport() {}

  public static void main(String[] args) throws IOException {
    NotationModels models =
        NotationModels.of(new ModelCatalog(List.of(Path.of(args[0]))), List.of());
    serve(new TrainerPipe(System.in, System.out), models);
  }

  static void serve(TrainerPipe pipe, NotationModels models) throws IOException {
    GivenRhythm none = GivenRhythm.of(Options.DEFAULTS);
    ReadingWeights weights = new ReadingWeights(models.readingWeights());
    for (float[][] notes = pipe.read(); notes.length > 0; notes = pipe.read()) {
      AttackTable attacks = RhythmCueExport.attacks(notes, pipe.read());
      List<Candidate> candidates =
          new ReadingProposer(attacks, AudioBeats.NONE, none, models).candidates(weights);
      pipe.write(candidates.stream().map(ReadingExport::traits).toArray(float[][]::new));
      for (Candidate candidate : candidates) {
        pipe.write(beats(candidate.barring()));
      }
    }
  }

  static float[] traits(Candidate candidate) {
    float[] row = new float[ReadingTrait.values().length];
    candidate.traits().forEach((trait, value) -> row[trait.ordinal()] = value.floatValue());
    return row;
  }

  static float[][] beats(BarredPulse barring) {
    float[][] rows = new float[barring.places().length][];
    for (int b = 0; b < rows.length; b++) {
      rows[b] =
          new float[] {
            (float) barring.pulse().times()[b],
            barring.places()[b],
            barring.metre().signature().beats(),
            barring.metre().signature().unit()
          };
    }
    return rows;
  }
}
