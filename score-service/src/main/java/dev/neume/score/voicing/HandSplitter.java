package dev.neume.score.voicing;

import dev.neume.music.Note;
import dev.neume.score.network.NotationModels;
import dev.neume.score.rhythm.Attack;
import java.util.ArrayList;
import java.util.List;

/**
 * Divides each attack between two hands. A network trained on piano parts judges each note, and the
 * cut that agrees best with it is taken, unless that asks for more than a hand can span.
 */
public final class HandSplitter {
  /** A tenth. Each semitone past it costs as much as odds of e to one. */
  private static final int WIDEST_SPAN = 16;

  /** Attacks are judged so many at a time, with so many more on each side, to bound memory. */
  private static final int BLOCK = 4096;

  private static final int CONTEXT = 64;

  private HandSplitter() {}

  /** The attacks of the right hand and then those of the left. */
  public static List<List<Attack>> split(List<Attack> attacks, NotationModels models) {
    List<Attack> right = new ArrayList<>();
    List<Attack> left = new ArrayList<>();
    for (int first = 0; first < attacks.size(); first += BLOCK) {
      int from = Math.max(0, first - CONTEXT);
      int to = Math.min(attacks.size(), first + BLOCK + CONTEXT);
      float[][] leftOdds = models.hands().run(HandCues.of(attacks.subList(from, to)), 1);
      int row = 0;
      for (int i = from; i < Math.min(to, first + BLOCK); i++) {
        List<Note> notes = attacks.get(i).notes();
        if (i >= first) {
          int cut = cut(notes, leftOdds, row);
          add(left, attacks.get(i), notes.subList(0, cut));
          add(right, attacks.get(i), notes.subList(cut, notes.size()));
        }
        row += notes.size();
      }
    }
    return List.of(right, left);
  }

  private static void add(List<Attack> hand, Attack whole, List<Note> notes) {
    if (!notes.isEmpty()) {
      hand.add(new Attack(whole.seconds(), notes));
    }
  }

  /** How many of the notes go to the left hand. */
  private static int cut(List<Note> notes, float[][] leftOdds, int firstRow) {
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    double agreement = 0;
    for (int cut = 0; cut <= notes.size(); cut++) {
      double score = agreement - overreach(notes, 0, cut) - overreach(notes, cut, notes.size());
      if (score > most) {
        most = score;
        best = cut;
      }
      agreement += cut < notes.size() ? leftOdds[firstRow + cut][0] : 0;
    }
    return best;
  }

  private static int overreach(List<Note> notes, int from, int to) {
    return from == to
        ? 0
        : Math.max(0, notes.get(to - 1).pitch() - notes.get(from).pitch() - WIDEST_SPAN);
  }
}
