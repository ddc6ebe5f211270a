package dev.neume.inference.decoding;

import dev.neume.models.ModelManifest;
import dev.neume.models.ModelSetting;
import dev.neume.music.ChunkTranscript;
import dev.neume.music.Drum;
import dev.neume.music.DrumHit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decodes a song model: drum strokes and the notes of lines, and as evidence for the score service
 * all that is better decided over a whole track.
 */
record SongModelDecoder(ModelManifest model) implements ModelDecoder {
  /** One drum cannot be told to be struck twice within this many frames. */
  private static final int PEAK_FRAMES = 2;

  @Override
  public List<GraphOutput> outputs() {
    return Arrays.stream(SongOutput.values()).map(SongOutput::inGraph).toList();
  }

  @Override
  public ChunkTranscript decode(List<Activations> outputs, ChunkJob job, ChunkTranscript soFar) {
    SongNotes notes = new SongNotes(outputs, model, job, soFar);
    return soFar
        .withEvents(notes.events(), soFar.words())
        .withSong(
            drums(outputs, job),
            new SongEvidenceBuilder(outputs, soFar.span())
                .evidence(notes.evidence())
                .and(soFar.song()));
  }

  private List<DrumHit> drums(List<Activations> outputs, ChunkJob job) {
    Activations strokes = Logits.independent(outputs.get(SongOutput.DRUMS.ordinal()));
    Activations velocities = outputs.get(SongOutput.DRUM_VELOCITY.ordinal());
    double threshold = model.setting(ModelSetting.DRUM_THRESHOLD);
    List<DrumHit> hits = new ArrayList<>();
    for (long frame = Math.max(-1, strokes.firstFrame()); frame < strokes.endFrame(); frame++) {
      for (Drum drum : Drum.values()) {
        int column = drum.ordinal();
        if (strokes.at(frame, column) >= threshold && strokes.isPeak(frame, column, PEAK_FRAMES)) {
          int velocity = Math.round(1 + 126 * Logits.probability(velocities.at(frame, column)));
          OnsetPlacement.onset(strokes.apex(frame, column), job.chunk().traits()).stream()
              .filter(job.chunk().span()::contains)
              .forEach(sample -> hits.add(new DrumHit(sample, drum, velocity)));
        }
      }
    }
    return hits;
  }
}
