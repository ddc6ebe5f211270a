package dev.neume.score.voicing;

import dev.neume.music.Note;
import dev.neume.music.SampleClock;
import dev.neume.score.quantise.PlacedStaff;
import dev.neume.score.quantise.StaffOnset;
import dev.neume.score.rhythm.Metre;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Turns the slots of a staff into one or two voices. A second voice appears only where an outer
 * note is truly held while others move; notes that merely ring on end where the next ones start.
 */
public final class VoiceSplitter {
  /** A held note outlasts this share of the notes that move against it, and this many seconds. */
  private static final double HELD_SHARE = 0.72;

  private static final double HELD_SECONDS = 0.14;

  /** A second voice is harder to read, so the network must believe in it so much. */
  private static final double SURELY_HELD = 0.65;

  private static final int LOOK_BACK = 32;
  private static final int UPPER = 0;
  private static final int LOWER = 1;

  private final PlacedStaff staff;
  private final List<StaffOnset> slots;
  private final NoteEndChooser lengths;
  private final List<List<NoteStack>> voices = List.of(new ArrayList<>(), new ArrayList<>());

  /** For each slot, until when a note must sound to count as held through it. */
  private final long[] through;

  /** For each slot, how many earlier slots have a note held through it. */
  private final int[] ringing;

  private VoiceSplitter(PlacedStaff staff, NoteEndChooser lengths) {
    this.staff = staff;
    this.lengths = lengths;
    slots = staff.slots();
    through = new long[slots.size()];
    ringing = new int[slots.size()];
    long[] offsets = new long[slots.size()];
    for (int i = 0; i < slots.size(); i++) {
      offsets[i] = slots.get(i).notes().stream().mapToLong(Note::offset).max().orElseThrow();
      double start = staff.grid().secondsAt(slots.get(i).tick());
      double end = Math.min(staff.grid().secondsAt(next(i)), start + 2 * beatSeconds(i));
      through[i] = SampleClock.samples(start + Math.max(HELD_SECONDS, HELD_SHARE * (end - start)));
      for (int j = Math.max(0, i - LOOK_BACK); j < i; j++) {
        ringing[i] += offsets[j] > through[i] ? 1 : 0;
      }
    }
  }

  /** One line of chords, each of which ends where the next starts, or before. */
  public static List<List<NoteStack>> single(PlacedStaff staff, NoteEndChooser lengths) {
    VoiceSplitter line = new VoiceSplitter(staff, lengths);
    for (int i = 0; i < line.slots.size(); i++) {
      line.voices.get(UPPER).add(line.moving(i, line.slots.get(i).notes()));
    }
    return line.voices;
  }

  /** An upper voice, and a lower one that is mostly silent. */
  public static List<List<NoteStack>> layered(PlacedStaff staff, NoteEndChooser lengths) {
    VoiceSplitter layers = new VoiceSplitter(staff, lengths);
    for (int i = 0; i < layers.slots.size(); i++) {
      layers.place(i);
    }
    return layers.voices;
  }

  private void place(int i) {
    StaffOnset slot = slots.get(i);
    List<Note> notes = slot.notes();
    int low = notes.get(0).pitch();
    int high = notes.get(notes.size() - 1).pitch();
    if (busy(UPPER, i) && high >= last(UPPER).lowest()) {
      cut(UPPER, i);
    }
    if (busy(LOWER, i) && (low <= last(LOWER).highest() || busy(UPPER, i))) {
      cut(LOWER, i);
    }
    if (busy(UPPER, i) || busy(LOWER, i)) {
      boolean allHeld = notes.stream().allMatch(note -> isHeld(i, note));
      voices.get(busy(UPPER, i) ? LOWER : UPPER).add(allHeld ? held(i, notes) : moving(i, notes));
      return;
    }
    int below = 0;
    while (below < notes.size() && isHeld(i, notes.get(below))) {
      below++;
    }
    int above = notes.size();
    while (above > 0 && isHeld(i, notes.get(above - 1))) {
      above--;
    }
    List<Note> following = i + 1 < slots.size() ? slots.get(i + 1).notes() : notes;
    int movingLow = following.get(0).pitch();
    int movingHigh = following.get(following.size() - 1).pitch();
    while (below > 0 && notes.get(below - 1).pitch() >= movingLow) {
      below--;
    }
    while (above < notes.size() && notes.get(above).pitch() <= movingHigh) {
      above++;
    }
    if (above < notes.size()) {
      divide(i, above, UPPER);
    } else if (below > 0) {
      divide(i, below, LOWER);
    } else {
      voices.get(UPPER).add(moving(i, notes));
    }
  }

  /** The notes from {@code split} up go to the upper voice. One of the two voices is held. */
  private void divide(int i, int split, int heldVoice) {
    List<Note> notes = slots.get(i).notes();
    List<Note> lower = notes.subList(0, split);
    List<Note> upper = notes.subList(split, notes.size());
    if (!upper.isEmpty()) {
      voices.get(UPPER).add(heldVoice == UPPER ? held(i, upper) : moving(i, upper));
    }
    if (!lower.isEmpty()) {
      NoteStack chord = heldVoice == LOWER ? held(i, lower) : moving(i, lower);
      List<Note> graces = upper.isEmpty() ? chord.graces() : List.of();
      voices.get(LOWER).add(new NoteStack(chord.tick(), chord.endTick(), lower, graces));
    }
  }

  /**
   * Where notes of three slots sound together, a pedal or a lingering hand is at work and not a
   * second voice, unless the note is still there when that has cleared.
   */
  private boolean isHeld(int i, Note note) {
    if (lengths.isLearnt(note)) {
      return lengths.outlasts(note, next(i)) > SURELY_HELD
          && lengths.heldEnd(slots.get(i).tick(), note, List.of()) > next(i);
    }
    int clear = 0;
    int blurred = 0;
    for (int j = i + 1; j < slots.size() && j < i + LOOK_BACK && note.offset() > through[j]; j++) {
      clear += ringing[j] <= 1 ? 1 : 0;
      blurred += ringing[j] <= 1 ? 0 : 1;
    }
    if (clear <= 2 * blurred) {
      return false;
    }
    int tick = slots.get(i).tick();
    int end = lengths.heldEnd(tick, note, slots.subList(i + 1, slots.size()));
    return end > next(i) && end - tick >= Math.min(Metre.QUARTER, lengths.beatTicks(tick));
  }

  private NoteStack held(int i, List<Note> notes) {
    StaffOnset slot = slots.get(i);
    Note shortest = Collections.min(notes, Comparator.comparingLong(Note::offset));
    int end = lengths.heldEnd(slot.tick(), shortest, slots.subList(i + 1, slots.size()));
    return new NoteStack(slot.tick(), end, notes, slot.graces());
  }

  private NoteStack moving(int i, List<Note> notes) {
    StaffOnset slot = slots.get(i);
    return new NoteStack(
        slot.tick(), lengths.end(slot.tick(), notes, next(i)), notes, slot.graces());
  }

  private int next(int i) {
    return i + 1 < slots.size() ? slots.get(i + 1).tick() : staff.grid().endTick();
  }

  private double beatSeconds(int i) {
    return staff.grid().length(staff.grid().beatAtTick(slots.get(i).tick()));
  }

  private boolean busy(int voice, int i) {
    return !voices.get(voice).isEmpty() && last(voice).endTick() > slots.get(i).tick();
  }

  private NoteStack last(int voice) {
    return voices.get(voice).get(voices.get(voice).size() - 1);
  }

  private void cut(int voice, int i) {
    List<NoteStack> chords = voices.get(voice);
    chords.set(chords.size() - 1, last(voice).endingAt(slots.get(i).tick()));
  }
}
