package dev.neume.score.voicing;

import static dev.neume.score.network.PortableMath.decay;
import static dev.neume.score.network.PortableMath.log2;
import static dev.neume.score.network.PortableMath.squash;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import dev.neume.score.song.SustainPedal;
import java.util.ArrayList;
import java.util.List;

/**
 * What the length network is told about each note of a staff: how long it was held, and how each of
 * the next chords would suit as its end. Training reads these through {@link LengthCueExport}; any
 * change here needs new weights.
 */
final class LengthCues {
  /** How many of the following chords may end a note. */
  static final int AHEAD = 12;

  private static final int OWN = 20;
  private static final int EACH_AHEAD = 7;

  /** The rest that is supposed after the last chord, in seconds and in beats. */
  private static final double LAST_GAP = 4;

  /**
   * The notes that start at one place of a staff.
   *
   * @param beats the place, counted in beats from any one
   * @param notes from the lowest to the highest
   */
  record Chord(double beats, boolean beginsBar, List<Note> notes) {
    double seconds() {
      return SampleClock.seconds(notes.get(0).onset() + notes.get(notes.size() - 1).onset()) / 2;
    }

    /** 2 on a bar line, 1 on another beat, and less the finer the division that it needs. */
    double strength() {
      return beginsBar
          ? 2
          : isWhole(beats) ? 1 : isWhole(2 * beats) || isWhole(3 * beats) ? 0.4 : 0;
    }
  }

  private final List<Chord> chords;
  private final List<Span> pedals;
  private float[] row = new float[0];
  private int column;

  LengthCues(List<Chord> chords, List<Span> pedals) {
    this.chords = chords;
    this.pedals = pedals;
  }

  /** One row for each note of the chords from one up to another. */
  float[][] rows(int from, int to) {
    List<float[]> rows = new ArrayList<>();
    for (int i = from; i < to; i++) {
      for (int n = 0; n < chords.get(i).notes.size(); n++) {
        row = new float[OWN + AHEAD * EACH_AHEAD];
        column = 0;
        describe(i, n);
        for (int later = i + 1; later <= i + AHEAD && later < chords.size(); later++) {
          describeEnd(chords.get(i), chords.get(i).notes.get(n), chords.get(later));
        }
        rows.add(row);
      }
    }
    return rows.toArray(float[][]::new);
  }

  private void describe(int i, int n) {
    Chord chord = chords.get(i);
    List<Note> notes = chord.notes;
    Note note = notes.get(n);
    boolean last = i + 1 == chords.size();
    double gap = last ? LAST_GAP : Math.max(0.02, chords.get(i + 1).seconds() - chord.seconds());
    double gapBeats = last ? LAST_GAP : chords.get(i + 1).beats - chord.beats;
    double held = length(note);
    long lifted = SustainPedal.at(pedals, note.offset()).map(Span::end).orElse(note.offset());
    add((note.pitch() - 60) / 16.0);
    add(n == 0 ? 1 : 0);
    add(n + 1 == notes.size() ? 1 : 0);
    add(log2(notes.size()));
    add(octaves(4 * held));
    add(octaves(held / gap));
    add(2 * squash(2 * log2(held / gap)));
    add(octaves(held / gap * gapBeats));
    add(octaves(4 * gap));
    add(octaves(gapBeats));
    add(i == 0 ? 0 : octaves(gapBeats / (chord.beats - chords.get(i - 1).beats)));
    add(chord.strength());
    add(lifted > note.offset() ? 1 : 0);
    add(octaves((held + SampleClock.seconds(lifted - note.offset())) / gap));
    add(pedals.isEmpty() ? 0 : 1);
    Note before = chords.get(Math.max(0, i - 1)).notes.get(0);
    add(squash((note.velocity() - before.velocity()) / 20.0));
    for (int side : new int[] {-1, 1}) {
      Note neighbour = notes.get(Math.max(0, Math.min(notes.size() - 1, n + side)));
      add(2 * squash(log2(length(neighbour) / held)));
      add(2 * squash((neighbour.pitch() - note.pitch()) / 12.0));
    }
  }

  private void describeEnd(Chord own, Note note, Chord later) {
    double until = Math.max(0.02, later.seconds() - own.seconds());
    int step = Integer.MAX_VALUE;
    for (Note other : later.notes) {
      step = Math.min(step, Math.abs(other.pitch() - note.pitch()));
    }
    add(0.5 + 0.5 * squash((length(note) - until) / 0.12));
    add(2 * decay(-3 * Math.abs(log2(length(note) / until))));
    add(decay(-step / 3.0));
    add(squash((later.notes.get(0).pitch() - note.pitch()) / 6.0) / 2);
    add(squash((later.notes.get(later.notes.size() - 1).pitch() - note.pitch()) / 6.0) / 2);
    add(later.strength() / 2);
    double beats = later.beats - own.beats;
    add(isWhole(log2(beats)) ? 1 : isWhole(log2(beats / 3)) || isWhole(log2(3 * beats)) ? 0.5 : 0);
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < 0.01;
  }

  private static double length(Note note) {
    return Math.max(0.02, SampleClock.seconds(note.offset() - note.onset()));
  }

  private static double octaves(double ratio) {
    return log2(Math.max(1 / 16.0, Math.min(16, ratio))) / 2;
  }

  private void add(double cue) {
    row[column++] = (float) cue;
  }
}
