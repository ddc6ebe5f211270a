package dev.neume.inference.decoding;

import dev.neume.models.TokenWindow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Time-shift tokens. A window opens by tying in the keys that already sound, after Gardner and
 * others (2022). Then each instant has its note-offs, its note-ons and a shift. Keys rise in each
 * group, so within an instant the numbers of the tokens only rise.
 */
final class PianoGrammar extends TokenGrammar {
  static final int OFF = PitchRange.KEYS;
  static final int ON = OFF + PitchRange.KEYS;

  /** Moves the clock by one frame, and each later token by one more. */
  static final int SHIFT = ON + PitchRange.KEYS;

  static final int END = SHIFT + 149;

  private static final int SHORTEST_NOTE = 2;
  private static final int TIED_AGE = 100;

  /**
   * A key starts or stops.
   *
   * @param frame counted from the first that the window owns
   */
  record Change(int frame, int key, boolean starts) {}

  final BitSet tied = new BitSet();
  final List<Change> changes = new ArrayList<>();
  private final PitchRange pitchRange;
  private int lowestNext;

  PianoGrammar(PitchRange pitchRange) {
    super(TokenWindow.TIMESHIFT, PitchRange.KEYS);
    this.pitchRange = pitchRange;
    clock = window.lead();
  }

  @Override
  int end() {
    return END;
  }

  @Override
  boolean allows(int token) {
    if (token >= SHIFT) {
      return token == END || clock + token - SHIFT + 1 < limit();
    }
    int key = token % PitchRange.KEYS;
    if (token < lowestNext || key < pitchRange.firstKey() || key > pitchRange.lastKey()) {
      return false;
    }
    if (token >= ON) {
      return ages[key] == SILENT || ages[key] >= QUICKEST_REPEAT;
    }
    return token < OFF || (ages[key] >= SHORTEST_NOTE && clock > window.lead());
  }

  @Override
  void accept(int token) {
    int key = token % PitchRange.KEYS;
    lowestNext = token < SHIFT ? token + 1 : OFF;
    if (token >= SHIFT) {
      finished = token == END;
      advance(finished ? limit() - clock : token - SHIFT + 1);
    } else if (token >= OFF) {
      ages[key] = token >= ON ? 0 : SILENT;
      changes.add(new Change(clock - window.lead(), key, token >= ON));
    } else {
      ages[key] = TIED_AGE;
      tied.set(key);
    }
  }
}
