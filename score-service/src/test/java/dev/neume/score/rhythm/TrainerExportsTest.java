package dev.neume.score.rhythm;

import static org.assertj.core.api.Assertions.assertThat;

import dev.neume.music.EnumLabels;
import dev.neume.music.SampleClock;
import dev.neume.score.TestPerformances;
import dev.neume.score.network.NotationModels;
import dev.neume.score.network.TrainerPipe;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class TrainerExportsTest {
  private static final float[][] NO_ROWS = new float[0][];
  private static final float[][] WALTZ =
      TestPerformances.of(TestPerformances.waltz()).notes().stream()
          .map(
              note ->
                  new float[] {
                    (float) SampleClock.seconds(note.onset()),
                    (float) SampleClock.seconds(note.offset()),
                    note.pitch(),
                    note.velocity()
                  })
          .toArray(float[][]::new);

  private final ByteArrayOutputStream answers = new ByteArrayOutputStream();

  @Test
  void theTrainerIsGivenTheCuesThatTheNetworksRead() throws IOException {
    float[][] pulse = {{0}, {0.5f}, {1}, {1.5f}};
    RhythmCueExport.serve(asking(WALTZ, NO_ROWS, NO_ROWS, NO_ROWS, pulse, NO_ROWS, NO_ROWS));

    List<Attack> attacks = Attack.group(TestPerformances.of(TestPerformances.waltz()).notes());
    AttackTable table = new AttackTable(AttackTable.merge(attacks, List.of()), List.of());
    LocalHarmony harmony = new LocalHarmony(table);
    TrainerPipe told = told();
    assertThat(told.read()).hasNumberOfRows(attacks.size());
    assertThat(told.read())
        .isDeepEqualTo(new AttackCues(table, harmony).rows(new double[0], Optional.empty()));
    assertThat(told.read())
        .isDeepEqualTo(BeatCues.of(table, harmony, new double[] {0, 0.5, 1, 1.5}));
  }

  @Test
  void theTrainerIsGivenEachReadingWithTheTraitsThatTheModelWeighs() throws IOException {
    ReadingExport.serve(asking(WALTZ, NO_ROWS, NO_ROWS), NotationModels.bundled());

    TrainerPipe told = told();
    float[][] traits = told.read();
    int waltzes = 0;
    for (float[] row : traits) {
      assertThat(row).hasSize(ReadingTrait.values().length);
      float[][] beats = told.read();
      waltzes += beats.length == 49 && beats[0][1] == 2 && beats[0][2] == 3 ? 1 : 0;
    }
    assertThat(waltzes).isBetween(1, traits.length - 1);
    assertThat(NotationModels.bundled().readingWeights())
        .containsOnlyKeys(Arrays.stream(ReadingTrait.values()).map(EnumLabels::label).toList());
  }

  private TrainerPipe asking(float[][]... tables) throws IOException {
    ByteArrayOutputStream requests = new ByteArrayOutputStream();
    for (float[][] table : tables) {
      new TrainerPipe(InputStream.nullInputStream(), requests).write(table);
    }
    return new TrainerPipe(new ByteArrayInputStream(requests.toByteArray()), answers);
  }

  private TrainerPipe told() {
    return new TrainerPipe(
        new ByteArrayInputStream(answers.toByteArray()), OutputStream.nullOutputStream());
  }
}
