package dev.neume.inference.hearing;

import dev.neume.models.ModelManifest;
import dev.neume.models.Setting;
import dev.neume.music.Accent;
import dev.neume.music.NoteEvent;
import dev.neume.music.SampleClock;
import dev.neume.music.Span;
import java.util.ArrayList;
import java.util.List;

/** Finds the attacks that are clearly louder than their neighbours. */
final class Accents {
  /** Notes that start this close together are one attack. */
  private static final long CHORD_SAMPLES = SampleClock.samples(0.03);

  /** With fewer neighbours than this, there is nothing to stand out from. */
  private static final int MIN_NEIGHBOURS = 2;

  private record Attack(long sample, int velocity) {}

  private Accents() {}

  /**
   * An accent's top velocity is a margin or more above the median of the attacks around it. Its
   * strength is a half at that margin, and 1 at twice the margin.
   *
   * @param events in order, reaching beyond the span
   */
  static List<Accent> in(Span span, List<NoteEvent> events, ModelManifest model) {
    long reach = SampleClock.samples(model.setting(Setting.ACCENT_SECONDS));
    double margin = model.setting(Setting.ACCENT_MARGIN);
    List<Attack> attacks =
        attacks(events.stream().filter(e -> e.kind() == NoteEvent.Kind.ON).toList());
    List<Accent> accents = new ArrayList<>();
    for (Attack attack : attacks) {
      int[] near =
          attacks.stream()
              .filter(other -> Math.abs(other.sample() - attack.sample()) <= reach)
              .mapToInt(Attack::velocity)
              .sorted()
              .toArray();
      double excess =
          attack.velocity() - (near[(near.length - 1) / 2] + near[near.length / 2]) / 2.0;
      if (span.contains(attack.sample()) && near.length > MIN_NEIGHBOURS && excess >= margin) {
        accents.add(new Accent(attack.sample(), (float) Math.min(1, excess / (2 * margin))));
      }
    }
    return accents;
  }

  /** A note leads an attack if none starts just before it, which needs no look further back. */
  private static List<Attack> attacks(List<NoteEvent> notes) {
    List<Attack> attacks = new ArrayList<>();
    for (int i = 0; i < notes.size(); i++) {
      long start = notes.get(i).sample();
      if (i == 0 || start - notes.get(i - 1).sample() > CHORD_SAMPLES) {
        int top = 0;
        for (int j = i; j < notes.size() && notes.get(j).sample() - start <= CHORD_SAMPLES; j++) {
          top = Math.max(top, notes.get(j).velocity());
        }
        attacks.add(new Attack(start, top));
      }
    }
    return attacks;
  }
}
