package dev.neume.score.parts;

import static java.util.Objects.requireNonNull;
import java.util.ArrayDeque;
import java.util.ArrayList;
import dev.neume.score.rhythm.Attack;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import dev.neume.music.Note;
import org.jspecify.annotations.Nullable;
import dev.neume.music.SampleClock;
import dev.neume.score.rhythm.Tune;

/**
 * Divides each attack between two hands, by a beam search for the reading in which the hands stretch
 * and travel least and each keeps near its own staff.
 */
public final class Hands {
  private static final int BEAM = 6;
  private static final int MIDDLE_C = 60;
  private static final int EASY_SPAN = 12;

  // Costs. Those for distances are for each semitone.
  private final double STRETCH = Tune.get("stretch", 1.2);
  private final double HELD_STRETCH = Tune.get("heldstretch", 0.5);
  private final double TRAVEL = Tune.get("travel", 0.12);
  private final double HASTE = Tune.get("haste", 0.03);
  private final double OFF_STAFF = Tune.get("offstaff", 0.06);
  private final double CROWDING = Tune.get("crowding", 0.2);
  private final double THICKNESS = Tune.get("thickness", 0.4);
  private final double WIDTH = Tune.get("width", 0.05);
  private final double INERTIA = Tune.get("inertia", 0.6);

  /** A hand: where it has lately been, and what it struck last. */
  private record Hand(double centre, double seconds, List<Note> notes, List<Note> held) {}

  private record Reading(double cost, Hand left, Hand right, int split, @Nullable Reading before) {}

  private final boolean keysHeld;

  private Hands(boolean keysHeld) {
    this.keysHeld = keysHeld;
  }

  /**
   * The attacks of the right hand and then those of the left.
   *
   * @param keysHeld whether a note's offset tells when the finger left the key
   */
  public static List<List<Attack>> split(List<Attack> attacks, boolean keysHeld) {
    return new Hands(keysHeld).split(attacks);
  }

  private List<List<Attack>> split(List<Attack> attacks) {
    Hand left = new Hand(MIDDLE_C - 10, -10, List.of(), List.of());
    Hand right = new Hand(MIDDLE_C + 10, -10, List.of(), List.of());
    List<Reading> beam = List.of(new Reading(0, left, right, 0, null));
    for (Attack attack : attacks) {
      List<Reading> next = new ArrayList<>();
      for (Reading reading : beam) {
        for (int split = 0; split <= attack.notes().size(); split++) {
          next.add(extend(reading, attack, split));
        }
      }
      next.sort(Comparator.comparingDouble(Reading::cost));
      beam = distinct(next);
    }
    Deque<Attack> upper = new ArrayDeque<>();
    Deque<Attack> lower = new ArrayDeque<>();
    Reading reading = beam.get(0);
    for (int i = attacks.size() - 1; i >= 0; i--) {
      List<Note> notes = attacks.get(i).notes();
      if (reading.split() > 0) {
        lower.push(new Attack(attacks.get(i).seconds(), notes.subList(0, reading.split())));
      }
      if (reading.split() < notes.size()) {
        upper.push(new Attack(attacks.get(i).seconds(), notes.subList(reading.split(), notes.size())));
      }
      reading = requireNonNull(reading.before());
    }
    return List.of(List.copyOf(upper), List.copyOf(lower));
  }

  /** The best readings, leaving out any whose hands are where a better one has them. */
  private static List<Reading> distinct(List<Reading> sorted) {
    List<Reading> kept = new ArrayList<>();
    for (Reading reading : sorted) {
      boolean isNew = kept.size() < BEAM;
      for (int k = 0; isNew && k < kept.size(); k++) {
        isNew =
            Math.abs(kept.get(k).left().centre() - reading.left().centre())
                    + Math.abs(kept.get(k).right().centre() - reading.right().centre())
                > 1;
      }
      if (isNew) {
        kept.add(reading);
      }
    }
    return kept;
  }

  private Reading extend(Reading reading, Attack attack, int split) {
    List<Note> low = attack.notes().subList(0, split);
    List<Note> high = attack.notes().subList(split, attack.notes().size());
    Hand left = moved(reading.left(), low, attack.seconds());
    Hand right = moved(reading.right(), high, attack.seconds());
    double cost = reading.cost() + effort(reading.left(), left, low, 1);
    cost += effort(reading.right(), right, high, -1);
    cost += CROWDING * Math.max(0, left.centre() + 8 - right.centre());
    return new Reading(cost, left, right, split, reading);
  }

  private Hand moved(Hand hand, List<Note> notes, double seconds) {
    if (notes.isEmpty()) {
      return hand;
    }
    double kept = INERTIA / (1 + (seconds - hand.seconds()));
    List<Note> held = new ArrayList<>();
    long stillDown = SampleClock.samples(seconds + 0.1);
    for (List<Note> earlier : List.of(hand.held(), hand.notes())) {
      for (Note note : earlier) {
        if (keysHeld && note.offset() > stillDown && held.size() < 5) {
          held.add(note);
        }
      }
    }
    return new Hand(kept * hand.centre() + (1 - kept) * middle(notes), seconds, notes, held);
  }

  /** {@code upward} is 1 for the left hand, whose staff ends above it, and -1 for the right. */
  private double effort(Hand before, Hand after, List<Note> notes, int upward) {
    if (notes.isEmpty()) {
      return 0;
    }
    int low = notes.get(0).pitch();
    int high = notes.get(notes.size() - 1).pitch();
    double cost = WIDTH * (high - low) + STRETCH * Math.max(0, high - low - EASY_SPAN);
    cost += THICKNESS * Math.max(0, notes.size() - 2) * Math.max(1, notes.size() - 3);
    int stretch = 0;
    for (Note note : after.held()) {
      stretch = Math.max(stretch, Math.max(high - note.pitch(), note.pitch() - low) - EASY_SPAN);
    }
    cost += HELD_STRETCH * Math.min(8, stretch);
    double elapsed = after.seconds() - before.seconds();
    cost += TRAVEL * Math.abs(middle(notes) - before.centre()) / (1 + elapsed / 2);
    if (!before.notes().isEmpty()) {
      double leap = Math.abs(middle(notes) - middle(before.notes()));
      cost += HASTE * Math.max(0, leap - 7) / (0.03 + elapsed);
    }
    for (Note note : notes) {
      cost += OFF_STAFF * Math.max(0, upward * (note.pitch() - MIDDLE_C) + 3);
    }
    return cost;
  }

  private static double middle(List<Note> notes) {
    return (notes.get(0).pitch() + notes.get(notes.size() - 1).pitch()) / 2.0;
  }
}
