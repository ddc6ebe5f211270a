package dev.neume.score.song;

import dev.neume.music.Part;
import dev.neume.music.song.EvidenceKind;
import dev.neume.music.song.NoteEvidence;
import dev.neume.music.song.SongEvidence;
import java.util.List;
import java.util.Optional;

/** Takes notes off the singer's line where an instrument, such as a saxophone, has the tune. */
final class FalseSingers {
  /** The voice's line counts only where this much of the lead is sung. */
  private static final double SUNG_SHARE = 0.4;

  /** That share is taken within so many frames each way. */
  private static final int PASSAGE_FRAMES = 400;

  private FalseSingers() {}

  static List<NoteEvidence> removed(SongEvidence song) {
    double[] sung = runningSums(song.column(EvidenceKind.SUNG, 2));
    double[] lead = runningSums(song.column(EvidenceKind.LEAD, 2));
    return NoteEvidence.in(song).stream()
        .map(
            note ->
                note.line().equals(Optional.of(Part.VOICE))
                        && around(sung, note.onset()) < SUNG_SHARE * around(lead, note.onset())
                    ? new NoteEvidence(
                        note.onset(), note.pitch(), Optional.empty(), note.sounding(), note.parts())
                    : note)
        .toList();
  }

  private static double[] runningSums(float[] values) {
    double[] sums = new double[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      sums[i + 1] = sums[i] + values[i];
    }
    return sums;
  }

  private static double around(double[] sums, long sample) {
    int frame = (int) Math.min(sums.length - 1, sample / SongEvidence.HOP);
    return sums[Math.min(sums.length - 1, frame + PASSAGE_FRAMES)]
        - sums[Math.max(0, frame - PASSAGE_FRAMES)];
  }
}
