package dev.neume.score.voicing;

import dev.neume.music.Note;
import dev.neume.score.network.TrainerPipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Computes the length network's cues for the trainer, in the tables of {@link TrainerPipe}. It
 * reads the notes of a staff in order of place and then of pitch, each followed by its place in
 * beats and 1 if that begins a bar, until a table has no rows. It then reads the pedals, and
 * answers with a row of cues for each note.
 */
public final class LengthCueExport {
  private static final int PLACE = 4;
  private static final int BEGINS_BAR = 5;

  private LengthCueExport() {}

  public static void main(String[] args) throws IOException {
    serve(new TrainerPipe(System.in, System.out));
  }

  static void serve(TrainerPipe pipe) throws IOException {
    for (float[][] rows = pipe.read(); rows.length > 0; rows = pipe.read()) {
      List<LengthCues.Chord> chords = new ArrayList<>();
      int first = 0;
      for (int end = 1; end <= rows.length; end++) {
        if (end == rows.length || rows[end][PLACE] > rows[first][PLACE]) {
          List<Note> notes = Arrays.stream(rows, first, end).map(TrainerPipe::note).toList();
          chords.add(new LengthCues.Chord(rows[first][PLACE], rows[first][BEGINS_BAR] > 0, notes));
          first = end;
        }
      }
      pipe.write(new LengthCues(chords, TrainerPipe.spans(pipe.read())).rows(0, chords.size()));
    }
  }
}
