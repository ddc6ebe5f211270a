package dev.neume.music;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Gives each grace note that was heard a note of its own. Cuts and strikes last two frames of the
 * notes model, which misses many and then hears one long note where the player made two.
 */
final class GraceNotes {
  /** The two models place one onset within this of each other. */
  private static final long SLACK = SampleClock.samples(0.03);

  /** The study's strikes in rolls last about this long. */
  private static final long STRIKE = SampleClock.samples(0.035);

  /** The strike of a roll follows its cut within this. */
  private static final long ROLL_STEP = SampleClock.samples(0.2);

  private GraceNotes() {}

  /**
   * Adds the strikes that can be inferred. Many barely move the pitch, and sound only as a break in
   * the note; but a note that is cut and at once repeated was parted by a strike, as in a roll.
   */
  static List<Gesture> withStrikes(List<Note> notes, List<Gesture> gestures) {
    Set<Long> graces = new HashSet<>();
    gestures.stream().filter(Gesture::isGrace).forEach(grace -> graces.add(grace.sample()));
    List<Note> line = insert(notes, gestures);
    List<Gesture> all = new ArrayList<>(gestures);
    for (int i = 2; i < line.size(); i++) {
      Note cut = line.get(i - 2);
      Note main = line.get(i - 1);
      Note again = line.get(i);
      if (graces.contains(cut.onset())
          && !graces.contains(main.onset())
          && !graces.contains(again.onset())
          && cut.pitch() > main.pitch()
          && again.pitch() == main.pitch()
          && again.onset() - main.offset() < SLACK
          && again.onset() - cut.onset() < ROLL_STEP
          && again.offset() - again.onset() > 2 * STRIKE) {
        all.add(new Gesture(again.onset(), Gesture.Kind.STRIKE, STRIKE, -1, 0));
      }
    }
    all.sort(Gesture.IN_ORDER);
    return all;
  }

  /**
   * Each grace note that leads into a note starts at its gesture's sample. Others are left out.
   *
   * @param notes in order of onset
   * @param gestures in order
   */
  static List<Note> insert(List<Note> notes, List<Gesture> gestures) {
    List<Gesture> graces = gestures.stream().filter(Gesture::isGrace).toList();
    if (graces.isEmpty()) {
      return notes;
    }
    NavigableMap<Long, Note> line = new TreeMap<>();
    List<Note> all = new ArrayList<>();
    for (Note note : notes) {
      if (line.putIfAbsent(note.onset(), note) != null) {
        all.add(note);
      }
    }
    int first = 0;
    for (int i = 1; i <= graces.size(); i++) {
      if (i == graces.size() || graces.get(i).sample() > graces.get(i - 1).end() + SLACK) {
        insert(line, graces.subList(first, i));
        first = i;
      }
    }
    all.addAll(line.values());
    all.sort(Note.BY_ONSET);
    return all;
  }

  private static void insert(NavigableMap<Long, Note> line, List<Gesture> run) {
    long start = run.get(0).sample();
    long end = run.get(run.size() - 1).end();
    Map.Entry<Long, Note> leadsInto = line.floorEntry(end + SLACK);
    if (leadsInto == null || leadsInto.getValue().offset() <= end) {
      return;
    }
    Note main = leadsInto.getValue();
    Map<Long, Note> replaced = line.subMap(start - SLACK, false, end + SLACK, true);
    List<Note> heard = replaced.values().stream().filter(note -> !note.equals(main)).toList();
    replaced.clear();
    Map.Entry<Long, Note> before = line.lowerEntry(start);
    if (before != null && before.getValue().offset() > start) {
      Note note = before.getValue();
      line.put(note.onset(), new Note(note.onset(), start, note.pitch(), note.velocity()));
    }
    for (int i = 0; i < run.size(); i++) {
      Gesture grace = run.get(i);
      int pitch =
          heard.stream()
              .filter(note -> Math.abs(note.onset() - grace.sample()) < SLACK)
              .min(Comparator.comparingLong(note -> Math.abs(note.onset() - grace.sample())))
              .map(Note::pitch)
              .orElse(Math.max(0, Math.min(127, main.pitch() + grace.semitones())));
      long until = i + 1 < run.size() ? run.get(i + 1).sample() : end;
      line.put(grace.sample(), new Note(grace.sample(), until, pitch, main.velocity()));
    }
    line.put(end, new Note(end, main.offset(), main.pitch(), main.velocity()));
  }
}
