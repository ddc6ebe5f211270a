package dev.neume.inference.decoding;

import dev.neume.models.TokenWindow;
import dev.neume.music.NoteEvent;
import dev.neume.music.Span;
import dev.neume.signal.RecordingTraits;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What successive windows' tokens say, on the recording's clock. Each window is decoded alone, and
 * is joined to the one before it by looking at those two only, so every chunk that holds both
 * agrees.
 */
final class WindowJoiner {
  /** A key is surely silent if its frame output stays under this for so many frames. */
  private static final float SILENT_OUTPUT = 0.05f;

  private static final int SILENT_FRAMES = 10;

  private final Activations onsets;
  private final Activations frames;
  private final Activations velocities;
  private final RecordingTraits traits;
  private final Span span;
  private final Set<NoteEvent> events = new TreeSet<>(NoteEvent.IN_ORDER);
  private final List<String> words = new ArrayList<>();

  /**
   * @param outputs of the notes model in front of the encoder, which supplies the velocities
   * @param span the samples whose words are kept
   */
  WindowJoiner(List<Activations> outputs, RecordingTraits traits, Span span) {
    onsets = outputs.get(0);
    frames = outputs.get(1);
    velocities = outputs.get(2);
    this.traits = traits;
    this.span = span;
  }

  /** In order, with those in the chunk's context, of which the outermost cannot be trusted. */
  List<NoteEvent> events() {
    return List.copyOf(events);
  }

  /** The LilyPond words that start in the span. */
  List<String> words() {
    return List.copyOf(words);
  }

  /**
   * Adds a piano's window. A key that sounded before goes on if this window ties it in.
   *
   * @param edge the first frame that it owns
   * @param onsetThreshold the onset output at which a tie from nothing starts a note, because each
   *     window took the attack to be the other's
   */
  void add(long edge, PianoGrammar before, PianoGrammar window, double onsetThreshold) {
    boolean[] struckAtEdge = new boolean[PitchRange.KEYS];
    for (PianoGrammar.Change change : window.changes) {
      int key = change.key();
      int age = before.ages[key];
      if (!change.starts()) {
        stop(edge + change.frame(), key);
      } else if (age != TokenGrammar.SILENT
          && age + change.frame() < TokenGrammar.QUICKEST_REPEAT) {
        struckAtEdge[key] = true; // Both windows claim one attack, and the earlier keeps it.
      } else {
        struckAtEdge[key] |= change.frame() == 0;
        start(edge + change.frame(), key);
      }
    }
    for (int key = 0; key < PitchRange.KEYS; key++) {
      boolean sounded = before.ages[key] != TokenGrammar.SILENT;
      if (struckAtEdge[key] || sounded == window.tied.get(key)) {
        continue;
      }
      if (sounded) {
        stop(edge, key);
      } else if (edge == 0 || onsets.at(edge - 1, key) >= onsetThreshold) {
        start(edge, key);
      }
    }
    stopForgotten(edge, window);
  }

  /**
   * Long shifts are rare in training, so a decoder may end its window in place of a far note-off.
   */
  private void stopForgotten(long edge, PianoGrammar window) {
    int owned = window.window.owned();
    for (int key = 0; key < PitchRange.KEYS; key++) {
      if (window.ages[key] == TokenGrammar.SILENT) {
        continue;
      }
      int earliest = Math.max(0, owned - window.ages[key] + TokenGrammar.QUICKEST_REPEAT);
      int end = owned;
      while (end > earliest && frames.at(edge + end - 1, key) < SILENT_OUTPUT) {
        end--;
      }
      if (owned - end >= SILENT_FRAMES) {
        stop(edge + end, key);
      }
    }
  }

  /** Adds a bass's window, from the first of its words that the one before did not write. */
  void add(long edge, BassGrammar before, BassGrammar window) {
    int owned = window.window.owned();
    List<BassGrammar.Word> own = window.words;
    int sounding = TokenGrammar.SILENT;
    int free = -owned;
    if (!before.words.isEmpty()) {
      BassGrammar.Word last = before.words.get(before.words.size() - 1);
      sounding = last.key();
      free = last.frame() - owned + TokenGrammar.QUICKEST_REPEAT;
    }
    int next = 1;
    while (next < own.size() && own.get(next).frame() < Math.max(0, free)) {
      next++;
    }
    // Each window may take a word at the edge to be the other's. A rest's start is the vaguest.
    BassGrammar.Word carried = own.get(next - 1);
    int earliest = edge == 0 ? 0 : -TokenGrammar.QUICKEST_REPEAT;
    boolean missed =
        next > 1
            && carried.frame() >= free
            && (carried.frame() >= -TokenGrammar.QUICKEST_REPEAT
                || carried.key() == TokenGrammar.SILENT)
            && (next == own.size() || own.get(next).frame() > earliest);
    if (!missed && next == own.size() && carried.key() != sounding) {
      stop(edge, sounding);
    }
    for (BassGrammar.Word word : own.subList(missed ? next - 1 : next, own.size())) {
      long frame = edge + Math.max(word.frame(), earliest);
      stop(frame, sounding);
      boolean said =
          word.key() == TokenGrammar.SILENT ? sounding != word.key() : start(frame, word.key());
      if (said && span.contains(frame * TokenWindow.HOP)) {
        words.add(word.text());
      }
      sounding = word.key();
    }
  }

  /** False if it is too near the end of the recording to be a note. */
  private boolean start(long frame, int key) {
    int velocity = Math.max(1, Math.min(127, Math.round(127 * velocities.at(frame, key))));
    long sample = frame * TokenWindow.HOP;
    boolean inTime = OnsetPlacement.onset((double) sample, traits).isPresent();
    if (inTime) {
      events.add(NoteEvent.on(sample, PitchRange.LOWEST_KEY + key, velocity));
    }
    return inTime;
  }

  private void stop(long frame, int key) {
    if (key != TokenGrammar.SILENT) {
      events.add(NoteEvent.off(frame * TokenWindow.HOP, PitchRange.LOWEST_KEY + key));
    }
  }
}
