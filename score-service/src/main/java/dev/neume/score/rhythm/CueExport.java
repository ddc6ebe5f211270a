package dev.neume.score.rhythm;

import java.util.ArrayList;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import dev.neume.music.Note;
import java.io.OutputStream;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;

import java.io.BufferedInputStream;
import java.io.DataInputStream;

/**
 * Computes cues for the trainer, so that the beat network is trained on exactly what it will read.
 * All numbers are 32 bits wide, and times are in samples.
 *
 * <p>A request is big-endian integers: the count of notes (0 to stop), of pedals, the known beat
 * length or 0, the known metre or -1; then onset, offset, pitch and velocity of each note, in order
 * of onset; then the start and end of each pedal. The answer is the count of attacks and of columns,
 * then little-endian floats: for each attack its count of notes, its time in seconds and its cues.
 */
public final class CueExport {
  private CueExport() {}

  public static void main(String[] args) throws IOException {
    serve(System.in, System.out);
  }

  static void serve(InputStream requests, OutputStream answers) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(requests));
    for (int noteCount = in.readInt(); noteCount > 0; noteCount = in.readInt()) {
      int pedalCount = in.readInt();
      Hints hints = new Hints(SampleClock.seconds(in.readInt()), in.readInt());
      List<Note> notes = new ArrayList<>();
      while (notes.size() < noteCount) {
        notes.add(new Note(in.readInt(), in.readInt(), in.readInt(), in.readInt()));
      }
      List<Span> pedals = new ArrayList<>();
      while (pedals.size() < pedalCount) {
        pedals.add(new Span(in.readInt(), in.readInt()));
      }
      List<Attack> attacks = Attack.group(notes);
      float[][] cues = Cues.of(attacks, pedals, hints);
      ByteBuffer out = ByteBuffer.allocate(4 * (2 + attacks.size() * (2 + Cues.WIDTH)));
      out.putInt(attacks.size()).putInt(2 + Cues.WIDTH).order(ByteOrder.LITTLE_ENDIAN);
      for (int i = 0; i < cues.length; i++) {
        out.putFloat(attacks.get(i).notes().size()).putFloat((float) attacks.get(i).seconds());
        for (float cue : cues[i]) {
          out.putFloat(cue);
        }
      }
      answers.write(out.array());
      answers.flush();
    }
  }
}
